import { DeleteAll } from '@pilotlight/interfaces/common';
import {
  LOGGING_PATH,
  LogEntry,
  LoggingCreate,
  logEntryPath,
  Severity,
} from '@pilotlight/interfaces/logging';
import { THRESHOLD_EVENT_PREFIX } from '@pilotlight/interfaces/sensor';
import { WATCHDOG_TIMEOUT_EVENT } from '@pilotlight/interfaces/watchdog';
import { stamped } from '@pilotlight/ipmi/sel';
import logging from '@pilotlight/logging';
import settings from '@pilotlight/settings';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Entry, type NewEntry, recordOf, SEL_MESSAGE } from '../src/sel/entries.ts';
import { numbered } from '../src/sel/view.ts';
import { addSensor, hexOf, startBench } from './bench.ts';

const MEMORY_ERROR = '41 00 04 0c 53 6f 01 ff ff';
const ADD = `0a 44 00 00 02 00 00 00 00 ${MEMORY_ERROR}`;

async function start(caps = '') {
  const bench = await startBench([logging], { 'board.yaml': `logging: {${caps}}` });
  const { rig, read, walk } = bench;

  return {
    ...bench,
    create: (Message: string, Severity: NewEntry['Severity'], AdditionalData = {}) =>
      rig.mapper
        .client(LoggingCreate, LOGGING_PATH)
        .call('Create', { Message, Severity, AdditionalData }),
    entry: (id: number) => rig.mapper.client(LogEntry, logEntryPath(id)).getAll(),
    reserve: async () => hexOf(await read('0a 42')),
    events: async () => (await walk('0a 43')).map((record) => hexOf(record.subarray(7))),
  };
}

test('an added record is an entry of the log, and comes back as it was given', async () => {
  const { ask, read, entry, walk, restart } = await start();
  const oem = '01 02 03 04 05 06 07 08 09 0a 0b 0c 0d';
  expect(await ask(ADD)).toBe('00 01 00');
  expect(await ask(`0a 44 99 99 e5 ${oem}`)).toBe('00 02 00');
  expect(await ask(`0a 44 00 00 03 ${oem}`)).toBe('80');

  const first = await entry(1);
  expect(first).toMatchObject({
    Severity: 'Critical',
    AdditionalData: { SENSOR_TYPE: 'Memory', SENSOR_NUMBER: '0x53' },
  });

  await restart();
  const [event, unstamped = []] = await walk('0a 43');
  expect(event?.readUInt32LE(3)).toBe(Number(first.Timestamp / 1000n));
  expect(hexOf(event ?? [])).toMatch(new RegExp(`^01 00 02( ..){4} ${MEMORY_ERROR}$`));
  expect(hexOf(unstamped)).toBe(`02 00 e5 ${oem}`);
  expect((await read('0a 40')).readUInt32LE(5)).toBe(Number((await entry(2)).Timestamp / 1000n));
});

test('free space is real, 0 is the oldest record and 0xffff the newest', async () => {
  const { ask, read } = await start('maxErrors: 3, maxInformational: 1');
  expect(await ask('0a 40')).toBe(`00 51 00 00 40 00${' ff'.repeat(8)} 0a`);
  expect(await ask('0a 43 00 00 00 00 00 ff')).toBe('cb');

  await read(ADD);
  await read(ADD);
  expect(await ask('0a 40')).toMatch(/^00 51 02 00 20 00/);

  await read(ADD);
  await read(ADD);
  expect(await ask('0a 43 00 00 00 00 00 02')).toBe('00 03 00 02 00');
  expect(await ask('0a 43 00 00 ff ff 00 02')).toBe('00 ff ff 04 00');
});

test('deleting and clearing need a reservation, which a new event cancels', async () => {
  const { ask, read, reserve, create, rig } = await start();
  for (let count = 0; count < 3; count++) await read(ADD);
  expect(await ask('0a 46 00 00 01 00')).toBe('c5');

  const [older, held] = [await reserve(), await reserve()];
  expect(await ask(`0a 46 ${older} 01 00`)).toBe('c5');
  expect(await ask(`0a 43 ${older} 01 00 0a 01`)).toBe('c5');
  expect(await ask(`0a 43 ${held} 01 00 0a 01`)).toBe('00 02 00 0c');
  expect(await ask(`0a 46 ${held} ff ff`)).toBe('00 03 00');
  expect(await ask(`0a 46 ${held} 01 00`)).toBe('00 01 00');
  expect(await ask(`0a 46 ${held} 01 00`)).toBe('cb');

  await create('a.Fault', 'Error');
  expect(await ask(`0a 47 ${held} 43 4c 52 aa`)).toBe('c5');

  const fresh = await reserve();
  expect(await ask(`0a 47 ${fresh} 43 4c 53 aa`)).toBe('cc');
  expect(await ask(`0a 47 ${fresh} 43 4c 52 00`)).toBe('00 01');
  expect(await ask('0a 40')).toMatch(/^00 51 02 00/);

  expect(await ask(`0a 47 ${fresh} 43 4c 52 aa`)).toBe('00 01');
  expect(await rig.mapper.subtreePaths(LOGGING_PATH, [LogEntry])).toEqual([]);

  await read(ADD);
  await rig.mapper.client(DeleteAll, LOGGING_PATH).call('DeleteAll');
  const info = await read('0a 40');
  expect(info.readUInt16LE(1)).toBe(0);
  expect(info.readUInt32LE(9)).toBeLessThanOrEqual(Date.now() / 1000);
});

