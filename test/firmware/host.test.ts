import { FactoryReset } from '@pilotlight/interfaces/common';
import {
  APPLY_TIME_PATH,
  ApplyTime,
  GARD_PATH,
  HOST_UPDATER_SERVICE,
  SOFTWARE_PATH,
} from '@pilotlight/interfaces/software';
import { HOST_PATH, Host } from '@pilotlight/interfaces/state';
import { expect, test } from 'vitest';
import { archiveOf, imageOf } from './support/archives.ts';
import { Bench } from './support/bench.ts';
import { erased, GUARD, NVRAM, usedPnor } from './support/pnor.ts';

const reset = ({ machine }, path) =>
  machine.bus.client(FactoryReset, HOST_UPDATER_SERVICE, path).call('Reset');

test('a host that is off has its new version at once', async () => {
  const bench = await Bench.start();
  await bench.install(archiveOf('v2', 'Host'));

  expect(await bench.listed('bios/functional')).toEqual(['v2']);
  expect(await bench.listed('functional')).toEqual(['v1.0', 'v2']);
  expect(await bench.listed('bmc/active')).toEqual(['v1.0']);
});

test('a host that is on keeps its slot until its power goes off, across a BMC reboot too', async () => {
  const bench = await Bench.start();
  const inUse = bench.slot('host-a');
  bench.chassis.update({ CurrentPowerState: 'On' });

  await bench.install(archiveOf('v2', 'Host'));
  await bench.reboot();
  await bench.install(archiveOf('v3', 'Host'));
  expect(await bench.listed('bios/functional')).toEqual(['v1.0']);
  expect(bench.slot('host-a').equals(inUse)).toBe(true);

  bench.chassis.update({ CurrentPowerState: 'Off' });
  await expect.poll(() => bench.listed('bios/functional')).toEqual(['v3']);
  expect(bench.slot('host-b')).toEqual(imageOf('v3'));
});

test('Immediate reboots a host that is on, and leaves one that is off alone', async () => {
  const bench = await Bench.start();
  const asked = [];
  await bench.machine.peer('xyz.openbmc_project.State.Host', (bus) =>
    bus.serve(HOST_PATH, Host, {
      values: { RequestedHostTransition: 'Off' },
      setters: { RequestedHostTransition: (transition) => asked.push(transition) },
    }),
  );
  await bench.machine.mapper
    .client(ApplyTime, APPLY_TIME_PATH)
    .set('RequestedApplyTime', 'Immediate');

  await bench.install(archiveOf('v2', 'Host'));
  await bench.reboot();
  expect(asked).toEqual([]);

  bench.chassis.update({ CurrentPowerState: 'On' });
  await bench.install(archiveOf('v3', 'Host'));
  await expect.poll(() => asked).toEqual(['Reboot']);
  expect(bench.bmc.get('RequestedBMCTransition')).toBe('None');
});

test('clearing GARD erases that partition of both slots, and a factory reset all settings', async () => {
  const bench = await Bench.start();
  await bench.install(archiveOf('v2', 'Host', usedPnor()));
  await bench.install(archiveOf('v3', 'Host', usedPnor()));
  const bothAre = (image) => ['host-a', 'host-b'].map((slot) => bench.slot(slot).equals(image));

  await reset(bench, GARD_PATH);
  expect(bothAre(erased(GUARD))).toEqual([true, true]);
  await reset(bench, SOFTWARE_PATH);
  expect(bothAre(erased(GUARD, NVRAM))).toEqual([true, true]);
});

test('neither claims success on an image without partitions', async () => {
  const bench = await Bench.start();
  await bench.install(archiveOf('v2', 'Host'));

  await expect(reset(bench, GARD_PATH)).rejects.toThrow(/has no GUARD partition/);
  await expect(reset(bench, SOFTWARE_PATH)).rejects.toThrow();
  expect(bench.slot('host-b')).toEqual(imageOf('v2'));
});
