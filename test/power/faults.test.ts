import { connect } from 'node:net';
import { join } from 'node:path';
import { BMC_PATH, Bmc, POST_CODE_PATH, PostCode } from '@pilotlight/interfaces/state';
import { WATCHDOG_PATH, Watchdog } from '@pilotlight/interfaces/watchdog';
import { defer, TestBmc } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { cli, events, host, ipmi, quickBoard, truth, untilBooted, untilHostIs } from './machine.ts';

/** A board on which only the test ends a soft off: no time limit, nor a button left held down. */
const patientBoard = () =>
  quickBoard((yaml) =>
    yaml.replace(/softOffTimeoutMs: \d+/, 'softOffTimeoutMs: 3600000\n  longPressMs: 3600000'),
  );

function openSerial(bmc: TestBmc) {
  let screen = '';
  const socket = connect(join(bmc.site.root, 'dev/host-serial'));
  socket.on('data', (chunk) => (screen += chunk)).on('error', () => undefined);
  defer(() => socket.destroy());

  return {
    type: (line: string) => socket.write(`${line}\r`),
    async shows(text: string) {
      await expect.poll(() => screen).toContain(text);
      screen = screen.slice(screen.indexOf(text) + text.length);
    },
  };
}

/** Winds the watchdog forward once it runs, in place of waiting for it. */
async function expireWatchdog(bmc: TestBmc): Promise<void> {
  const watchdog = bmc.mapper.client(Watchdog, WATCHDOG_PATH);
  await expect.poll(() => watchdog.get('Enabled')).toBe(true);
  await watchdog.set('TimeRemaining', 1n);
}

test('a host that hangs in boot is quiesced, logged and rebooted until attempts run out', async () => {
  const bmc = await TestBmc.start({ args: quickBoard() });
  const states: string[] = [];
  await host(bmc).onChange(({ CurrentHostState }) => states.push(CurrentHostState ?? ''));

  await cli(bmc, 'sim hang boot');
  await ipmi(bmc, 'power on');
  for (const Boots of [1, 2, 3]) {
    await expect.poll(() => truth(bmc).getAll()).toMatchObject({ Boots, Phase: 'Hung' });
    await expireWatchdog(bmc);
  }

  // Two services report these, each at the pace of the disk, so their order is open.
  await expect
    .poll(async () => (await events(bmc)).sort())
    .toEqual(['HostQuiesce', 'Timeout', 'Timeout', 'Timeout']);
  expect(states.filter((state) => state === 'Quiesced')).toHaveLength(3);
  expect(JSON.parse(await cli(bmc, 'state status --json'))).toMatchObject({
    CurrentHostState: 'Quiesced',
    CurrentPowerState: 'On',
    BootProgress: 'MemoryInit',
    RestartCause: 'WatchdogTimer',
    AttemptsLeft: 0,
  });
  const { primary } = await bmc.mapper.client(PostCode, POST_CODE_PATH).get('Value');
  expect([...primary]).toEqual([0x30]);

  await cli(bmc, 'sim recover');
  await cli(bmc, 'state hostreboot --wait');
  await untilBooted(bmc, 4);
});

test('a fence agent sees "off" only once the host is, and an "on" meanwhile is kept', async () => {
  const bmc = await TestBmc.start({ args: patientBoard() });
  const serial = openSerial(bmc);
  const redfishPower = async () =>
    (await bmc.http('GET', '/redfish/v1/Systems/system')).body.PowerState;
  await cli(bmc, 'sim hang shutdown');
  await cli(bmc, 'state poweron --wait');
  await untilBooted(bmc, 1);

  await ipmi(bmc, 'power soft');
  await serial.shows('Ignoring a request to shut down');
  expect(await ipmi(bmc, 'power status')).toContain('is on');
  expect(await redfishPower()).toMatch(/^(On|PoweringOff)$/);

  await ipmi(bmc, 'power on');
  expect(await cli(bmc, 'state status')).toMatch(/WaitingFor +: the host to shut down/);
  await cli(bmc, 'sim shutdown');
  await untilBooted(bmc, 2);

  await ipmi(bmc, 'power off');
  await expect.poll(() => ipmi(bmc, 'power status')).toContain('is off');
  expect(await truth(bmc).get('Powered')).toBe(false);
  expect(await redfishPower()).toBe('Off');
});

