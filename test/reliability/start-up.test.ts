import { mkdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Background, binary, output, readEndpoints, run, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';

test('a start that is held up says by what, and goes on when it can', async () => {
  // Like a disk that does not answer, a pipe holds up whoever reads it.
  const stateDir = tempDir();
  const pipe = join(stateDir, 'settings', 'settings.json');
  mkdirSync(join(stateDir, 'settings'));
  await output(run('mkfifo', [pipe]));

  const args = ['up', '--state-dir', stateDir, '--https-port=0', '--ipmi-port=0'];
  const up = new Background(binary('pilotlight'), args);
  await up.until(() => up.stderr.includes('Still waiting for settings to start\n'));
  expect(readEndpoints(stateDir)).toBeUndefined();

  await writeFile(pipe, '{"version": 1, "data": {}}');
  await up.until(() => readEndpoints(stateDir));
  expect((await up.stop()).code).toBe(0);
});
