import { cases } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode } from '../src/index.ts';
import { covers, fromRaw, scaleFor, toRaw } from '../src/scale.ts';
import {
  compactSensorRecord,
  controllerLocatorRecord,
  eventOnlyRecord,
  fruLocatorRecord,
  fullSensorRecord,
} from '../src/sdr.ts';
import { eventIn, SelRecord, stamped, toTimestamp } from '../src/sel.ts';
import { bytesOf, hexOf } from './hex.ts';

describe('scales', () => {
  test.each([
    [-128, 127, { m: 1, b: -128, bExp: 0, rExp: 0 }, 70, 198],
    [0, 127, { m: 5, b: 0, bExp: 0, rExp: -1 }, 22.5, 45],
    [0, 4, { m: 2, b: 0, bExp: 0, rExp: -2 }, 3.3, 165],
    [10, 14, { m: 2, b: 100, bExp: 1, rExp: -2 }, 12, 100],
    [-14, -10, { m: 2, b: -140, bExp: 1, rExp: -2 }, -12, 100],
    [0, 25_000, { m: 1, b: 0, bExp: 0, rExp: 2 }, 7200, 72],
  ])('%d to %d', (low, high, scale, value, raw) => {
    expect(scaleFor(low, high)).toEqual(scale);
    expect([toRaw(scale, value), fromRaw(scale, raw)]).toEqual([raw, value]);
  });

  test('cover their range, and are off by half a step at most', () => {
    const level = fc.integer({ min: -1e9, max: 1e9 });
    const share = fc.double({ min: 0, max: 1, noNaN: true });

    fc.assert(
      fc.property(level, level, fc.integer({ min: -6, max: 0 }), share, (a, b, exponent, part) => {
        const [low, high] = [Math.min(a, b) * 10 ** exponent, Math.max(a, b) * 10 ** exponent];
        const scale = scaleFor(low, high);
        const value = low + (high - low) * part;
        const step = scale.m * 10 ** scale.rExp;

        expect([covers(scale, low), covers(scale, high)]).toEqual([true, true]);
        expect(Math.abs(fromRaw(scale, toRaw(scale, value)) - value)).toBeLessThan(step * 0.501);
        // B's ten bits limit how narrow a range far from 0 can be.
        expect(step).toBeLessThan(Math.max((high - low) / 50, Math.abs(low) / 1000, 2e-8));
      }),
      cases(1000),
    );
  });

  test('fit a record, whatever the range', () => {
    const level = fc.double({ noNaN: true });
    fc.assert(
      fc.property(level, level, level, (low, high, value) => {
        const scale = scaleFor(low, high);
        const thresholds = { WarningHigh: toRaw(scale, value) };
        expect(fullSensorRecord({ ...PCIE, scale, thresholds })).toHaveLength(52);
      }),
    );
  });
});

const PCIE = {
  recordId: 0x0111,
  key: 0x0111,
  name: 'pcie',
  entity: 0x07,
  instance: 2,
  sensorType: 0x01,
  unit: 1,
  percentage: false,
  scale: { m: 0x105, b: -128, bExp: 1, rExp: -2 },
  settable: ['WarningLow', 'WarningHigh', 'CriticalLow', 'CriticalHigh'],
  thresholds: { WarningLow: 0x85, WarningHigh: 0xbc, CriticalHigh: 0xc6 },
} as const;

describe('sensor data records', () => {
  test.each([
    [
      'full',
      fullSensorRecord(PCIE),
      `11 01 51 01 2f  20 01 11  07 02 03 4a 01 01  81 12 81 32 19 1b  00 01 00 00
       05 40 80 c0 00 e1  00 00 00 00 ff 00  00 c6 bc 00 00 85  00 00 00 00 00  c4 70 63 69 65`,
    ],
    [
      'compact',
      compactSensorRecord({ ...PCIE, sensorType: 0x1f, states: 0x7e }),
      `11 01 51 02 1f  20 01 11  07 02 03 43 1f 6f  00 00 00 00 7e 00  c0 00 00
       00 00 00 00 00 00 00 00  c4 70 63 69 65`,
    ],
    [
      'event-only',
      eventOnlyRecord({ ...PCIE, sensorType: 0x23, eventType: 0x6f }),
      '11 01 51 03 10  20 01 11  07 02 23 6f 00 00 00 00  c4 70 63 69 65',
    ],
    [
      'FRU locator',
      fruLocatorRecord({ ...PCIE, fruId: 3 }),
      '11 01 51 11 0f  20 03 80 00  00 10 00 07 02 00  c4 70 63 69 65',
    ],
    [
      'controller locator',
      controllerLocatorRecord(PCIE),
      '11 01 51 12 0f  20 00  00 8f 00 00 00 07 02 00  c4 70 63 69 65',
    ],
  ])('%s', (_, record, expected) => {
    expect(hexOf(record)).toBe(hexOf(bytesOf(expected)));
  });
});

describe('SEL records', () => {
  const record = (type: string) =>
    decode(SelRecord, bytesOf(`00 00 ${type} 01 02 03 04 41 00 04 01 30 81 59 c7 c6`));

  test('a system event has its fields', () => {
    expect(eventIn(record('02'))).toEqual({
      generator: 0x41,
      revision: 4,
      sensorType: 1,
      sensor: 0x30,
      eventType: 1,
      deasserted: true,
      offset: 9,
      dataUse: 5,
      data2: 0xc7,
      data3: 0xc6,
    });
    expect(eventIn(record('c0'))).toBeUndefined();
  });

  test('only the types that have a timestamp are given one', () => {
    expect(hexOf(stamped(record('df'), 5, 0x6000_0000))).toMatch(/^05 00 df 00 00 00 60 41/);
    expect(hexOf(stamped(record('e0'), 5, 0x6000_0000))).toMatch(/^05 00 e0 01 02 03 04 41/);
  });

  test('a time stays within 32 bits, and is never the one that means "unspecified"', () => {
    expect([-5, 1999, 1e15].map(toTimestamp)).toEqual([0, 1, 0xffff_fffe]);
  });
});
