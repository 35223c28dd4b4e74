import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import {
  Background,
  binary,
  defer,
  output,
  readEndpoints,
  run,
  TestBmc,
  tempDir,
  withoutWaitNotices,
} from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';

async function up(...args) {
  const ended = await run(binary('pilotlight'), ['up', '--https-port=0', '--ipmi-port=0', ...args]);
  return { ...ended, stderr: withoutWaitNotices(ended.stderr) };
}

/** Each live process as `{ pid, parent, command }`. */
function processes() {
  return readdirSync('/proc')
    .filter(Number)
    .flatMap((pid) => {
      try {
        const [, command, state, parent] = /\((.*)\) (\S) (\d+)/s.exec(
          readFileSync(`/proc/${pid}/stat`, 'utf8'),
        );
        return state === 'Z' ? [] : { pid: Number(pid), parent: Number(parent), command };
      } catch {
        return [];
      }
    });
}

function descendantsOf(pid, all = processes()) {
  return all
    .filter(({ parent }) => parent === pid)
    .flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

const bmcState = (bmc) => bmc.mapper.client(Bmc, BMC_PATH).get('CurrentBMCState');

test('endpoints.json appears when everything answers, and goes at exit', async () => {
  const bmc = await TestBmc.start();
  const { sysfs } = bmc.endpoints;

  expect(bmc.endpoints).toEqual({
    pid: bmc.up.child.pid,
    https: expect.stringMatching(/^https:\/\/127\.0\.0\.1:[1-9]\d*$/),
    ipmiPort: expect.any(Number),
    busAddress: expect.stringMatching(/^unix:path=/),
    sysfs: expect.any(String),
  });
  expect(await bmcState(bmc)).toBe('Ready');
  expect(readdirSync(join(sysfs, 'class'))).toEqual(expect.arrayContaining(['hwmon', 'leds']));

  const { code, stderr } = await bmc.up.stop('SIGINT');
  expect(code).toBe(0);
  expect(stderr).not.toMatch(/ (warn|error) /);
  expect([readEndpoints(bmc.stateDir), existsSync(sysfs)]).toEqual([undefined, false]);
});

test('the lines to try work as printed, with a generated password', async () => {
  const stateDir = join(tempDir(), "it's a folder");
  const env = { PILOTLIGHT_PASSWORD: undefined, PILOTLIGHT_COMMAND: binary('pilotlight') };
  const bmc = await TestBmc.start({ stateDir, env });
  const lines = (await bmc.up.until(() => bmc.up.stdout.split('Try:\n')[1])).trim().split('\n');

  const replies = [];
  for (const line of lines)
    replies.push(await output(run('sh', ['-c', line], { env: { no_proxy: '*' } })));

  expect(replies).toEqual([
    'Chassis Power Control: Up/On\n',
    expect.stringContaining('CurrentHostState'),
    expect.stringMatching(/host/i),
  ]);
  expect(bmc.up.stderr).not.toContain(/password (\S+)/.exec(bmc.up.stdout)[1]);
});

test('nothing outlives SIGKILL, and the state folder can be used again at once', async () => {
  const bmc = await TestBmc.start();
  const children = descendantsOf(bmc.endpoints.pid);
  expect(children.map(({ command }) => command)).toContain('dbus-daemon');

  await bmc.up.stop('SIGKILL');
  const again = await TestBmc.start({ stateDir: bmc.stateDir });

  await expect
    .poll(() => processes().filter(({ pid }) => children.some((child) => child.pid === pid)))
    .toEqual([]);
  expect(existsSync(bmc.endpoints.sysfs)).toBe(false);
  expect(readEndpoints(bmc.stateDir)).toEqual(again.endpoints);
});

test('the BMC outlives its bus', async () => {
  const bmc = await TestBmc.start();
  await output(bmc.ipmitool('chassis', 'bootdev', 'pxe'));

  const daemon = descendantsOf(bmc.endpoints.pid).find(({ command }) => command === 'dbus-daemon');
  process.kill(daemon.pid, 'SIGKILL');
  await bmc.up.until(() => bmc.up.stderr.includes('The bus has ended'));

  // Until the services are back a login gets no answer, so each try is brief.
  const bootFlags = () => bmc.ipmitool('-N', '2', 'chassis', 'bootparam', 'get', '5');
  await expect.poll(async () => (await bootFlags()).stdout).toContain('Force PXE');
  await expect.poll(() => bmcState(bmc)).toBe('Ready');
});

test('a reboot keeps the ports', async () => {
  const bmc = await TestBmc.start();

  await output(bmc.ipmitool('mc', 'reset', 'cold'));
  await bmc.up.until(() => bmc.up.stderr.includes('The BMC is back'));

  expect((await bmc.http('GET', BMC_PATH)).body.data.CurrentBMCState).toMatch(/\.Ready$/);
  expect((await bmc.ipmitool('mc', 'info')).code).toBe(0);
});

test('a service that was left out can be run beside it, and commands find the bus', async () => {
  const home = tempDir();
  const stateDir = join(home, 'pilotlight');
  const bmc = await TestBmc.start({
    stateDir,
    args: ['--without', 'settings', '--without', 'web'],
  });
  const boot = '/xyz/openbmc_project/control/host0/boot';
  expect([bmc.endpoints.https, await bmc.mapper.has(boot)]).toEqual([null, false]);

  await bmc.serve('settings');

  for (const env of [
    { XDG_STATE_HOME: home },
    { DBUS_SYSTEM_BUS_ADDRESS: bmc.endpoints.busAddress },
  ]) {
    const lookup = run(binary('pilotlight-object-mapper'), ['get-service', boot], { env });
    expect(await output(lookup)).toBe('xyz.openbmc_project.Settings\n');
  }
});

describe('a start that cannot work says why in one line', () => {
  const refusal = (pattern) => ({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^pilotlight: .*${pattern}.*\n$`)),
  });

  test('a state folder in use, which stays in use', async () => {
    const bmc = await TestBmc.start();

    expect(await up('--state-dir', bmc.stateDir)).toEqual(refusal('Another BMC is using'));
    expect(readEndpoints(bmc.stateDir)).toEqual(bmc.endpoints);
  });

  test('a busy HTTPS port', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    defer(() => server.close());
    await once(server, 'listening');
    const { port } = server.address();

    expect(await up('--state-dir', tempDir(), `--https-port=${port}`)).toEqual(
      refusal(`${port}: .* in use`),
    );
  });

  test('a busy IPMI port, without losing the password it would have shown', async () => {
    const socket = createSocket('udp4').bind(0, '127.0.0.1');
    defer(() => socket.close());
    await once(socket, 'listening');
    const { port } = socket.address();
    const stateDir = tempDir();

    expect(await up('--state-dir', stateDir, `--ipmi-port=${port}`)).toEqual(
      refusal(`${port}: .* in use`),
    );

    const bmc = await TestBmc.start({ stateDir, env: { PILOTLIGHT_PASSWORD: undefined } });
    await expect.poll(() => bmc.up.stdout).toMatch(/Login +root, password \S+/);
  });

  test.each([
    [['--without', 'nothing'], '"nothing" is not one of'],
    [['--https-port', '70000'], '--https-port: "70000"'],
    [['--bind', 'example'], 'not an IP address'],
    [['--board', '/nonexistent'], 'has no board.yaml'],
    [['--colour'], "Unknown option '--colour'"],
    [['--state-dir', '/dev/null/x'], 'ENOTDIR'],
  ])('%j', async (args, reason) => {
    expect(await up('--state-dir', tempDir(), ...args)).toEqual(refusal(reason));
  });

  test('a command for a BMC that is not running', async () => {
    const { code, stderr } = await run(binary('pilotlight'), [
      'mapper',
      'list',
      '--state-dir',
      tempDir(),
    ]);
    expect([code, stderr]).toEqual([1, expect.stringContaining('No BMC is running in')]);
  });
});

test('a signal during start-up ends it cleanly', async () => {
  const stateDir = tempDir();
  const args = ['up', '--state-dir', stateDir, '--https-port=0', '--ipmi-port=0'];
  const starting = new Background(binary('pilotlight'), args);
  await starting.until(() => existsSync(join(stateDir, 'run')));

  expect((await starting.stop()).code).toBe(0);
  expect(readdirSync(stateDir)).not.toContain('run');
});

test('every binary has help, and names its version', async () => {
  const { version } = JSON.parse(
    readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
  );
  expect(await output(run(binary('pilotlight'), ['--version']))).toBe(`${version}\n`);

  for (const name of readdirSync(dirname(binary('pilotlight')))) {
    expect(await output(run(binary(name), ['--help']))).toContain('Commands:');
  }
});
