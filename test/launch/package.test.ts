import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  Background,
  binary,
  CHECKOUT,
  output,
  PASSWORD,
  readEndpoints,
  run,
  tempDir,
} from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';

const INSTALL_LIMIT_MS = 600_000;

// The registry may need the certificates that the other tests go without.
if (process.env.PILOTLIGHT_TEST_CA_CERTS) {
  process.env.NODE_EXTRA_CA_CERTS = process.env.PILOTLIGHT_TEST_CA_CERTS;
}

/** The checkout's files as they are now, in a repository of their own, with nothing set up. */
async function freshClone() {
  const clone = tempDir();
  const git = (cwd, ...args) => output(run('git', args, { cwd }));

  const files = await git(CHECKOUT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && existsSync(join(CHECKOUT, name)))) {
    cpSync(join(CHECKOUT, file), join(clone, file), { verbatimSymlinks: true });
  }
  await git(clone, 'init', '--quiet');
  await git(clone, 'add', '--all');
  await git(
    clone,
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '-qm',
    'Test',
  );
  return clone;
}

async function install(source) {
  const project = tempDir({ 'package.json': '{}' });
  await output(run('npm', ['install', '--prefer-offline', source], { cwd: project }));
  return project;
}

/** Starts a BMC with this command, and returns the host's state as REST gives it. */
async function hostStateVia(command) {
  const stateDir = tempDir();
  const args = ['up', '--state-dir', stateDir, '--https-port=0', '--ipmi-port=0'];
  const up = new Background(command, args, {
    env: { PILOTLIGHT_PASSWORD: PASSWORD },
    cwd: stateDir,
  });
  const { https } = await up.until(() => readEndpoints(stateDir));

  const url = `${https}/xyz/openbmc_project/state/host0/attr/CurrentHostState`;
  const reply = await output(run('curl', ['-sk', '--noproxy', '*', '-u', `root:${PASSWORD}`, url]));
  await up.stop();
  return JSON.parse(reply).data;
}

const OFF = 'xyz.openbmc_project.State.Host.HostState.Off';

describe('installing', { timeout: INSTALL_LIMIT_MS }, () => {
  test('a fresh clone sets itself up, and its package works elsewhere', async () => {
    const clone = await freshClone();
    const script = join(clone, 'scripts/pilotlight');
    expect(await hostStateVia(script)).toBe(OFF);
    expect((await run(script, ['--version'])).stderr).toBe('');

    const tarball = (await output(run('npm', ['pack', '--silent'], { cwd: clone }))).trim();
    const project = await install(join(clone, tarball));

    expect(readdirSync(join(project, 'node_modules')).filter((name) => name[0] !== '.')).toEqual([
      'pilotlight',
    ]);
    expect(readdirSync(join(project, 'node_modules/.bin'))).toEqual(
      readdirSync(dirname(binary('pilotlight'))),
    );
    expect(await hostStateVia(join(project, 'node_modules/.bin/pilotlight'))).toBe(OFF);
  });

  test('from a git URL, globally', async () => {
    const prefix = tempDir();
    const source = `git+file://${await freshClone()}`;
    const args = ['install', '--global', '--prefer-offline', '--no-audit', '--prefix', prefix];
    await output(run('npm', [...args, source], { cwd: prefix }));
    expect(await hostStateVia(join(prefix, 'bin/pilotlight'))).toBe(OFF);
  });
});

test("the bundle has no native code and no path of the build machine, and has its libraries' licences", () => {
  const dist = join(CHECKOUT, 'dist');
  const files = readdirSync(dist, { recursive: true });

  expect(files.filter((file) => /node_modules|\.(node|so|wasm)$/.test(file))).toEqual([]);
  expect(
    files.filter(
      (file) => file.endsWith('.js') && readFileSync(join(dist, file), 'utf8').includes(CHECKOUT),
    ),
  ).toEqual([]);
  const notices = readFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const library of ['dbus-next', 'fastify', 'pino', 'yargs'])
    expect(notices).toContain(`==== ${library} `);
});

test.each([
  ['pilotlight u', 'users up'],
  ['pilotlight up --ht', '--https-port'],
  ['pilotlight mapper get', 'get-service'],
  ['pilotlight web serve --po', '--port'],
])('bash completes %j', async (typed, expected) => {
  const script = `eval "$(pilotlight completion)"
    COMP_WORDS=(${typed}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
    _pilotlight_yargs_completions; echo "\${COMPREPLY[@]}"`;
  const env = { PATH: `${dirname(binary('pilotlight'))}:${process.env.PATH}`, SHELL: '/bin/bash' };

  const words = (await output(run('bash', ['-c', script], { env }))).trim().split(' ');
  expect(words.sort()).toEqual(expected.split(' ').sort());
});