test("the BMC's own entries become sensor events", async () => {
  const { rig, create, events } = await start();
  await rig.peer('com.example.Sensors', (bus) => addSensor(bus, 'temperature/pcie', {}, [60, 70]));
  const crossing = (name: string, sensor: string, READING: string) =>
    create(THRESHOLD_EVENT_PREFIX + name, 'Critical', {
      SENSOR_PATH: `/xyz/openbmc_project/sensors/${sensor}`,
      READING,
      THRESHOLD: '70',
    });

  await crossing('CriticalHigh', 'temperature/pcie', '75');
  await crossing('CriticalHighCleared', 'temperature/pcie', '65');
  await crossing('CriticalHigh', 'temperature/pcie', '900');
  await crossing('WarningLow', 'fan_tach/gone', '0');
  await create('a.Fault', 'Error');
  await create('a.Remark', 'Informational');

  expect(await events()).toEqual([
    '20 00 04 01 10 01 59 cb c6',
    '20 00 04 01 10 81 59 c1 c6',
    '20 00 04 01 10 01 09 ff ff',
    '20 00 04 04 ff 01 00 ff ff',
    '20 00 04 12 04 07 02 ff ff',
    '20 00 04 12 04 07 08 ff ff',
  ]);
});

test('a platform event names its sender', async () => {
  const { ask, channel, events, entry, rig } = await start();
  await rig.run(settings);
  const [host, lan] = [await channel('kcs3'), await channel('eth0')];

  expect(await ask('04 02 21 04 20 00 6f 01 02 03', { via: host })).toBe('00');
  expect(await ask('04 02 04 01 30 01 07', { via: lan, privilege: 3 })).toBe('00');
  expect(await ask('04 02 21 04 20 00 6f 01 02 03', { via: lan, privilege: 3 })).toBe('c7');

  // The host turns event logging off.
  await ask('06 2e 04', { via: host });
  expect(await ask('04 02 21 04 20 00 6f 01 02 03', { via: host })).toBe('d5');

  expect(await events()).toEqual(['21 00 04 20 00 6f 01 02 03', '81 10 04 01 30 01 07 ff ff']);
  expect([(await entry(1)).Severity, (await entry(2)).Severity]).toEqual(['Critical', 'Warning']);
});

test('setting the time moves only the SEL, and only its later records', async () => {
  const { read, walk, entry, restart } = await start();
  const [year2001, slack] = [0x3b00_0000, 600];
  await read(ADD);
  const logged = Number((await entry(1)).Timestamp);
  await expect.poll(() => Date.now()).toBeGreaterThan(logged);

  await read('0a 49 00 00 00 3b');
  await read(ADD);
  await restart();

  const [before = 0, after = 0] = (await walk('0a 43')).map((record) => record.readUInt32LE(3));
  const now = (await read('0a 48')).readUInt32LE();
  expect(before).toBe(Math.floor(logged / 1000));
  expect([after, now].map((time) => Math.floor((time - year2001) / slack))).toEqual([0, 0]);
  expect(Number((await entry(2)).Timestamp)).toBeGreaterThan(logged);
});

test('a log that is away is an error, not an empty SEL', async () => {
  const { ask, read, rig, others } = await start();
  await read(ADD);

  await others[0]?.stop();
  await expect.poll(() => ask('0a 40')).toBe('ff');
  expect(await ask(ADD)).toBe('ff');

  await rig.run(logging);
  expect(await ask('0a 40')).toMatch(/^00 51 01 00 .* ff ff ff ff 0a$/);
});

test('entry ids beyond 16 bits still give distinct record ids', () => {
  const entries = [0xfffe, 0xffff, 1, 0x1_0000].map((Id) => [`/${Id}`, { Id } as Entry] as const);
  expect(numbered(entries).map(({ recordId }) => recordId)).toEqual([1, 0xfffe, 2, 3]);
});

test('any entry has a record', () => {
  const path = '/xyz/openbmc_project/sensors/voltage/a';
  const text = fc.oneof(
    fc.string(),
    fc.constantFrom(path, 'constructor', '1e999', 'ab'.repeat(16)),
  );
  const keys = ['SEL_RECORD', 'SENSOR_PATH', 'READING', 'THRESHOLD', 'ACTION', 'TIMER_USE'];
  const messages = [SEL_MESSAGE, WATCHDOG_TIMEOUT_EVENT, `${THRESHOLD_EVENT_PREFIX}WarningLow`, ''];
  const entry = fc.record({
    Message: fc.constantFrom(...messages),
    Severity: fc.constantFrom(...Severity.members),
    AdditionalData: fc.dictionary(fc.constantFrom(...keys), text),
  });

  fc.assert(
    fc.property(entry, (given) => {
      const record = recordOf(given, { numbers: { [path]: 0x0310 }, byKey: new Map() });
      expect(stamped(record, 1, 0)).toHaveLength(16);
    }),
  );
});
