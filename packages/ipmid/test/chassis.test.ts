import { Uuid } from '@pilotlight/interfaces/common';
import { SYSTEM_GUID_PATH } from '@pilotlight/interfaces/control';
import { IDENTIFY_GROUP_PATH, LedGroup } from '@pilotlight/interfaces/led';
import {
  BMC_PATH,
  Bmc,
  BootProgress,
  CHASSIS_PATH,
  Chassis,
  HOST_PATH,
  Host,
  OperatingSystem,
} from '@pilotlight/interfaces/state';
import logging from '@pilotlight/logging';
import settings from '@pilotlight/settings';
import { describe, expect, test } from 'vitest';
import { firmwareRevision } from '../src/firmware-revision.ts';
import { playState, startBench, stored } from './bench.ts';

describe('the device', () => {
  test("has the board's ids, and says when the BMC is busy", async () => {
    const ids =
      'ipmi: {manufacturerId: 0xa741, productId: 0x1234, deviceId: 32, deviceRevision: 1}';
    const { ask, read, rig } = await startBench([], { 'board.yaml': ids });
    const { bmc } = await playState(rig);
    expect(await ask('06 01')).toMatch(/^00 20 01 [0-7]. .. 02 8f 41 a7 00 34 12 .. 00 00 00$/);

    bmc.update({ CurrentBMCState: 'UpdateInProgress' });
    await expect.poll(async () => (await read('06 01')).readUInt8(2) >> 7).toBe(1);
  });

  test.each([
    ['v2.14.0-dev-35-g1f3c', [2, 14, 0]],
    ['release-1.7.3', [1, 7, 3]],
    ['v3', [3, 0, 0]],
    ['2026.12', [0, 0, 0]],
    ['nightly', [0, 0, 0]],
  ])('reports version %s as %j', (version, numbers) => {
    expect(Object.values(firmwareRevision(version))).toEqual(numbers);
  });

  test('has the GUID that the settings keep, and a self test that misses a service', async () => {
    const { ask, read, rig } = await startBench([settings]);
    const uuid = await rig.mapper.client(Uuid, SYSTEM_GUID_PATH).get('UUID');
    expect((await read('06 37')).reverse().toString('hex')).toBe(uuid.replaceAll('-', ''));
    expect(await ask('06 08')).toBe(await ask('06 37'));

    expect(await ask('06 04')).toBe('00 57 a0');
    await rig.run(logging);
    expect(await ask('06 04')).toBe('00 57 20');
  });

  test('describes its channels', async () => {
    const { ask, channel } = await startBench();
    expect(await ask('06 42 01')).toBe('00 01 04 01 80 f2 1b 00 00 00');
    expect(await ask('06 42 0e', { via: await channel('kcs3') })).toMatch(/^00 0f 0c 05 00/);
    expect(await ask('06 42 0e')).toMatch(/^00 08 60/);
    expect(await ask('06 42 02')).toBe('cc');
  });

  test('keeps system info, and forgets the volatile part', async () => {
    const { ask, read, restart } = await startBench();
    const block = async (request: string) => (await read(request)).subarray(2).toString('latin1');
    const text = (value: string) => Buffer.from(value).toString('hex');

    for (const selector of ['02', '04']) {
      await read(`06 58 ${selector} 00 00 11 ${text('node-17.exampl')}`);
      await read(`06 58 ${selector} 01 ${text('e.x')}`);
    }
    expect(await block('06 59 00 04 01 00')).toBe('e.x'.padEnd(16, '\0'));
    await read('06 03');
    expect(await block('06 59 00 04 00 00')).toBe('\0'.repeat(16));

    await restart();
    expect(await block('06 59 00 02 00 00')).toBe('\0\x11node-17.exampl');
    await read(`06 58 02 00 00 02 ${text('n1')}`);
    expect(await block('06 59 00 02 01 00')).toBe('\0'.repeat(16));

    expect(await ask('06 59 80 02 00 00')).toBe('00 11');
    expect(await ask('06 59 00 08 00 00')).toBe('80');
    expect(await ask('06 59 00 02 11 00')).toBe('c9');
    expect(await ask('06 58 02 00 03 00')).toBe('cc');
  });
});

