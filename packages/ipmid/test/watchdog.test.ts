import { WATCHDOG_PATH, Watchdog } from '@pilotlight/interfaces/watchdog';
import logging from '@pilotlight/logging';
import watchdog from '@pilotlight/watchdog';
import { expect, test } from 'vitest';
import { hexOf, startBench } from './bench.ts';

test('Get gives back what Set took, and Set refuses the rest', async () => {
  const { ask, rig } = await startBench([watchdog]);
  expect(await ask('06 22')).toBe('80');

  expect(await ask('06 24 83 02 05 00 70 17')).toBe('00');
  expect(await ask('06 25')).toBe('00 83 02 05 00 70 17 70 17');
  expect(await rig.mapper.client(Watchdog, WATCHDOG_PATH).getAll()).toMatchObject({
    Enabled: false,
    CurrentTimerUse: 'OSLoad',
    ExpireAction: 'PowerOff',
    LogTimeout: false,
    Interval: 600_000n,
  });

  // A pre-timeout interrupt, an unknown action and an unknown use.
  for (const start of ['04 21', '04 04', '06 01']) {
    expect(await ask(`06 24 ${start} 01 00 10 00`)).toBe('cc');
  }
  expect(await ask('06 25')).toBe('00 83 02 05 00 70 17 70 17');
});

test('Set stops the timer unless told not to, and then reloads it', async () => {
  const { ask, read } = await startBench([watchdog]);
  await read('06 24 04 00 00 00 70 17');
  await read('06 22');

  await read('06 24 44 00 00 00 ff ff');
  const running = await read('06 25');
  expect(running[0]).toBe(0x44);
  expect(running.readUInt16LE(6)).toBeGreaterThan(0x1770);

  await read('06 24 04 00 00 00 70 17');
  await read('06 24 44 00 00 00 70 17');
  expect(await ask('06 25')).toBe('00 04 00 00 00 70 17 70 17');
});

test("an expiry sets its use's flag until a Set clears it, and is in the SEL", async () => {
  const { ask, read, walk } = await startBench([watchdog, logging]);

  await read('06 24 82 00 00 00 01 00');
  await read('06 22');
  await expect.poll(() => ask('06 25')).toBe('00 82 00 00 04 01 00 00 00');

  await read('06 24 04 00 00 00 01 00');
  await read('06 22');
  await expect.poll(() => ask('06 25')).toBe('00 04 00 00 14 01 00 00 00');

  await read('06 24 04 00 00 10 70 17');
  expect(await ask('06 25')).toBe('00 04 00 00 04 70 17 70 17');

  // Only the second was to be logged.
  await expect.poll(() => ask('0a 40')).toMatch(/^00 51 01 00/);
  const records = await walk('0a 43');
  expect(records.map((record) => hexOf(record.subarray(7)))).toEqual([
    '20 00 04 23 03 6f c0 04 ff',
  ]);
});
