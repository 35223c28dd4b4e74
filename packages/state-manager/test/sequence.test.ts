import { NotAllowed, TooManyResources, UnsupportedRequest } from '@pilotlight/interfaces/errors';
import { NMI_PATH, Nmi } from '@pilotlight/interfaces/state';
import { NoSuchUnit } from '@pilotlight/interfaces/systemd';
import { describe, expect, test } from 'vitest';
import { MAX_QUEUED_REQUESTS } from '../src/sequencer.ts';
import { type Bench, startBench } from './bench.ts';

const CYCLE = ['enable 0', 'enable 1'];
const RESET = ['reset 1', 'reset 0'];

async function haltWhenAsked(bench: Bench, count = 1) {
  await expect.poll(() => bench.softOffs).toBe(count);
  await bench.os.set('OperatingSystemState', 'Inactive');
}

describe('the state follows power-good', () => {
  test('on only once it has come, and off only once it has gone', async () => {
    const bench = await startBench();
    const { host, chassis } = bench;
    bench.obeys = false;

    await host.set('RequestedHostTransition', 'On');
    await expect.poll(() => bench.edges).toEqual(['enable 1']);
    expect(await chassis.get('CurrentPowerState')).toBe('TransitioningToOn');
    bench.set.good(true);
    expect(await bench.settled()).toBe('Running');
    await bench.progress.set('BootProgress', 'OSRunning');
    await bench.os.set('OperatingSystemState', 'BootComplete');

    await chassis.set('RequestedPowerTransition', 'Off');
    await expect.poll(() => bench.edges).toEqual(['enable 1', 'enable 0']);
    expect(await chassis.get('CurrentPowerState')).toBe('TransitioningToOff');
    bench.set.good(false);
    await bench.settled();

    expect(bench.history).toEqual([
      'TransitioningToRunning',
      'Running',
      'TransitioningToOff',
      'Off',
    ]);
    expect(await bench.progress.get('BootProgress')).toBe('Unspecified');
    expect(await bench.os.get('OperatingSystemState')).toBe('Inactive');
    expect(bench.softOffs).toBe(0);
  });

  test('power that does not come, or does not go, is an event and no pretence', async () => {
    const bench = await startBench({ power: { powerGoodTimeoutMs: 20 } });
    bench.obeys = false;

    await bench.host.set('RequestedHostTransition', 'On');
    expect(await bench.settled()).toBe('Off');
    expect(bench.edges).toEqual(['enable 1', 'enable 0']);
    expect(await bench.activity.get('LastFailure')).toBe('Power-good did not come within 20 ms');

    bench.set.good(true);
    await expect.poll(() => bench.host.get('CurrentHostState')).toBe('Running');
    await bench.chassis.set('RequestedPowerTransition', 'Off');
    expect(await bench.settled()).toBe('Running');
    expect(await bench.chassis.get('CurrentPowerState')).toBe('On');
    await expect.poll(() => bench.events).toEqual(['PowerOnFailure', 'PowerOffFailure']);
  });

  test('a host that turns itself off is off, and can be turned on again', async () => {
    const bench = await startBench();
    await bench.boot();

    bench.set.good(false);
    await expect.poll(() => bench.edges).toEqual(['enable 0']);
    expect(await bench.settled()).toBe('Off');
    await bench.boot();
  });

  test('a write that contradicts it is refused', async () => {
    const bench = await startBench();
    const { host, chassis, os } = bench;
    await expect(host.set('CurrentHostState', 'Running')).rejects.toSatisfy(NotAllowed.is);
    await expect(chassis.set('CurrentPowerState', 'On')).rejects.toSatisfy(NotAllowed.is);
    await expect(os.set('OperatingSystemState', 'BootComplete')).rejects.toSatisfy(NotAllowed.is);

    await bench.boot();
    await expect(host.set('CurrentHostState', 'Off')).rejects.toSatisfy(NotAllowed.is);
    await expect(chassis.set('CurrentPowerState', 'Off')).rejects.toSatisfy(NotAllowed.is);
    await host.set('CurrentHostState', 'DiagnosticMode');
    expect(await host.get('CurrentHostState')).toBe('DiagnosticMode');
  });
});

test('each transition and target does its own thing to a running host', async () => {
  const bench = await startBench();
  const { host, chassis, runTarget } = bench;
  const cases: [string, () => Promise<unknown>, 'asks' | 'acts', string[]][] = [
    ['On', () => host.set('RequestedHostTransition', 'On'), 'acts', []],
    ['Off', () => host.set('RequestedHostTransition', 'Off'), 'asks', ['enable 0']],
    ['Reboot', () => host.set('RequestedHostTransition', 'Reboot'), 'asks', CYCLE],
    ['warm', () => host.set('RequestedHostTransition', 'GracefulWarmReboot'), 'asks', RESET],
    ['forced warm', () => host.set('RequestedHostTransition', 'ForceWarmReboot'), 'acts', RESET],
    ['chassis On', () => chassis.set('RequestedPowerTransition', 'On'), 'acts', []],
    ['chassis Off', () => chassis.set('RequestedPowerTransition', 'Off'), 'acts', ['enable 0']],
    ['PowerCycle', () => chassis.set('RequestedPowerTransition', 'PowerCycle'), 'acts', CYCLE],
    ['startmin', () => runTarget('host-startmin'), 'acts', []],
    ['stop', () => runTarget('host-stop'), 'asks', ['enable 0']],
    ['poweroff', () => runTarget('chassis-poweroff'), 'acts', ['enable 0']],
    ['NMI', () => bench.rig.mapper.client(Nmi, NMI_PATH).call('NMI'), 'acts', ['nmi 1', 'nmi 0']],
  ];

  for (const [name, request, manner, edges] of cases) {
    await bench.boot();
    bench.softOffs = 0;
    await request();
    if (manner === 'asks') await haltWhenAsked(bench);

    const state = await bench.settled();
    expect({ name, state, edges: bench.edges, softOffs: bench.softOffs }).toEqual({
      name,
      state: edges.at(-1) === 'enable 0' ? 'Off' : 'Running',
      edges,
      softOffs: manner === 'asks' ? 1 : 0,
    });
  }
  expect(bench.events).toEqual([]);
  await expect(runTarget('host-dance')).rejects.toSatisfy(NoSuchUnit.is);
});

