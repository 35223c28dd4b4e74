import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FanPwm, SensorValue } from '@pilotlight/interfaces/sensor';
import { VIRTUAL_SENSORS_PATH, VirtualSensors } from '@pilotlight/interfaces/virtual-sensors';
import {
  demoBoardWith,
  filesForSensors,
  output,
  PASSWORD,
  TestBmc,
  tempDir,
} from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { untilAllRead } from './readings.ts';

const X = '/xyz/openbmc_project';
const CHASSIS = `${X}/inventory/system/chassis`;

let bmc: TestBmc;
let jar: string;

beforeAll(async () => {
  bmc = await TestBmc.start();
  await untilAllRead(bmc);
  jar = join(tempDir(), 'cjar');
  const login = JSON.stringify({ data: ['root', PASSWORD] });
  await output(bmc.curl('-c', jar, '--json', login, `${bmc.endpoints.https}/login`));
});

const reply = async (path: string) =>
  JSON.parse(await output(bmc.curl('-b', jar, bmc.endpoints.https + path)));
const get = async (path: string) => (await reply(path)).data;
const put = async (path: string, data: unknown) =>
  expect((await bmc.http('PUT', path, { data })).status).toBe(200);

const board = () => bmc.mapper.client(VirtualSensors, VIRTUAL_SENSORS_PATH);
const reading = (name: string) =>
  bmc.mapper.client(SensorValue, `${X}/sensors/${name}`).get('Value');
const led = (name: string) =>
  readFileSync(join(bmc.endpoints.sysfs, 'class/leds', name, 'brightness'), 'utf8').trim();

async function entries(word: string) {
  const all = Object.values((await get(`${X}/logging/enumerate`)) ?? {});
  return all.filter(({ Message }) => Message?.includes(word));
}

test('the inventory can be enumerated and read with curl', async () => {
  const all = await get(`${X}/inventory/enumerate`);
  const common = { Present: 1, Functional: 1, Version: expect.any(String) };

  expect(all[`${CHASSIS}/motherboard/cpu0`]).toMatchObject({ ...common, CoreCount: 16 });
  expect(all[`${CHASSIS}/powersupply0`]).toMatchObject(common);
  expect(await get(`${CHASSIS}/motherboard`)).toMatchObject({ ...common, PartNumber: 'PL-MB-300' });
});