test('the host has a prompt, and the BMC follows whatever is done at it or to it', async () => {
  const bmc = await TestBmc.start({ args: quickBoard() });
  const serial = openSerial(bmc);
  const cause = () => host(bmc).get('RestartCause');

  await ipmi(bmc, 'chassis bootdev cdrom');
  await cli(bmc, 'sim press power');
  await serial.shows('No medium in the CD drive\r\nBooting from disk');
  await serial.shows('host# ');
  expect(await cause()).toBe('PowerButton');

  serial.type('ipmi 0 1');
  await serial.shows('ok 01 ');
  await ipmi(bmc, 'power diag');
  await serial.shows('NMI received');

  serial.type('reboot');
  await untilBooted(bmc, 2);
  expect(await cause()).toBe('SoftReset');

  const changes: unknown[] = [];
  await truth(bmc).onChange(({ Powered }) => changes.push(Powered));
  await cli(bmc, 'state warmreboot --wait');
  await serial.shows('Shutting down');
  await untilBooted(bmc, 3);
  expect(changes).not.toContain(false);

  serial.type('watchdog 600');
  await serial.shows('watchdog 600\r\nok');
  await cli(bmc, 'sim hang');
  await expireWatchdog(bmc);
  await untilBooted(bmc, 4);
  expect(await cause()).toBe('WatchdogTimer');

  await cli(bmc, 'sim crash');
  await untilBooted(bmc, 5);
  expect(await cause()).toBe('HostCrash');

  serial.type('poweroff');
  await untilHostIs(bmc, 'Off');
  await expect.poll(() => events(bmc)).toEqual(['Timeout', 'Crash']);
  expect(await bmc.cli('sim', 'crash')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('The host is off'),
  });
});

test('a failed power-good fails the command that waits for it', async () => {
  const args = quickBoard((yaml) => yaml.replace('pulseMs', 'powerGoodTimeoutMs: 100\n  pulseMs'));
  const bmc = await TestBmc.start({ args });
  await cli(bmc, 'sim power-fault');

  const { code, stderr } = await bmc.cli('state', 'poweron', '--wait');
  expect([code, stderr]).toEqual([1, expect.stringContaining('Power-good did not come within')]);
  expect(await ipmi(bmc, 'power status')).toContain('is off');
  await expect.poll(() => events(bmc)).toEqual(['PowerOnFailure']);
});

test('a BMC reboot leaves the host as it is, and a loss of AC power applies the policy', async () => {
  const bmc = await TestBmc.start({ args: quickBoard() });
  const state = bmc.mapper.client(Bmc, BMC_PATH);
  await ipmi(bmc, 'chassis policy always-on');

  await cli(bmc, 'state bmcreboot --wait');
  expect(await state.get('LastRebootCause')).toBe('Software');
  expect(await truth(bmc).get('Boots')).toBe(0);

  await ipmi(bmc, 'chassis policy previous');
  await ipmi(bmc, 'power on');
  await untilBooted(bmc, 1);
  await cli(bmc, 'state bmcreboot --wait');
  await untilBooted(bmc, 1);

  await cli(bmc, 'state hostreboot --wait');
  await untilBooted(bmc, 2);

  await cli(bmc, 'sim ac-loss');
  await untilBooted(bmc, 3);
  expect(await state.get('LastRebootCause')).toBe('POR');
  expect(await host(bmc).get('RestartCause')).toBe('PowerPolicyPreviousState');
  await expect.poll(() => events(bmc)).toEqual(['Blackout']);
});

test('killing the state manager does not disturb the host, or lose its reboot', async () => {
  const bmc = await TestBmc.start({ args: [...patientBoard(), '--without=state-manager'] });
  const first = await bmc.serve('state-manager');
  await cli(bmc, 'mapper wait /xyz/openbmc_project/state/host0');
  await truth(bmc).call('AddFault', { fault: 'IgnoreSoftOff' });
  await ipmi(bmc, 'power on');
  await untilBooted(bmc, 1);

  await ipmi(bmc, 'power cycle');
  await first.stop('SIGKILL');
  expect(await truth(bmc).getAll()).toMatchObject({ Boots: 1, Phase: 'Running' });

  await bmc.serve('state-manager');
  await untilHostIs(bmc, 'TransitioningToOff');
  await truth(bmc).call('ShutDown');
  await untilBooted(bmc, 2);
});

test.each(['powerEnable', 'hostButton'])(
  'a board without %s still shuts down in good order',
  async (line) => {
    const args = quickBoard((yaml) => yaml.replace(new RegExp(` +${line}:.*\\n`), ''));
    const bmc = await TestBmc.start({ args });
    const serial = openSerial(bmc);

    await ipmi(bmc, 'power on');
    await untilBooted(bmc, 1);
    await ipmi(bmc, 'power soft');
    await serial.shows('System halted');
    await untilHostIs(bmc, 'Off');
    expect(await truth(bmc).getAll()).toMatchObject({ Powered: false, Boots: 1 });
    expect(await events(bmc)).toEqual([]);
  },
);
