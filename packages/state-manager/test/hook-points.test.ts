// The sequence alone, on ports that are plain objects.

import { Gpio } from '@pilotlight/gpio';
import { PowerWiring } from '@pilotlight/gpio/power-wiring';
import { createLog, systemClock } from '@pilotlight/service';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { followPower } from '../src/follow-power.ts';
import { Hardware } from '../src/hardware.ts';
import type { Ports } from '../src/ports.ts';
import { Sequencer } from '../src/sequencer.ts';
import { FIRST_FACTS, State } from '../src/state.ts';
import { boots, endsOff, TARGETS, type Target } from '../src/targets.ts';

const turn = () => new Promise((resolve) => setImmediate(resolve));

/** Only the short waits ever end, and each in one turn of the event loop. */
const clock = {
  ...systemClock,
  after(delayMs: number, callback: () => void) {
    const timer = delayMs <= 1 ? setImmediate(callback) : undefined;
    return () => clearImmediate(timer);
  },
};

async function startSequence(failing?: string) {
  const trail: string[] = [];
  const events: unknown[] = [];
  const faults: unknown[] = [];
  const wiring = PowerWiring.parse({
    lines: { powerGood: 'good', powerEnable: 'enable', hostReset: 'reset' },
    cycleOffMs: 1,
    pulseMs: 1,
  });

  let isEnabled = false;
  let tellGood = (_isHigh: boolean) => {};
  const backend = {
    async watch(_name: string, listener: (isHigh: boolean) => void) {
      tellGood = listener;
      listener(false);
    },
    async drive(name: string, isHigh: boolean) {
      if (name !== 'enable' || isHigh === isEnabled) return;
      isEnabled = isHigh;
      trail.push(isHigh ? 'ON' : 'OFF');
      setImmediate(tellGood, isHigh);
    },
    close() {},
  };
  const gpio = new Gpio(backend, (error) => faults.push(error));
  const powerGood = await gpio.input(wiring.lines.powerGood);
  const state = new State(FIRST_FACTS, (error) => faults.push(error));

  const ports: Ports = {
    state,
    wiring,
    clock,
    hardware: new Hardware(gpio, powerGood, wiring, clock, new AbortController().signal),
    log: createLog('silent'),
    events: { record: ({ data }) => void events.push(data) },
    neighbours: {
      async reach(hook) {
        trail.push(hook);
        await turn();
        return hook === failing ? 'failed' : undefined;
      },
      async askHostToHalt() {
        setImmediate(() => state.set({ os: 'Inactive' }));
        return { fetched: Promise.resolve(true) };
      },
      untilBootIsAllowed: async () => undefined,
      takeAutoReboot: async () => true,
    },
  };
  const sequencer = new Sequencer(ports);
  followPower(ports, sequencer);

  /** Makes the request, if there is one, and gives all that has happened by the end. */
  async function finish(target?: Target): Promise<string> {
    if (target) sequencer.request(target, 'RemoteCommand');
    while (state.now.jobs.length > 0) await turn();
    expect(faults).toEqual([]);
    return trail.splice(0).join(' ');
  }
  return { sequencer, state, events, powerGood, finish, dropPower: () => tellGood(false) };
}

const ON = 'power-start-pre chassis-poweron ON power-on host-start-pre host-startmin host-started';
const OFF = 'host-stop-pre host-stop power-stop-pre chassis-poweroff OFF host-stopped power-off';

test('the hook points come in order, around the switching', async () => {
  const { finish, dropPower } = await startSequence();

  expect(await finish('host-start')).toBe(`host-start ${ON}`);
  expect(await finish('host-start')).toBe('');
  expect(await finish('host-reboot')).toBe(`host-reboot ${OFF} ${ON}`);
  expect(await finish('host-timeout')).toBe(`host-timeout host-quiesce ${OFF} ${ON}`);
  expect(await finish('host-shutdown')).toBe(`host-shutdown ${OFF}`);
  expect(await finish('host-shutdown')).toBe('');
  expect(await finish('chassis-poweron')).toBe(ON);

  dropPower();
  expect(await finish()).toBe(OFF);
});

test('a hook that fails stops a power-on, with one event', async () => {
  const early = await startSequence('chassis-poweron');
  expect(await early.finish('host-start')).not.toContain('ON');
  expect(early.state.now).toMatchObject({ host: 'Off', chassis: 'Off' });
  expect(early.events).toEqual([
    { SYSTEMD_UNIT: 'obmc-chassis-poweron@0.target', SYSTEMD_RESULT: 'failed' },
  ]);

  const late = await startSequence('host-startmin');
  expect(await late.finish('host-start')).toMatch(/ ON .*host-startmin .* OFF /);
  expect(late.state.now.lastFailure).toBe('obmc-host-startmin@0.target was not reached: failed');
});

test('a hook that fails does not stop a power-off', async () => {
  const { finish, events } = await startSequence('host-stop');
  await finish('host-start');

  expect(await finish('chassis-hard-poweroff')).toBe(`chassis-hard-poweroff ${OFF}`);
  expect(events).toHaveLength(1);
});

test('however requests cross, the last one decides and the state never contradicts the power', async () => {
  const request = fc.tuple(fc.constantFrom(...TARGETS), fc.nat(20));

  await fc.assert(
    fc.asyncProperty(fc.array(request, { minLength: 1, maxLength: 8 }), async (requests) => {
      const { sequencer, state, powerGood, finish } = await startSequence();
      state.onSet(({ host, chassis }) => {
        if (host === 'Off' || chassis === 'Off') expect(powerGood.isActive).toBe(false);
        if (host === 'Running' || chassis === 'On') expect(powerGood.isActive).toBe(true);
      });

      for (const [target, turns] of requests) {
        sequencer.request(target, 'RemoteCommand');
        for (let left = turns; left > 0; left--) await turn();
      }
      await finish();

      const last = requests.findLast(([target]) => boots(target) || endsOff(target));
      const isOn = last !== undefined && boots(last[0]);
      expect(powerGood.isActive).toBe(isOn);
      expect(state.now.chassis).toBe(isOn ? 'On' : 'Off');
      expect(isOn ? ['Running', 'Quiesced'] : ['Off']).toContain(state.now.host);
    }),
  );
});
