import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { implement } from '@pilotlight/bus';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import { CriticalThreshold, WarningThreshold } from '@pilotlight/interfaces/sensor';
import { cases } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ANALOG_KEYS, withNumbersFor } from '../src/sdr/numbers.ts';
import { addSensor, type Bench, hexOf, startBench } from './bench.ts';

async function start() {
  const bench = await startBench();
  const bus = await bench.rig.peer('com.example.Sensors');
  const pcie = addSensor(bus, 'temperature/pcie', { Value: 41 }, [60, 70]);

  /** Returns once ipmid has been sent whatever the sensors have signalled. */
  const flush = async () => {
    await bus.names.sync();
    await bench.rig.mapper.subtree('/');
  };
  await bench.rig.mapper.waitFor(pcie.path);
  return { ...bench, bus, pcie, flush };
}

const signed = (value: number, width: number) => (value << (32 - width)) >> (32 - width);

/** Reads the full sensor records as a client does, by the specification's byte numbers. */
async function listSensors({ walk }: Bench) {
  const records = (await walk('0a 23')).filter((record) => record[3] === 0x01);

  return records.map((record) => {
    const at = (byteNumber: number) => record.readUInt8(byteNumber - 1);
    const m = signed(at(25) | ((at(26) >> 6) << 8), 10);
    const b = signed(at(27) | ((at(28) >> 6) << 8), 10);
    const [rExp, bExp] = [signed(at(30) >> 4, 4), signed(at(30), 4)];
    const convert = (raw: number) => (m * raw + b * 10 ** bExp) * 10 ** rExp;
    return { name: record.subarray(48).toString(), lun: at(7), number: at(8), convert };
  });
}

async function readings(bench: Bench) {
  await bench.read('0a 20');
  const sensors = (await listSensors(bench)).map(async ({ name, lun, number, convert }) => {
    const [raw = 0] = await bench.read(hexOf([0x04, 0x2d, number]), { lun });
    return [name, Number(convert(raw).toPrecision(10))];
  });
  return Object.fromEntries(await Promise.all(sensors));
}

const numbers = async (bench: Bench) =>
  Object.fromEntries((await listSensors(bench)).map(({ name, number }) => [name, number]));

describe('the SDR repository', () => {
  test('has as many records as it says, and can be read in parts', async () => {
    const { ask, read, walk } = await start();
    const records = await walk('0a 23');
    expect(records.map((record) => record[3])).toEqual([2, 2, 3, 3, 1, 0x12]);
    expect(await ask('0a 20')).toMatch(/^00 51 06 00 00 00( ..){8} 02$/);

    const reservation = hexOf(await read('0a 22'));
    expect(hexOf(await read('0a 22')), 'readers do not cancel one another').toBe(reservation);
    expect(await ask(`0a 23 ${reservation} 10 00 30 10`)).toBe('00 00 05 70 63 69 65');
    expect(await ask(`0a 23 ${reservation} 10 00 34 01`)).toBe('c9');
    expect(await ask(`0a 23 ${reservation} 11 00 00 05`)).toBe('cb');
    expect(await ask('0a 23 00 00 10 00 05 01')).toBe('c5');
    expect(await ask('0a 23 00 00 ff ff 00 04')).toBe('00 ff ff 00 05 51 12');
  });

  test('gives each sensor a scale on which it reads right', async () => {
    const bench = await start();
    const { bus, flush } = bench;
    addSensor(bus, 'temperature/outside', { Value: -12 });
    addSensor(bus, 'voltage/p3v3', { Unit: 'Volts', Value: 3.3 });
    addSensor(bus, 'voltage/n12v', { Unit: 'Volts', Value: -12.02, MinValue: -14, MaxValue: -10 });
    addSensor(bus, 'fan_tach/fan0', { Unit: 'RPMS', Value: 7230 });
    addSensor(bus, 'energy/total', { Unit: 'Joules', Value: 3.6e9 });
    await flush();

    expect(await readings(bench)).toEqual({
      pcie: 41,
      outside: -12,
      p3v3: 3.3,
      n12v: -12.02,
      fan0: 7200,
      total: 3.6e9,
    });
  });

  test('widens a scale that a reading has outgrown, at the start of a walk', async () => {
    const bench = await start();
    const before = await bench.ask('0a 20');

    bench.pcie.value.update({ Value: 200 });
    await bench.flush();
    expect(await bench.ask('04 2d 10')).toMatch(/^00 ff/);
    expect(await readings(bench)).toEqual({ pcie: 200 });
    expect(await bench.ask('0a 20')).not.toBe(before);
  });

  test("keeps numbers, and a client's copy good, over restarts and changes of value", async () => {
    const bench = await start();
    const { ask, read, bus, pcie, flush, restart } = bench;
    const [info, reservation] = [await ask('0a 20'), hexOf(await read('0a 22'))];

    pcie.value.update({ Value: 50 });
    pcie.warning.update({ WarningHigh: 55 });
    await flush();
    expect(await ask('0a 20')).toBe(info);
    await restart();
    expect(await ask('0a 20')).toBe(info);

    bus.remove(pcie.path);
    addSensor(bus, 'temperature/ambient', {});
    await flush();
    expect(await numbers(bench)).toEqual({ ambient: 0x11 });
    expect(await ask('04 2d 10')).toBe('cb');
    expect(await ask(`0a 23 ${reservation} 11 00 05 01`)).toBe('c5');

    await restart();
    addSensor(bus, 'temperature/pcie', {});
    await flush();
    expect(await numbers(bench)).toEqual({ pcie: 0x10, ambient: 0x11 });
  });

  test('tells sensors apart whose names would be the same', async () => {
    const bench = await start();
    const names = ['powersupply0_input_a', 'powersupply0_input_b', 'pcie', 'watchdog'];
    for (const name of names) addSensor(bench.bus, `voltage/${name}`, { Unit: 'Volts' });
    await bench.flush();

    expect(Object.keys(await numbers(bench))).toEqual([
      'pcie',
      'pcie~11',
      'powersupply0_inp',
      'powersupply0_~13',
      'watchdog~14',
    ]);

    bench.bus.remove(bench.pcie.path);
    await bench.flush();
    expect(Object.keys(await numbers(bench))[0]).toBe('pcie~11');
  });

  test('works on a disk that cannot be written', async () => {
    const bench = await start();
    await bench.ask('0a 20');
    rmSync(join(bench.rig.site.stateDir, 'ipmid'), { recursive: true });
    writeFileSync(join(bench.rig.site.stateDir, 'ipmid'), 'not a folder');

    addSensor(bench.bus, 'temperature/ambient', { Value: 22 });
    await bench.flush();
    expect(await readings(bench)).toEqual({ pcie: 41, ambient: 22 });
    expect(bench.rig.logged.join('')).toContain('sdr.json is unwritable');
  });

  test('goes on to logical units 1 and 3, and then says that it has overflowed', async () => {
    const bench = await startBench();
    await bench.rig.peer('com.example.Sensors', (bus) => {
      for (let n = 1000; n < 1752; n++) addSensor(bus, `temperature/t${n}`, { Value: n % 100 });
    });
    await expect.poll(() => bench.ask('0a 20')).toMatch(/^00 51 f2 02 .* 82$/);
    await expect.poll(() => bench.rig.logged.join('')).toContain('749 sensors, so 3 are left out');

    const sensors = await listSensors(bench);
    expect([sensors.length, new Set(sensors.map(({ lun }) => lun))]).toEqual([
      749,
      new Set([0, 1, 3]),
    ]);
    const last = sensors.at(-1);
    const [raw = 0] = await bench.read('04 2d fe', { lun: 3 });
    expect(last?.convert(raw)).toBe(Number(last?.name.slice(-2)));
  });

  test('never moves a present sensor, nor gives two the same number', () => {
    const range = fc.tuple(fc.nat(600), fc.nat(900));
    fc.assert(
      fc.property(fc.array(range, { maxLength: 4 }), (ranges) => {
        let known: Record<string, number> = {};
        for (const [first, count] of ranges) {
          const paths = Array.from({ length: count }, (_, index) => `/s${first + index}`);
          const next = withNumbersFor(known, paths);

          expect(paths.filter((path) => path in known && known[path] !== next[path])).toEqual([]);
          expect(new Set(Object.values(next)).size).toBe(Object.keys(next).length);
          expect(paths.filter((path) => path in next)).toHaveLength(
            Math.min(count, ANALOG_KEYS.length),
          );
          known = next;
        }
      }),
      cases(40),
    );
  });
});

