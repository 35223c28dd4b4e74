import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, output, run, tempDir, writeFiles } from '@pilotlight/testing';
import { expect, test } from 'vitest';

const install = (env, ...args) => run(join(CHECKOUT, 'dist/install'), args, { env });
const read = (...parts) => readFileSync(join(...parts), 'utf8');

test('a board gets working programs and no simulator, all below DESTDIR', async () => {
  const DESTDIR = join(tempDir(), 'with space');
  await output(install({ DESTDIR }));

  expect(await output(run(join(DESTDIR, 'usr/bin/obmcutil'), ['--help']))).toContain('poweron');
  expect(await output(run(join(DESTDIR, 'usr/bin/mapper'), ['--help']))).toContain('get-service');

  const files = readdirSync(DESTDIR, { recursive: true });
  expect(files.filter((file) => /systemd.*virtual-?board|^etc\/pilotlight/i.test(file))).toEqual(
    [],
  );
  for (const file of files.map((name) => join(DESTDIR, name))) {
    expect(realpathSync(file).startsWith(realpathSync(DESTDIR)), file).toBe(true);
    expect(statSync(file).mode & 0o026, file).toBe(0o004);
  }
});

test("installing again replaces the code and keeps the operator's config", async () => {
  const DESTDIR = tempDir();
  const env = { DESTDIR, PREFIX: '/usr/local' };
  const config = {
    'etc/default/obmc/watchdog/poweron': 'TIMEOUT_IN_MSEC=5000\n',
    'etc/pilotlight/board/board.yaml': '# Mine\n',
  };
  await output(install(env, '--virtual-board'));
  writeFiles(DESTDIR, { ...config, 'usr/local/lib/pilotlight/lib/old-chunk.js': '' });
  await output(install(env, '--virtual-board'));

  for (const [file, text] of Object.entries(config)) expect(read(DESTDIR, file)).toBe(text);
  expect(existsSync(join(DESTDIR, 'usr/local/lib/pilotlight/lib/old-chunk.js'))).toBe(false);
  expect(existsSync(join(DESTDIR, 'etc/dbus-1/system.d/pilotlight.conf'))).toBe(true);
});

test('a prefix that systemd would not search is refused before anything is written', async () => {
  const DESTDIR = tempDir();
  expect(await install({ DESTDIR, PREFIX: '/opt' })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"/opt"'),
  });
  expect(readdirSync(DESTDIR)).toEqual([]);
});

test('every service has a unit, and a package in the layer', () => {
  const recipes = join(CHECKOUT, 'meta-layer/recipes-pilotlight');
  const { version } = JSON.parse(read(CHECKOUT, 'package.json'));
  const recipe = read(recipes, `pilotlight/pilotlight_${version}.bb`);
  const group = read(recipes, 'packagegroups/packagegroup-pilotlight.bb');

  const folder = join(CHECKOUT, 'units/system');
  const units = readdirSync(folder).filter((name) => name.endsWith('.service'));
  const programs = readdirSync(join(CHECKOUT, 'dist/bin')).filter(
    (name) => !/^pilotlight(-bootloader|-virtual-board)?$/.test(name),
  );

  for (const program of programs) {
    const own = units.filter((unit) => read(folder, unit).includes(`ExecStart=${program} serve`));
    expect(own, program).not.toEqual([]);
    expect(group).toContain(` ${program} `);
    expect(recipe).toContain(`PILOTLIGHT_UNITS[${program.replace('pilotlight-', '')}]`);
    for (const unit of own) expect(recipe).toContain(unit.replace('.service', ''));
  }
});
