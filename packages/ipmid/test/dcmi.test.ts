import { POWER_CAP_PATH, PowerCap } from '@pilotlight/interfaces/control';
import { AssetTag, SYSTEM_PATH } from '@pilotlight/interfaces/inventory';
import logging from '@pilotlight/logging';
import settings from '@pilotlight/settings';
import { expect, test } from 'vitest';
import { PowerStatistics } from '../src/dcmi/power-meter.ts';
import { addSensor, startBench, stored } from './bench.ts';

test('the capabilities follow the board', async () => {
  const { ask, rig } = await startBench([logging]);
  expect(await ask('2c 01 dc 01')).toBe('00 dc 01 05 02 00 00 01');
  expect(await ask('2c 01 dc 02')).toBe('00 dc 01 05 02 d2 a0 00 00 01');
  expect(await ask('2c 01 dc 06')).toBe('cc dc');

  await rig.peer('com.example.Sensors', (bus) => addSensor(bus, 'power/total_power', {}));
  expect(await ask('2c 01 dc 01')).toBe('00 dc 01 05 02 00 01 01');
});

test('the power reading adds up its sensors, and averages over time', async () => {
  const board = { 'board.yaml': 'ipmi: {powerSensors: [psu0, psu1]}' };
  const { ask, rig, clock } = await startBench([], board);
  const reading = async () => (await ask('2c 02 dc 01 00 00')).replace(/(?<=^.{30}).{12}/, '');
  expect(await reading()).toBe(`00 dc${' 00'.repeat(13)}`);

  const bus = await rig.peer('com.example.Sensors', (bus) =>
    addSensor(bus, 'power/psu0', { Value: 100 }),
  );
  expect(await reading()).toBe('00 dc 64 00 64 00 64 00 64 00 00 00 00 00 40');

  clock.advance(3000);
  const second = addSensor(bus, 'power/psu1', { Value: 100 });
  await expect.poll(reading).toMatch(/^00 dc c8/);
  clock.advance(1000);
  expect(await reading()).toBe('00 dc c8 00 64 00 c8 00 7d 00 a0 0f 00 00 40');

  second.value.update({ Value: Number.NaN });
  await expect.poll(reading).toBe(`00 dc${' 00'.repeat(13)}`);
  expect(await ask('2c 02 dc 02 00 00')).toBe('cc dc');
});

test('power statistics skip a gap, and start over before the period overflows', () => {
  const statistics = new PowerStatistics();
  statistics.record(100, 0);
  statistics.record(undefined, 1000);
  statistics.record(300, 9000);
  expect(statistics.summary(10_000)).toMatchObject({ average: 200, periodMs: 2000 });
  expect(statistics.summary(2 ** 33)).toMatchObject({ minimum: 300, average: 300, periodMs: 0 });
});

test('the power limit is the setting', async () => {
  const { ask, rig } = await startBench([settings]);
  const limit = (watts: string, action = '00', correction = '00', sampling = '00') =>
    `${action} ${watts} ${correction} 00 00 00 00 00 ${sampling} 00`;
  const set = (fields: string) => ask(`2c 04 dc 00 00 00 ${fields}`);

  expect(await ask('2c 05 dc 01 00 00')).toBe('d5 dc');
  expect(await set(limit('2c 01'))).toBe('00 dc');
  expect(await ask('2c 03 dc 00 00')).toBe(`80 dc 00 00 ${limit('2c 01')}`);
  expect(await ask('2c 05 dc 01 00 00')).toBe('00 dc');
  expect(await ask('2c 03 dc 00 00')).toBe(`00 dc 00 00 ${limit('2c 01')}`);

  expect(await set(limit('00 00'))).toBe('84 dc');
  expect(await set(limit('01 00', '01'))).toBe('cc dc');
  expect(await set(limit('01 00', '00', '01'))).toBe('85 dc');
  expect(await set(limit('01 00', '00', '00', '01'))).toBe('89 dc');
  expect(await rig.mapper.client(PowerCap, POWER_CAP_PATH).getAll()).toEqual({
    PowerCap: 300,
    PowerCapEnable: true,
  });
});

test('temperatures come by entity, eight at a time', async () => {
  const { ask, rig } = await startBench();
  await rig.peer('com.example.Sensors', (bus) => {
    addSensor(bus, 'temperature/ambient', { Value: -4.6 });
    addSensor(bus, 'temperature/board', { Value: Number.NaN });
    addSensor(bus, 'voltage/cpu0', { Unit: 'Volts' });
    for (let n = 0; n < 10; n++) addSensor(bus, `temperature/cpu${n}`, { Value: 0x30 + n });
  });

  expect(await ask('2c 10 dc 01 40 00 00')).toBe('00 dc 01 01 85 01');
  expect(await ask('2c 10 dc 01 37 00 00')).toBe('00 dc 01 01 85 01');
  expect(await ask('2c 10 dc 01 41 00 01')).toMatch(/^00 dc 0a 08 30 01 .* 37 08$/);
  expect(await ask('2c 10 dc 01 41 00 09')).toBe('00 dc 0a 02 38 09 39 0a');
  expect(await ask('2c 10 dc 01 03 02 00')).toBe('00 dc 0a 01 31 02');
  expect(await ask('2c 10 dc 01 42 00 00')).toBe('00 dc 00 00');
  expect(await ask('2c 07 dc 01 42 00 00')).toBe('00 dc 01 01 11 00');
  expect([await ask('2c 10 dc 01 43 00 00'), await ask('2c 10 dc 02 40 00 00')]).toEqual([
    'cc dc',
    'cc dc',
  ]);
});

test("the asset tag is the system's", async () => {
  const { ask, rig } = await startBench();
  await rig.peer('com.example.Inventory', (bus) =>
    bus.add(SYSTEM_PATH, stored(AssetTag, { AssetTag: 'rack 12' })),
  );
  expect(await ask('2c 06 dc 05 10')).toBe('00 dc 07 31 32');

  expect(await ask('2c 08 dc 05 01 37')).toBe('00 dc 06');
  expect(await ask('2c 08 dc 07 01 37'), 'a gap').toBe('c9 dc');
  expect(await ask('2c 08 dc 00 01 ff'), 'not text').toBe('cc dc');
  expect(await rig.mapper.client(AssetTag, SYSTEM_PATH).get('AssetTag')).toBe('rack 7');
});