test('every kind of reboot starts a host that is off', async () => {
  const bench = await startBench();

  for (const transition of ['Reboot', 'GracefulWarmReboot', 'ForceWarmReboot'] as const) {
    await bench.host.set('RequestedHostTransition', transition);
    expect(await bench.settled()).toBe('Running');
    await bench.chassis.set('RequestedPowerTransition', 'Off');
    expect(await bench.settled()).toBe('Off');
  }
  expect(bench.softOffs).toBe(0);
});

describe('soft off falls back to hard off', () => {
  test('when the host takes too long', async () => {
    const bench = await startBench({ power: { softOffTimeoutMs: 20 } });
    await bench.boot();

    await bench.host.set('RequestedHostTransition', 'Off');
    expect(await bench.settled()).toBe('Off');
    await expect.poll(() => bench.events).toEqual(['SoftOffTimeout']);
  });

  test('when the host does not fetch the request', async () => {
    const bench = await startBench();
    await bench.boot();

    await bench.host.set('RequestedHostTransition', 'Off');
    await expect.poll(() => bench.softOffs).toBe(1);
    bench.control.emit('CommandComplete', { command: 'SoftOff', result: 'Failure' });
    expect(await bench.settled()).toBe('Off');
    await expect.poll(() => bench.events).toEqual(['SoftOffTimeout']);
  });
});

describe('a request in the middle of a transition', () => {
  test('On waits for the power-off to end', async () => {
    const bench = await startBench();
    await bench.boot();

    await bench.host.set('RequestedHostTransition', 'Off');
    await bench.host.set('RequestedHostTransition', 'On');
    await haltWhenAsked(bench);
    await bench.settled();
    expect(bench.history).toEqual([
      'TransitioningToOff',
      'Off',
      'TransitioningToRunning',
      'Running',
    ]);
  });

  test('a hard off does not wait for a soft one, and ends the reboot that it was part of', async () => {
    const bench = await startBench();
    await bench.boot();

    await bench.host.set('RequestedHostTransition', 'Reboot');
    await bench.host.set('RequestedHostTransition', 'On');
    await bench.chassis.set('RequestedPowerTransition', 'Off');
    await bench.settled();
    expect(bench.history).toEqual(['TransitioningToOff', 'Off']);
  });

  test('a soft off turns a warm reboot into a shutdown', async () => {
    const bench = await startBench();
    await bench.boot();

    await bench.host.set('RequestedHostTransition', 'GracefulWarmReboot');
    await expect.poll(() => bench.softOffs).toBe(1);
    await bench.host.set('RequestedHostTransition', 'Off');
    await haltWhenAsked(bench);
    await bench.settled();
    expect(bench.history).toEqual(['TransitioningToOff', 'Off']);
  });

  test('the queue has a limit, but never for off', async () => {
    const bench = await startBench();
    await bench.boot();
    await bench.host.set('RequestedHostTransition', 'Off');

    const request = (index: number) =>
      bench.host.set('RequestedHostTransition', index % 2 ? 'On' : 'Reboot');
    for (let index = 1; index < MAX_QUEUED_REQUESTS; index++) await request(index);
    await expect(request(MAX_QUEUED_REQUESTS)).rejects.toSatisfy(TooManyResources.is);

    await bench.chassis.set('RequestedPowerTransition', 'Off');
    expect(await bench.settled()).toBe('Off');
  });
});

test("a board with only the host's own button taps it for on and holds it for off", async () => {
  const bench = await startBench({
    power: { lines: { powerGood: 'good', hostButton: 'host-button' } },
  });
  const { host } = bench;
  const TAP = ['host-button 1', 'host-button 0'];

  await host.set('RequestedHostTransition', 'On');
  await expect.poll(() => bench.edges).toEqual(TAP);
  bench.set.good(true);
  expect(await bench.settled()).toBe('Running');

  expect(await host.get('AllowedHostTransitions')).toEqual(['Off', 'On', 'Reboot']);
  const warm = host.set('RequestedHostTransition', 'ForceWarmReboot');
  await expect(warm).rejects.toSatisfy(UnsupportedRequest.is);
  expect(await bench.rig.mapper.has(NMI_PATH)).toBe(false);

  await host.set('RequestedHostTransition', 'Off');
  await expect.poll(() => bench.edges).toEqual([...TAP, ...TAP]);
  await bench.chassis.set('RequestedPowerTransition', 'Off');
  await expect.poll(() => bench.edges).toEqual([...TAP, ...TAP, 'host-button 1']);
  bench.set.good(false);
  expect(await bench.settled()).toBe('Off');
  expect(bench.edges).toEqual([...TAP, ...TAP, ...TAP]);
});