test('sensors have the documented shape, and none alarms on a board at rest', async () => {
  expect(await reply(`${X}/sensors/temperature/pcie`)).toEqual({
    data: {
      CriticalAlarmHigh: 0,
      CriticalAlarmLow: 0,
      CriticalHigh: 70000,
      CriticalLow: 0,
      Scale: -3,
      Unit: 'xyz.openbmc_project.Sensor.Value.Unit.DegreesC',
      Value: 28187,
      WarningAlarmHigh: 0,
      WarningAlarmLow: 0,
      WarningHigh: 60000,
      WarningLow: 0,
    },
    message: '200 OK',
    status: 'ok',
  });
  expect(await get(`${X}/sensors/temperature/ambient`)).toMatchObject({ Value: 22500, Scale: -3 });

  const sensors = Object.values(await get(`${X}/sensors/enumerate`)).filter(
    (one) => 'Value' in one,
  );
  expect(sensors.filter(({ Value }) => Number.isInteger(Value))).toHaveLength(32);
  expect(JSON.stringify(sensors)).not.toMatch(/Alarm\w+":1/);
  expect(bmc.up.stderr).not.toMatch(/warn +(sensor-hwmon|inventory|virtual-board)/);
});

test('readings follow power and fan speed, and a power cycle raises no alarm', async () => {
  const chassis = `${X}/state/chassis0/attr/RequestedPowerTransition`;
  await put(chassis, 'xyz.openbmc_project.State.Chassis.Transition.On');
  await expect.poll(() => reading('voltage/p12v')).toBe(12.08);
  await expect.poll(() => reading('fan_tach/fan0')).toBe(7200);

  // With the fans as they start, this processor settles at 56 degrees.
  for (let fan = 0; fan < 6; fan++) {
    await bmc.mapper.client(FanPwm, `${X}/sensors/fan_tach/fan${fan}`).set('Target', 64n);
  }
  await expect.poll(() => reading('fan_tach/fan0')).toBe(3600);
  await expect.poll(() => reading('temperature/cpu0')).toBeGreaterThan(62);

  await put(chassis, 'xyz.openbmc_project.State.Chassis.Transition.Off');
  await expect
    .poll(() => Promise.all(['fan_tach/fan5', 'voltage/p12v'].map(reading)))
    .toEqual([0, 0]);
  expect(await entries('Sensor')).toEqual([]);
});

test('overheating raises an alarm, an event, an LED and a SEL record; resolving darkens the LED', async () => {
  expect(led('fault_cpu0')).toBe('0');
  expect(await output(bmc.cli('sim', 'set-sensor', 'cpu0', '99'))).toBe(
    'temperature/cpu0 is held at 99\n',
  );

  await expect
    .poll(() => get(`${X}/sensors/temperature/cpu0`))
    .toMatchObject({ Value: 99000, WarningAlarmHigh: 1, CriticalAlarmHigh: 1 });
  const blamed = {
    Resolved: 0,
    associations: [['callout', 'fault', `${CHASSIS}/motherboard/cpu0`]],
  };
  await expect.poll(() => entries('Threshold')).toMatchObject([blamed, blamed]);
  await expect.poll(() => led('fault_cpu0')).toBe('1');
  expect(await output(bmc.ipmitool('sel', 'elist'))).toMatch(
    /Temperature cpu0 \| Upper Critical going high +\| Asserted \| Reading 99 > Threshold 95/,
  );

  const raised = await entries('Threshold');
  await board().call('Release', { sensor: 'cpu0' });
  await expect.poll(() => entries('Cleared')).toHaveLength(2);
  expect(led('fault_cpu0')).toBe('1');

  for (const { Id } of raised) await put(`${X}/logging/entry/${Id}/attr/Resolved`, 1);
  await expect.poll(() => [led('fault_cpu0'), led('fault_front')]).toEqual(['0', '0']);
});

test('a pulled supply is absent, is logged and takes its sensors along; a failed sensor has no value', async () => {
  const supply = `${CHASSIS}/powersupply0`;
  const hasSensor = () => bmc.mapper.has(`${X}/sensors/power/psu0_input`, [SensorValue]);
  await Promise.all([
    output(bmc.cli('sim', 'pull', 'powersupply0')),
    output(bmc.cli('sim', 'fail-sensor', 'exhaust')),
  ]);

  await expect
    .poll(() => entries('NotPresent'))
    .toMatchObject([
      {
        Message: 'xyz.openbmc_project.Inventory.Error.NotPresent',
        Severity: 'xyz.openbmc_project.Logging.Entry.Level.Error',
        AdditionalData: [`CALLOUT_INVENTORY_PATH=${supply}`, expect.stringMatching(/^_PID=\d+$/)],
        associations: [['callout', 'fault', supply]],
      },
    ]);
  expect(await get(`${supply}/attr/Present`)).toBe(0);
  await expect.poll(hasSensor).toBe(false);

  await board().call('Insert', { part: 'powersupply0' });
  await expect.poll(() => reading('temperature/exhaust')).toBeNaN();
  await expect.poll(hasSensor).toBe(true);
  expect(await get(`${supply}/attr/Present`)).toBe(1);
});

test('a fault that cannot be injected is refused, and none is stored', async () => {
  await expect(board().call('Pull', { part: 'motherboard' })).rejects.toThrow(
    /no removable part "motherboard".*fan0/,
  );
  await expect(board().call('Fail', { sensor: 'cpu7' })).rejects.toThrow('no sensor "cpu7"');
  await expect(board().call('Set', { sensor: 'cpu0', value: Number.NaN })).rejects.toThrow(
    'is a number',
  );

  const { stateDir } = bmc.site;
  expect(
    ['logging', 'inventory', 'sensor-hwmon'].filter((name) => existsSync(join(stateDir, name))),
  ).toEqual(['logging']);
});

test.each([
  ['1', 'powersupply0', 'A-MUCH-LONGER-SERIAL-NUMBER'],
  ['2', 'powersupply1', 'S2'],
])(
  'a serial number that ipmitool edits in FRU %s shows in the inventory',
  async (id, part, serial) => {
    await bmc.ipmitool('fru', 'edit', id, 'field', 'p', '4', serial);
    expect(await get(`${CHASSIS}/${part}/attr/SerialNumber`)).toBe(serial);
  },
);

test('a board can have 1,000 sensors', async () => {
  const large = await TestBmc.start({ args: ['--board', demoBoardWith(filesForSensors(1000))] });
  const values = await untilAllRead(large, 1000);

  await large.mapper
    .client(VirtualSensors, VIRTUAL_SENSORS_PATH)
    .call('Set', { sensor: 'zone0967', value: 41.5 });
  await expect.poll(values).toContain(41.5);
});
