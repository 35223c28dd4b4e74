// Each old way to run the machine, judged by today's API and by what the host really does.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { acrossReboot } from '../firmware/support/whole-bmc.ts';
import { cli, ipmi, truth, untilBooted, untilHostIs } from '../power/machine.ts';
import { signalsOf, startBoth } from './support.ts';

let bmc;
let old;
let today;

beforeAll(async () => {
  ({ bmc, old, today } = await startBoth());
});

const boots = () => truth(bmc).get('Boots');

async function boot(cause = () => ipmi(bmc, 'power on')) {
  const before = await boots();
  await cause();
  await untilBooted(bmc, before + 1);
}

async function untilOff() {
  await untilHostIs(bmc, 'Off');
  await expect.poll(() => today.get('state/chassis0/attr/CurrentPowerState')).toMatch(/\.Off$/);
  expect(await truth(bmc).get('Phase')).toBe('Off');
}

const cutPower = () => ipmi(bmc, 'power off').then(untilOff);

describe('power', () => {
  test.each([
    ['control/chassis0', 'powerOn', []],
    ['control/host0', 'boot', []],
    ['control/power0', 'setPowerState', [1]],
  ])('%s %s starts the host', async (path, method, args) => {
    await boot(() => old.call(path, method, ...args));
    expect(await old.call('control/power0', 'getPowerState')).toBe(1);
    expect(await old.call('control/chassis0', 'getPowerState')).toBe(1);
    expect(await old.get('control/power0')).toEqual({ pgood: 1, state: 1, pgood_timeout: 10 });

    await cutPower();
    expect(await old.call('control/power0', 'getPowerState')).toBe(0);
    expect(await old.get('control/power0')).toMatchObject({ pgood: 0, state: 0 });
  });

  // A host is told to shut down by attention, and fetches the command with Read Event Message Buffer.
  test.each([
    ['control/chassis0', 'powerOff', [], 'without asking', 'stops'],
    ['control/power0', 'setPowerState', [0], 'without asking', 'stops'],
    ['control/chassis0', 'softPowerOff', [], 'by asking', 'stops'],
    ['control/host0', 'shutdown', [], 'by asking', 'stops'],
    ['HostServices', 'SoftPowerOff', [], 'by asking', 'stops'],
    ['control/chassis0', 'reboot', [], 'without asking', 'restarts'],
    ['control/chassis0', 'softReboot', [], 'by asking', 'restarts'],
    ['control/host0', 'reboot', [], 'by asking', 'restarts'],
  ])('%s %s %j, %s, %s the host', async (path, method, args, how, effect) => {
    await boot();
    const inBand = await signalsOf(bmc, 'HostIpmi');
    const request = () => old.call(path, method, ...args);

    await (effect === 'stops' ? request().then(untilOff) : boot(request));
    const wasAsked = inBand.some((signal) => /ReceivedMessage \d+ 6 0 53 /.test(signal));
    expect(wasAsked).toBe(how === 'by asking');
    await cutPower();
  });

  test('signals tell of what happens, whoever causes it', async () => {
    const [power, host] = [
      await signalsOf(bmc, 'control.Power'),
      await signalsOf(bmc, 'control.Host'),
    ];
    await boot();
    await boot(() => ipmi(bmc, 'power reset'));
    await cli(bmc, 'sim shutdown');
    await untilOff();

    await expect
      .poll(() => power)
      .toEqual(['control/power0 PowerGood', 'control/power0 PowerLost']);
    expect(host).toEqual(['control/host0 Booted', 'control/host0 Booted']);
  });

  test('a state that does not exist is refused', async () => {
    await expect(old.call('control/power0', 'setPowerState', 2)).rejects.toThrow(
      /400.*one of 0, 1/,
    );
  });
});

test('the buttons act, and signal a press from either side', async () => {
  const heard = await signalsOf(bmc, 'Button');
  const expectHeard = async (button, ...names) => {
    await expect.poll(() => heard).toEqual(names.map((name) => `buttons/${button} ${name}`));
    heard.length = 0;
  };

  await boot(() => old.call('buttons/power0', 'simPress'));
  await expectHeard('power0', 'Pressed', 'Released');
  await boot(() => old.call('buttons/reset0', 'simPress'));
  await expectHeard('reset0', 'Pressed', 'Released');
  await boot(() => cli(bmc, 'sim press reset'));
  await expectHeard('reset0', 'Pressed', 'Released');

  await old.call('buttons/power0', 'simLongPress');
  await untilOff();
  await expectHeard('power0', 'Pressed', 'PressedLong', 'Released');

  const held = cli(bmc, 'sim press power --long');
  await expect.poll(() => old.call('buttons/power0', 'isOn')).toBeTruthy();
  expect(await old.get('buttons/power0')).toEqual({ state: 1 });
  await held;
  await expect.poll(() => old.call('buttons/power0', 'isOn')).toBeFalsy();
  await cutPower();
});