describe('the chassis', () => {
  test('passes each control on, and refuses those that need power', async () => {
    const { ask, rig } = await startBench();
    const state = await playState(rig);
    const host = rig.mapper.client(Host, HOST_PATH);

    for (const control of ['02', '03', '04']) expect(await ask(`00 02 ${control}`)).toBe('d5');
    expect(await ask('00 02 06')).toBe('cc');

    state.chassis.update({ CurrentPowerState: 'On' });
    const requests = { '01': 'On', '02': 'Reboot', '03': 'ForceWarmReboot', '05': 'Off' };
    for (const [control, transition] of Object.entries(requests)) {
      expect(await ask(`00 02 ${control}`)).toBe('00');
      expect(await host.get('RequestedHostTransition')).toBe(transition);
    }

    await ask('00 02 00');
    const chassis = rig.mapper.client(Chassis, CHASSIS_PATH);
    expect(await chassis.get('RequestedPowerTransition')).toBe('Off');
    await ask('06 02');
    expect(await rig.mapper.client(Bmc, BMC_PATH).get('RequestedBMCTransition')).toBe('Reboot');
  });

  test('is off only once it is off, and never for want of an answer', async () => {
    const { ask, rig } = await startBench([settings]);
    expect(await ask('00 01')).toBe('ff');

    const { chassis, host } = await playState(rig);
    chassis.update({ CurrentPowerState: 'TransitioningToOff' });
    expect(await ask('00 01')).toBe('00 01 00 00 00');

    chassis.update({ CurrentPowerState: 'Off' });
    host.update({ RestartCause: 'WatchdogTimer' });
    expect([await ask('00 06 02'), await ask('00 06 03')]).toEqual(['00 07', '00 07']);
    expect(await ask('00 01')).toBe('00 40 00 00 00');
    expect(await ask('00 07')).toBe('00 04 00');
    expect(await ask('00 00')).toBe('00 00 20 20 20 20 20');
  });

  test('identifies itself for 15 seconds, as long as asked, or for good', async () => {
    const { ask, read, rig, clock } = await startBench();
    await playState(rig);
    expect(await ask('00 04')).toBe('cb');

    await rig.peer('xyz.openbmc_project.LED.GroupManager', (bus) =>
      bus.add(IDENTIFY_GROUP_PATH, stored(LedGroup, { Asserted: false })),
    );
    const isLit = () => rig.mapper.client(LedGroup, IDENTIFY_GROUP_PATH).get('Asserted');
    const status = async () => (await read('00 01'))[2];

    await read('00 04');
    clock.advance(14_999);
    expect([await isLit(), await status()]).toEqual([true, 0x50]);
    clock.advance(1);
    await expect.poll(status).toBe(0x40);

    await read('00 04 05');
    await read('00 04 00 01');
    expect([await isLit(), await status(), clock.pending]).toEqual([true, 0x60, 0]);
    await read('00 04 00');
    expect(await isLit()).toBe(false);
  });
});

test("the host's reports reach its state, and read back as sensors", async () => {
  const { ask, rig } = await startBench();
  expect(await ask('04 2d 01')).toBe('00 00 60 00 80');

  await playState(rig);
  const stage = () => rig.mapper.client(BootProgress, HOST_PATH).get('BootProgress');
  const system = rig.mapper.client(OperatingSystem, HOST_PATH);

  expect(await ask('04 30 02 a9 00 04 00 00 00 00 07 00')).toBe('00');
  expect([await stage(), await ask('04 2d 02')]).toEqual(['PCIInit', '00 00 40 04 80']);

  expect(await ask('04 30 01 a9 00 40 00 00 00 00 00 00')).toBe('00');
  expect([await stage(), await system.get('OperatingSystemState')]).toEqual([
    'OSRunning',
    'BootComplete',
  ]);
  expect(await ask('04 2d 01')).toBe('00 00 40 40 80');

  // Writing no state at all says that the system has stopped.
  expect(await ask('04 30 01 10 00 00 00')).toBe('00');
  expect(await system.get('OperatingSystemState')).toBe('Inactive');

  expect(await ask('04 30 01 a9 00 00 01 00 00 00 00 00')).toBe('cc');
  expect(await ask('04 30 10 01 55')).toBe('80');
});
