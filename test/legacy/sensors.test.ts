import { VIRTUAL_SENSORS_PATH, VirtualSensors } from '@pilotlight/interfaces/virtual-sensors';
import { output, TestBmc } from '@pilotlight/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { ipmi } from '../power/machine.ts';
import { busctl, logIn, OLD, restBelow, signalsOf, startBoth } from './support.ts';

const PCIE = 'sensors/temperature/pcie';
const AMBIENT = 'sensors/temperature/ambient';

let bmc;
let old;
let today;

beforeAll(async () => {
  ({ bmc, old, today } = await startBoth());
});

const simulate = (machine, method, sensor, value?) =>
  machine.mapper.client(VirtualSensors, VIRTUAL_SENSORS_PATH).call(method, { sensor, value });

async function statesOf(api, path) {
  const sensor = await api.get(path);
  return `${sensor.threshold_state} ${sensor.worst_threshold_state}`;
}

test('worst_threshold_state holds until it is reset, and Emergency is signalled once', async () => {
  const heard = await signalsOf(bmc, 'SensorThresholds');
  const heat = async (value, states) => {
    await simulate(bmc, 'Set', 'pcie', value);
    await expect.poll(() => old.call(PCIE, 'getValue')).toBe(value);
    await expect.poll(() => statesOf(old, PCIE)).toBe(states);
  };

  await heat(65, 'WARNING WARNING');
  expect(heard).toEqual([]);
  await heat(75, 'CRITICAL CRITICAL');
  await heat(76, 'CRITICAL CRITICAL');
  await heat(62, 'WARNING CRITICAL');

  await old.call(PCIE, 'resetThresholdState');
  expect(await statesOf(old, PCIE)).toBe('WARNING WARNING');
  await heat(30, 'NORMAL WARNING');
  await old.call(PCIE, 'resetThresholdState');
  expect(await statesOf(old, PCIE)).toBe('NORMAL NORMAL');
  expect(heard).toEqual([`${PCIE} Emergency`]);
});

test('a threshold is the same through both APIs and IPMI', async () => {
  const exhaust = 'sensors/temperature/exhaust';
  await old.set(exhaust, 'warning_upper', 55);
  await old.set(exhaust, 'critical_upper', 66);
  await old.set(exhaust, 'warning_lower', 8);
  await old.set(exhaust, 'critical_lower', 2);
  expect(await ipmi(bmc, 'sensor get exhaust')).toMatch(
    /Lower Critical +: 2\..*Lower Non-Critical +: 8\..*Upper Non-Critical +: 55\..*Upper Critical +: 66\./s,
  );

  await today.set(exhaust, 'WarningHigh', 20_000);
  expect(await old.get(exhaust)).toMatchObject({ warning_upper: 20, threshold_state: 'WARNING' });
});

test('a sensor that cannot be read has no value, and one that is pulled goes', async () => {
  await simulate(bmc, 'Fail', 'temperature/dimm0');
  await bmc.cli('sim', 'pull', 'powersupply1');

  await expect
    .poll(() => old.get('sensors/temperature/dimm0'))
    .toMatchObject({ error: 1, value: null });
  await expect
    .poll(() => old.get('sensors/temperature/'))
    .not.toContain(`${OLD}/sensors/temperature/psu1`);
});

test("setValue sets a fan's target, and never makes up a reading", async () => {
  const fan = 'sensors/fan_tach/fan0';
  await old.call(fan, 'setValue', 200);
  for (const bad of [256, -1, 0.5, 'fast']) {
    await expect(old.call(fan, 'setValue', bad)).rejects.toThrow(/^400/);
  }
  expect(await today.get(`${fan}/attr/Target`)).toBe(200);

  await expect(old.call(AMBIENT, 'setValue', 1)).rejects.toThrow(/read from the hardware/);
  await expect(old.call(AMBIENT, 'setByPoll', 1)).rejects.toThrow(/read from the hardware/);
  await expect(old.set(AMBIENT, 'scale', 2)).rejects.toThrow(/read from the hardware/);
  expect(await old.get(AMBIENT)).toMatchObject({ value: 22.5, scale: 1 });
});

describe('a registered sensor', () => {
  const path = 'sensors/temperature/riser';
  const poll = (raw) =>
    output(busctl(bmc, 'call', path, 'HwmonSensor', 'setByPoll', 'v', 'i', raw));
  const reading = async () => {
    const { Value, Scale } = await today.get(path);
    return Value / 10 ** -Scale;
  };

  test("is fed through the old API, and is one of today's until it is deleted", async () => {
    await old.call('sensors', 'register', 'HwmonSensor', `${OLD}/${path}`);
    expect(await old.get(path)).toMatchObject({ value: null, units: 'C', thresholds_enabled: 0 });

    await old.set(path, 'scale', 1000);
    await old.set(path, 'offset', 2);
    await old.set(path, 'critical_upper', 50);
    expect(await poll('41000')).toBe('(bv) false d 0\n');
    expect(await reading()).toBe(43);
    expect(await ipmi(bmc, 'sdr elist')).toMatch(/riser .* 43 degrees C/);

    // The poller is told to write a value that a client has set, in place of its next reading.
    await old.call(path, 'setValue', 52);
    expect(await old.get(path)).toMatchObject({ value: 52, threshold_state: 'CRITICAL' });
    expect(await today.get(`${path}/attr/CriticalAlarmHigh`)).toBe(1);
    expect(await poll('41000')).toBe('(bv) true d 50000\n');
    expect(await reading()).toBe(52);

    await old.call('sensors', 'delete', `${OLD}/${path}`);
    await expect(old.get(path)).rejects.toThrow(/^404/);
    await expect(today.get(path)).rejects.toThrow(/^404/);
  });

  test.each([
    [['register', 'Thermometer', `${OLD}/${path}`], /one of HwmonSensor/],
    [['register', 'HwmonSensor', '/elsewhere/x'], /KIND\/NAME/],
    [['register', 'HwmonSensor', `${OLD}/sensors/mood/x`], /one of temperature/],
    [['register', 'HwmonSensor', `${OLD}/${AMBIENT}`], /is the board's/],
    [['delete', `${OLD}/${AMBIENT}`], /not a registered sensor/],
  ])('is refused for %j', async (call, reason) => {
    await expect(old.call('sensors', ...call)).rejects.toThrow(reason);
  });
});

test('the view outlives its sources, and the worst state outlives the view', async () => {
  const apart = await TestBmc.start({ args: ['--without=legacy-api', '--without=sensor-hwmon'] });
  const api = restBelow(await logIn(apart), OLD);
  const view = await apart.serve('legacy-api');
  const source = await apart.serve('sensor-hwmon');

  await expect.poll(() => api.call(AMBIENT, 'getValue')).toBe(22.5);
  expect(await statesOf(api, AMBIENT)).toBe('NORMAL NORMAL');
  await api.set(AMBIENT, 'critical_upper', 20);
  await api.set(AMBIENT, 'critical_upper', 45);
  expect(await statesOf(api, AMBIENT)).toBe('NORMAL CRITICAL');

  await source.stop('SIGKILL');
  await expect.poll(() => api.get('sensors/')).toEqual([]);

  // A reset is acknowledged once the file is on the disk, with what came before it.
  await api.call('sensors', 'register', 'VirtualSensor', `${OLD}/sensors/power/spare`);
  await api.call('sensors/power/spare', 'resetThresholdState');
  await view.stop('SIGKILL');
  await Promise.all([apart.serve('legacy-api'), apart.serve('sensor-hwmon')]);
  await expect.poll(() => statesOf(api, AMBIENT)).toBe('NORMAL CRITICAL');
});
