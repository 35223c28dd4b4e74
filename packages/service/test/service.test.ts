import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOGGING_PATH, LoggingCreate } from '@pilotlight/interfaces/logging';
import { Rig } from '@pilotlight/testing';
import { describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { defineService, flag, parseFlags, systemClock } from '../src/index.ts';

const NAME = 'org.example.Fan';

const program = (start) => ({
  name: 'fan',
  summary: '',
  service: async () => ({ default: defineService({ busNames: [NAME], start }) }),
});

describe('lifecycle', () => {
  test('the name is claimed last, and clean-ups run in reverse with the bus still there', async () => {
    const rig = await Rig.start();
    const steps = [];

    const running = await rig.run(
      program(({ bus, onStop, stopping }) => {
        steps.push(`start, owner ${bus.names.ownerOf(NAME)}`);
        onStop(() => bus.names.sync().then(() => steps.push('first registered')));
        onStop(() => steps.push(`last registered, aborted ${stopping.aborted}`));
      }),
    );
    await running.stop();

    expect(steps).toEqual([
      'start, owner undefined',
      'last registered, aborted true',
      'first registered',
    ]);
    await expect(rig.bus.requestName(NAME)).resolves.toBeUndefined();
  });

  test('a failed start cleans up', async () => {
    const rig = await Rig.start();
    const cleanUp = vi.fn();

    const starting = rig.run(
      program(({ onStop }) => {
        onStop(cleanUp);
        throw new Error('no fan');
      }),
    );

    await expect(starting).rejects.toThrow('no fan');
    expect(cleanUp).toHaveBeenCalledOnce();
  });

  test("no path leads out of the machine's root", async () => {
    const rig = await Rig.start();
    await rig.run(
      program(({ paths }) => {
        expect(paths.onMachine('../../dev/x')).toBe(join(rig.site.root, 'dev/x'));
      }),
    );
  });
});

test('events wait, in order, for the logging service', async () => {
  const rig = await Rig.start();
  writeFileSync(join(rig.site.stateDir, 'a.json'), '{');
  await rig.run(
    program(async ({ events, storage }) => {
      events.record({ message: 'org.example.First', severity: 'Warning' });
      await storage.read('../a.json', { version: 1, schema: z.number() });
    }),
  );

  const created = [];
  const Create = ({ Message, Severity }) => `/entry/${created.push(`${Severity} ${Message}`)}`;
  await rig.peer('org.example.Log', (bus) =>
    bus.serve(LOGGING_PATH, LoggingCreate, { methods: { Create } }),
  );

  await expect
    .poll(() => created)
    .toEqual(['Warning org.example.First', 'Error xyz.openbmc_project.Common.File.Error.Read']);
});

test('a board section is validated, with its line', async () => {
  const rig = await Rig.start({ board: { 'board.yaml': 'other: 1\nfan:\n  rpm: fast\n' } });
  const start = ({ board }) => board.section('fan', z.object({ rpm: z.number() }));

  await expect(rig.run(program(start))).rejects.toThrow(/board\.yaml:3: fan\.rpm: /);
});

describe('flags', () => {
  const flags = {
    port: flag.integer('', { default: 1, max: 9, short: 'p' }),
    mode: flag.choice('', ['on', 'off']),
    tag: flag.list(''),
    keep: flag.boolean(''),
  };

  test('values and defaults', () => {
    expect(parseFlags(flags, [])).toEqual({ port: 1, mode: undefined, tag: [], keep: false });
    expect(
      parseFlags(flags, ['-p', '2', '--port=0', '--mode=ON', '--tag=a', '--tag=b', '--keep']),
    ).toEqual({
      port: 0,
      mode: 'on',
      tag: ['a', 'b'],
      keep: true,
    });
  });

  test.each([
    ['--port=10', '--port: "10" is not a whole number from 0 to 9'],
    ['--port=', '--port: "" is not a whole number'],
    ['--mode=x', '--mode: "x" is not one of on, off'],
    ['--other', "Unknown option '--other'"],
  ])('%s', (argument, message) => {
    expect(() => parseFlags(flags, [argument])).toThrow(message);
  });
});

test("the clock waits longer than Node's timers can", () => {
  vi.useFakeTimers();
  const callback = vi.fn();
  systemClock.after(2 ** 32, callback);

  vi.advanceTimersByTime(2 ** 32 - 1);
  const early = callback.mock.calls.length;
  vi.advanceTimersByTime(1);
  vi.useRealTimers();

  expect([early, callback.mock.calls.length]).toEqual([0, 1]);
});
