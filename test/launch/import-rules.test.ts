import { tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { importViolations } from '../../scripts/lib/import-rules.ts';

const manifest = (role) => JSON.stringify({ pilotlight: { role } });

test('a service may import libraries, and only a tool may import a service', () => {
  const top = tempDir({
    'packages/lib/package.json': manifest('library'),
    'packages/lib/src/a.ts': "import 'dbus-next';",
    'packages/one/package.json': manifest('service'),
    'packages/one/src/good.ts': "import { a } from '@pilotlight/lib';\nimport './bad.ts';",
    'packages/one/src/bad.ts':
      "await import('@pilotlight/two');\nexport * from '../../two/src/a.ts';",
    'packages/two/package.json': manifest('service'),
    'packages/two/src/a.ts': '',
    'packages/cli/package.json': manifest('tool'),
    'packages/cli/src/a.ts': "import one from '@pilotlight/one';",
  });

  expect(importViolations(top)).toEqual([
    'packages/lib/src/a.ts: dbus-next belongs inside bus',
    'packages/one/src/bad.ts: @pilotlight/two is a service, and a service may import only libraries',
    'packages/one/src/bad.ts: ../../two/src/a.ts reaches out of its package',
  ]);
});