describe('LEDs', () => {
  const sysfs = (file) =>
    readFileSync(join(bmc.endpoints.sysfs, 'class/leds/fault_fan0', file), 'utf8').trim();

  test.each([
    ['setOn', 'on', 'On', 'brightness', /^[1-9]/],
    ['setBlinkSlow', 'blink_slow', 'Blink', 'delay_on', /^500$/],
    ['setBlinkFast', 'blink_fast', 'Blink', 'delay_on', /^125$/],
    ['SetOff', 'off', 'Off', 'brightness', /^0$/],
  ])('%s reaches the hardware', async (method, state, action, file, content) => {
    await old.call('control/led/fault_fan0', method);

    expect(await old.get('control/led/fault_fan0/attr/state')).toBe(state);
    expect(await today.get('led/physical/fault_fan0/attr/State')).toMatch(`Action.${action}`);
    expect(sysfs(file)).toMatch(content);
  });

  test("the chassis has the system's UUID, and its identify group", async () => {
    const { uuid } = await old.get('control/chassis0');
    expect((await bmc.http('GET', '/redfish/v1/Systems/system')).body.UUID).toBe(uuid);
    expect(uuid).toHaveLength(36);

    await old.call('control/chassis0', 'setIdentity');
    expect(await today.get('led/groups/enclosure_identify/attr/Asserted')).toBe(1);
    await expect.poll(() => old.get('control/led/id_front/attr/state')).toMatch('blink');

    await old.call('control/chassis0', 'clearIdentity');
    expect(await today.get('led/groups/enclosure_identify/attr/Asserted')).toBe(0);
  });
});

test('the watchdog is set, started, poked and stopped, and signals its end', async () => {
  const errors = await signalsOf(bmc, 'Watchdog');
  const call = (...args) => old.call('watchdog/host0', ...args);
  const timer = () => today.get('watchdog/host0');

  await call('set', 600_000);
  await call('poke');
  expect(await timer()).toMatchObject({ Interval: 600_000, Enabled: 0 });
  await call('start');
  expect(await timer()).toMatchObject({ Enabled: 1 });

  await call('set', 6_000_000);
  expect((await timer()).TimeRemaining).toBeLessThanOrEqual(600_000);
  await call('poke');
  expect((await timer()).TimeRemaining).toBeGreaterThan(600_000);
  await call('stop');
  expect(await timer()).toMatchObject({ Enabled: 0 });
  await expect(call('set', -1)).rejects.toThrow(/400.*at least 1/);
  expect(errors).toEqual([]);

  await call('set', 1);
  await call('start');
  await expect.poll(() => errors).toEqual(['watchdog/host0 WatchdogError']);
  await call('set', 600_000);
});

describe('the network', () => {
  const call = (method, ...args) => old.call('NetworkManager/Interface', method, 'eth0', ...args);

  test('takes a static address, a MAC address and DHCP', async () => {
    expect(await call('SetAddress4', '192.0.2.10', '255.255.255.192', '192.0.2.1')).toBe(0);
    expect(await call('SetHwAddress', '02:00:00:00:00:2a')).toBe(0);
    expect(await ipmi(bmc, 'lan print')).toMatch(
      /Static Address.*192\.0\.2\.10\n.*255\.255\.255\.192\n.*02:00:00:00:00:2a.*192\.0\.2\.1\n/s,
    );
    expect(await call('GetAddressType')).toBe('STATIC');
    expect(await call('GetAddress4')).toEqual([2, 26, '192.0.2.10', '192.0.2.1']);
    expect(await call('GetHwAddress')).toBe('02:00:00:00:00:2a');

    expect(await call('EnableDHCP')).toBe(0);
    expect(await today.get('network/eth0/attr/DHCP4')).toBe(1);
    expect(await call('GetAddressType')).toBe('DHCP');
    await expect.poll(async () => (await call('GetAddress4'))[2]).toBe('127.0.0.1');
  });

  test.each([
    ['SetAddress4', '192.0.2.300', '255.255.255.0', '192.0.2.1'],
    ['SetAddress4', '192.0.2.10', '255.0.255.0', '192.0.2.1'],
    ['SetAddress4', '192.0.2.10', '255.255.255.0', 'router'],
    ['SetHwAddress', 'ff:ff:ff:ff:ff:ff'],
  ])('refuses %s %s %s %s, and changes nothing', async (method, ...args) => {
    const before = await today.get('network/enumerate');
    await expect(call(method, ...args)).rejects.toThrow(/^400/);
    expect(await today.get('network/enumerate')).toEqual(before);
  });

  test('names a device that it lacks', async () => {
    const asked = old.call('NetworkManager/Interface', 'GetAddress4', 'eth7');
    await expect(asked).rejects.toThrow(/400.*"eth7"/);
  });
});

test('warmReset reboots the BMC and leaves the host running', async () => {
  await boot();
  const before = await truth(bmc).getAll();
  await acrossReboot(bmc, () => old.call('control/bmc0', 'warmReset'));

  expect(await truth(bmc).getAll()).toEqual(before);
  expect((await bmc.http('GET', '/org/openbmc/control/power0')).body.data.pgood).toBe(1);
});
