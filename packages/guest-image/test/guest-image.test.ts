import {
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { output, run, tempDir } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import { withDependencies } from '../src/debian.ts';
import { buildGuestImage, Cache, cpioArchive } from '../src/index.ts';

const DOWNLOAD_LIMIT_MS = 600_000;

async function unpack(archive) {
  const cwd = tempDir();
  await output(run('cpio', ['--extract'], { cwd, input: archive }));
  return cwd;
}

test('GNU cpio unpacks an archive', async () => {
  const root = await unpack(
    cpioArchive({
      '/a/b/grüße': { content: 'odd' },
      'a/run': { content: Buffer.of(0, 255), executable: true },
      link: { linkTo: 'a/run' },
      empty: { directory: true },
    }),
  );

  expect(readFileSync(join(root, 'a/b/grüße'), 'utf8')).toBe('odd');
  expect([...readFileSync(join(root, 'a/run'))]).toEqual([0, 255]);
  expect(statSync(join(root, 'a/run')).mode & 0o777).toBe(0o755);
  expect(readlinkSync(join(root, 'link'))).toBe('a/run');
  expect(readdirSync(join(root, 'empty'))).toEqual([]);
});

test('a package brings its libraries, the first of alternatives, and no other programs', () => {
  const graph = [
    'tool',
    '  Depends: libone',
    ' |Depends: libfirst',
    '  Depends: libsecond',
    '  PreDepends: debconf',
    'libone',
    '  Depends: libc6',
    'debconf',
    '  Depends: libperl',
  ].join('\n');

  expect(withDependencies(['tool'], graph)).toEqual(['tool', 'libone', 'libfirst', 'libc6']);
});

describe('the cache', () => {
  const write = (text) => async (draft) => writeFileSync(join(draft, 'file'), text);

  test('builds once for each input, also when two ask at once', async () => {
    const cache = new Cache({ directory: tempDir() });
    const [first, second] = await Promise.all([1, 2].map(() => cache.folder('k', 1, write('a'))));

    expect(second).toBe(first);
    expect(await cache.folder('k', 1, write('b'))).toBe(first);
    expect(readFileSync(join(first, 'file'), 'utf8')).toBe('a');
    expect(await cache.folder('k', 2, write('b'))).not.toBe(first);
  });

  test('keeps nothing of a failed build', async () => {
    const cache = new Cache({ directory: tempDir() });

    await expect(cache.folder('k', 1, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
    expect(readdirSync(join(cache.directory, 'k'))).toEqual([]);
  });

  test('drops what has not been used for longest', async () => {
    const cache = new Cache({ directory: tempDir() });
    const oldest = await cache.folder('k', 0, write(''));
    utimesSync(oldest, 0, 0);
    for (const input of [1, 2, 3, 4, 5]) await cache.folder('k', input, write(''));

    expect(readdirSync(dirname(oldest))).toHaveLength(5);
    expect(() => statSync(oldest)).toThrow('ENOENT');
  });
});

describe('an image', { timeout: DOWNLOAD_LIMIT_MS }, () => {
  const spec = { name: 'test', init: 'true', packages: ['ipmitool'] };

  test('holds programs with their libraries, and modules with theirs', async () => {
    const { kernel, initrd } = await buildGuestImage({
      ...spec,
      programs: ['ipmitool'],
      modules: ['dm-snapshot'],
    });
    const root = await unpack(readFileSync(initrd));

    expect(readFileSync(kernel.vmlinux).toString('latin1', 0, 4)).toBe('\x7fELF');
    expect(readdirSync(join(root, 'lib64'))).toEqual(
      expect.arrayContaining(['ld-linux-x86-64.so.2', 'libc.so.6', 'libcrypto.so.3']),
    );
    expect(readFileSync(join(root, 'lib/modules', kernel.release, 'modules.dep'), 'utf8')).toMatch(
      /^dm_snapshot.ko: dm_bufio.ko dm_mod.ko$/m,
    );
  });

  test('names a program or a module that does not exist', async () => {
    await expect(buildGuestImage({ ...spec, programs: ['nil'] })).rejects.toThrow('needs nil');
    await expect(buildGuestImage({ ...spec, modules: ['nil'] })).rejects.toThrow('no module nil');
  });
});
