import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { cpioArchive } from '@pilotlight/guest-image';
import { output, run, tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCpio } from '../src/plugins/archive.ts';
import { Plugins } from '../src/plugins/plugins.ts';
import { pluginArchive } from './plugin-archive.ts';

const PROGRAM = { 'usr/bin/raid-setup': { content: 'program', executable: true } };

function setUp() {
  const top = tempDir();
  const places = { roots: join(top, 'roots'), wrappers: join(top, 'bin'), runner: 'echo' };
  const plugins = new Plugins(places);
  const install = (archive) =>
    plugins.install(join(tempDir({ p: archive }), 'p'), { location: 'p' });
  return { places, plugins, install };
}

test('a plugin is unpacked, and its commands run in its root whatever their names', async () => {
  const { places, install } = setUp();
  const files = { "bin/it's;$x": { content: 'odd' }, ...PROGRAM };
  const { name, root } = await install(pluginArchive(files, { EXECUTABLES: "/bin/it's;$x" }));

  expect(name).toBe('RAID Setup');
  expect(readFileSync(join(root, 'usr/bin/raid-setup'), 'utf8')).toBe('program');
  expect(await output(run(join(places.wrappers, "it's;$x"), ['a']))).toBe(
    `${root} /bin/it's;$x a\n`,
  );
});

test('a later version takes the place of an earlier one', async () => {
  const { places, plugins, install } = setUp();
  await install(pluginArchive(PROGRAM));
  await install(
    pluginArchive({ new: { content: '' } }, { VERSION: '2', ABI: '2', EXECUTABLES: 'new' }),
  );

  expect(plugins.installed).toMatchObject([{ version: '2' }]);
  expect(readdirSync(places.wrappers)).toEqual(['new']);
  expect(readdirSync(places.roots)).toHaveLength(1);
});

test.each([
  ['cannot be unpacked with gzip', Buffer.from('text')],
  ['not a "newc" cpio archive', gzipSync('text')],
  ['has no /etc/preboot-plugins/pb-plugin.conf', gzipSync(cpioArchive(PROGRAM))],
  ['lacks PLUGIN_NAME', pluginArchive(PROGRAM, { NAME: '' })],
  ['needs plugin ABI 2', pluginArchive(PROGRAM, { ABI: '3', ABI_MIN: '2' })],
  ['lacks its /usr/bin/raid-setup', pluginArchive({})],
])('one is refused when it %s', async (reason, archive) => {
  const { plugins, install } = setUp();
  await expect(install(archive)).rejects.toThrow(reason);
  expect(plugins.installed).toEqual([]);
});

test('nothing is written through a link', async () => {
  const outside = tempDir();
  const archive = pluginArchive({
    ...PROGRAM,
    out: { linkTo: outside },
    'out/f': { content: 'x' },
  });
  await expect(setUp().install(archive)).rejects.toThrow('EEXIST');
  expect(readdirSync(outside)).toEqual([]);
});

test("cpio's own archives are read, with their hard links", async () => {
  const folder = tempDir({ a: 'shared' });
  const script = 'ln a b && printf "a\\nb\\n" | cpio -o -H newc --quiet >archive';
  await output(run('sh', ['-c', script], { cwd: folder }));

  const members = readCpio(readFileSync(join(folder, 'archive')));
  expect(members.map(({ path, content }) => `${path} ${content}`)).toEqual([
    '/a shared',
    '/b shared',
  ]);
});

test('a damaged archive gives plain paths or a plain error', () => {
  const whole = cpioArchive({ ...PROGRAM, link: { linkTo: 'usr' } });
  const edit = fc.tuple(fc.nat(whole.length - 1), fc.constantFrom(...Buffer.from('0f7./\0')));

  fc.assert(
    fc.property(fc.array(edit), fc.nat(2 * whole.length), (edits, length) => {
      const archive = Buffer.from(whole.subarray(0, length));
      for (const [at, byte] of edits) archive[at] = byte;
      let paths = [];
      try {
        paths = readCpio(archive).map(({ path }) => path);
      } catch (error) {
        expect(error.message).toMatch(/newc|cut short/);
      }
      expect(paths.filter((path) => path.split('/').includes('..'))).toEqual([]);
    }),
  );
});