describe('a sensor', () => {
  test('has its comparison bits, and no reading while it has no good one', async () => {
    const { ask, bus, pcie, flush } = await start();
    const reading = () => flush().then(() => ask('04 2d 10'));
    expect(await reading()).toBe('00 a9 c0 c0');

    pcie.value.update({ Value: 65 });
    pcie.warning.update({ WarningAlarmHigh: true });
    expect(await reading()).toBe('00 c1 c0 c8');

    pcie.critical.update({ CriticalAlarmHigh: true });
    expect(await reading()).toBe('00 c1 c0 d8');
    expect(await ask('04 2b 10')).toBe('00 c0 80 02 00 00');
    expect(await ask('04 29 10')).toBe('00 c0 80 02 80 02');
    expect(await ask('04 2f 10')).toBe('00 01 01');

    pcie.value.update({ Value: Number.NaN });
    expect(await reading()).toBe('00 00 e0 c0');

    pcie.value.update({ Value: 65 });
    bus.add(pcie.path, implement(OperationalStatus, { values: { Functional: false } }));
    expect(await reading()).toBe('00 00 e0 c0');
  });

  test('has thresholds that can be read and set', async () => {
    const { ask, rig, bus, pcie, flush } = await start();
    expect(await ask('04 27 10')).toBe('00 18 00 00 00 bc c6 00');

    expect(await ask('04 26 10 11 85 00 00 00 d0 00')).toBe('00');
    expect(await ask('04 27 10')).toBe('00 19 85 00 00 bc d0 00');
    expect(await rig.mapper.client(CriticalThreshold, pcie.path).get('CriticalHigh')).toBe(80);
    expect(await rig.mapper.client(WarningThreshold, pcie.path).get('WarningLow')).toBe(5);

    addSensor(bus, 'temperature/plain', {});
    await flush();
    expect(await ask('04 26 10 28 00 00 00 01 00 01'), 'non-recoverable').toBe('cc');
    expect(await ask('04 26 11 08 00 00 00 01 00 00'), 'one it lacks').toBe('cc');
    expect(await ask('04 26 01 08 00 00 00 01 00 00'), 'a discrete sensor').toBe('cd');
    expect(await ask('04 27 10')).toBe('00 19 85 00 00 bc d0 00');
  });
});
