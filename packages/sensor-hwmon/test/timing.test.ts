import { join } from 'node:path';
import { systemClock } from '@pilotlight/service';
import { tempDir } from '@pilotlight/testing';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Episodes } from '../src/alarms.ts';
import { Errno, systemAttributes } from '../src/attributes.ts';
import { Reader } from '../src/reader.ts';

const clock = { ...systemClock, monotonic: () => Date.now() };
const never = new AbortController().signal;

describe('on a fake clock', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] }));
  afterEach(() => void vi.useRealTimers());

  /** Each file's name is the time that it takes to read. */
  function slowFiles() {
    const use = { threads: 0, mostThreads: 0, begun: [] as string[] };
    const wait = (file: string) =>
      new Promise<string>((resolve) => setTimeout(resolve, Number.parseInt(file, 10), '1'));

    const attributes = {
      async inThread(file: string) {
        use.begun.push(`thread ${file}`);
        use.mostThreads = Math.max(use.mostThreads, ++use.threads);
        return wait(file).finally(() => use.threads--);
      },
      inProcess(file: string) {
        use.begun.push(`process ${file}`);
        return wait(file);
      },
    };
    return { use, reader: new Reader(attributes, clock, never) };
  }

  test('hung reads time out, are not repeated, and leave a thread and the other sensors free', async () => {
    const { use, reader } = slowFiles();
    const hung = Array.from({ length: 8 }, (_, index) => `999999 ${index}`);
    const round = () =>
      [...hung, '1'].map((file) => reader.read(file).catch(({ message }) => message));

    const first = Promise.all(round());
    await vi.advanceTimersByTimeAsync(4000);
    expect(await first).toEqual([...hung.map(() => 'the read timed out'), '1']);

    const second = Promise.all(round());
    await vi.advanceTimersByTimeAsync(1);
    expect(await second).toEqual(await first);
    expect(use.begun).toHaveLength(hung.length + 2);
    expect(use.mostThreads).toBeLessThan(4);
  });

  test('once a file is known to be slow, no other waits for it', async () => {
    const { use, reader } = slowFiles();
    const round = () =>
      ['750 a', '750 b', '50 c', '50 d', '50 e', '1'].map((file) => reader.read(file));
    round();
    await vi.advanceTimersByTimeAsync(1000);

    use.begun.length = 0;
    round();
    await vi.advanceTimersByTimeAsync(50);
    expect(use.begun).toEqual([
      'thread 750 a',
      'process 750 b',
      'thread 50 c',
      'thread 50 d',
      'thread 1',
      'thread 50 e',
    ]);
  });

  test('however many files are slow, their processes start one at a time', async () => {
    const { use, reader } = slowFiles();
    const round = () => Array.from({ length: 40 }, (_, index) => reader.read(`750 ${index}`));
    round();
    await vi.advanceTimersByTimeAsync(10_000);

    use.begun.length = 0;
    const second = Promise.all(round());
    await vi.advanceTimersByTimeAsync(150);
    expect(use.begun).toEqual(['thread 750 0', 'process 750 1', 'process 750 2']);
    await vi.advanceTimersByTimeAsync(5000);
    expect(await second).toHaveLength(40);
  });

  test('a condition that flickers for a day is one episode', () => {
    const episodes = new Episodes(clock);
    const told: string[] = [];

    for (let minute = 0; minute < 24 * 60; minute++) {
      if (episodes.raise()) told.push('began');
      episodes.lower(() => told.push('ended'));
      vi.advanceTimersByTime(minute < 10 ? 1000 : 60_000);
    }
    expect(told).toEqual(['began']);

    vi.advanceTimersByTime(2 * 60 * 60_000);
    expect(episodes.raise()).toBe(true);
    episodes.lower(() => told.push('ended'));
    vi.advanceTimersByTime(3000);
    expect(told).toEqual(['began', 'ended', 'ended']);
  });
});

test('a quick file is not taken for slow because the process was busy', async () => {
  const file = join(tempDir({ input: '1' }), 'input');
  const inProcess = vi.fn(systemAttributes.inProcess);
  // An answer that is ready but, like a thread's, waits for the event loop's turn after the timers.
  const inThread = () =>
    new Promise<string>((resolve) => setTimeout(() => setImmediate(resolve, '1'), 1));
  const reader = new Reader({ inThread, inProcess }, systemClock, never);
  const round = () => Promise.all([file, file, file].map((one) => reader.read(one)));

  const first = round();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
  expect([await first, await round()].flat()).toEqual(Array(6).fill('1'));
  expect(inProcess).not.toHaveBeenCalled();
});

test.each(['inThread', 'inProcess'] as const)('%s gives text or an errno', async (way) => {
  const folder = tempDir({ input: '42\n' });
  const read = (file: string) => systemAttributes[way](file, never);

  expect(await read(join(folder, 'input'))).toBe('42\n');
  await expect(read(join(folder, 'none'))).rejects.toMatchObject({ errno: Errno.ENOENT });
  await expect(read('/proc/self/mem')).rejects.toMatchObject({ errno: Errno.EIO, message: 'EIO' });
});
