import { writeFileSync } from 'node:fs';
import { ObjectManager, Properties } from '@pilotlight/bus';
import { Delete, DeleteAll } from '@pilotlight/interfaces/common';
import {
  Activation,
  APPLY_TIME_PATH,
  ApplyTime,
  BMC_UPDATER_SERVICE,
  RedundancyPriority,
  SOFTWARE_PATH,
  versionPath,
} from '@pilotlight/interfaces/software';
import {
  REBOOT_TARGET,
  SYSTEMD_PATH,
  SYSTEMD_SERVICE,
  SystemdManager,
} from '@pilotlight/interfaces/systemd';
import { tempDir } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import { archiveOf, idOf, imageOf, manifestOf, tarOf } from './support/archives.ts';
import { Bench, LAYOUT } from './support/bench.ts';

const FACTORY = idOf('v1.0');

/** What the BMC updater signals about one version, in short. */
async function story({ machine: { bus } }, id) {
  const told = [];
  const progress = [];
  const note = (sign, names) =>
    told.push(
      ...names
        .filter((name) => /Progress|Blocks|Priority/.test(name))
        .map((name) => sign + name.split('.').at(-1)),
    );
  const noteValues = ({ Activation, Progress } = {}) => {
    if (Activation) told.push(Activation.value.split('.').at(-1));
    if (Progress) progress.push(Progress.value);
  };

  await bus.on(ObjectManager, 'InterfacesAdded', {}, ({ path, interfaces }) => {
    if (path !== versionPath(id)) return;
    note('+', Object.keys(interfaces));
    noteValues(interfaces[Activation.name]);
  });
  await bus.on(ObjectManager, 'InterfacesRemoved', {}, ({ path, interfaces }) => {
    if (path === versionPath(id)) note('-', interfaces);
  });
  await bus.on(Properties, 'PropertiesChanged', { path: versionPath(id) }, ({ changed }) =>
    noteValues(changed),
  );
  return { told, progress };
}

describe('an activation', () => {
  test('goes through its states, with progress and the block only meanwhile', async () => {
    const bench = await Bench.start();
    const { told, progress } = await story(bench, idOf('v2'));
    const [before, image] = [bench.slot('bmc-a'), imageOf('v2', 1_000_000)];

    await bench.install(archiveOf('v2', 'BMC', image));

    expect(told).toEqual([
      'NotReady',
      'Ready',
      '+ActivationProgress',
      '+ActivationBlocksTransition',
      'Activating',
      '-ActivationProgress',
      '-ActivationBlocksTransition',
      '+RedundancyPriority',
      'Active',
    ]);
    expect(progress.length).toBeGreaterThan(5);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(100);
    expect(bench.slot('bmc-b').equals(image)).toBe(true);
    expect(bench.slot('bmc-a')).toEqual(before);
    expect(bench.staged()).toEqual([]);
  });

  test('replaces the version that is not running, which only a reboot changes', async () => {
    const bench = await Bench.start();
    await bench.install(archiveOf('v2'));
    const id = await bench.install(archiveOf('v3'));
    expect(await bench.listed('bmc/active')).toEqual(['v1.0', 'v3']);
    expect(await bench.listed('bmc/functional')).toEqual(['v1.0']);
    expect([await bench.priority(id), await bench.priority(FACTORY)]).toEqual([0, 1]);

    await bench.reboot();
    expect(await bench.listed('bmc/functional')).toEqual(['v3']);
    expect(await bench.listed('bmc/updateable')).toEqual(['v3']);

    await bench.install(archiveOf('v4'));
    expect(await bench.listed('bmc/active')).toEqual(['v3', 'v4']);
    expect(bench.slot('bmc-a')).toEqual(imageOf('v4'));
  });

  test('may be asked for before the image has been checked', async () => {
    const bench = await Bench.start();
    const id = await bench.add(archiveOf('v2', 'BMC', imageOf('v2', 5_000_000)));
    await bench.request(id);
    await expect.poll(() => bench.state(id)).toBe('Active');
  });

  test('puts separate parts at their offsets, and wants all of them to be there and fit', async () => {
    const layout = `${LAYOUT}  parts: { image-u-boot: 0, image-kernel: 0x10 }\n`;
    const bench = await Bench.start({ board: { 'firmware.yaml': layout } });
    const pack = (files) => tarOf(tempDir({ MANIFEST: manifestOf('v2'), ...files }));

    for (const [files, reason] of [
      [{ 'image-u-boot': 'boot' }, /no image-bmc, nor image-kernel/],
      [{ 'image-u-boot': 'x'.repeat(17), 'image-kernel': 'linux' }, /17 bytes.*room for 16/],
      [{ 'image-bmc': '' }, /image-bmc is empty/],
    ]) {
      const id = await bench.add(pack(files));
      expect(await bench.outcome(id)).toBe('Invalid');
      await expect(bench.request(id)).rejects.toThrow(reason);
    }

    await bench.install(pack({ 'image-u-boot': 'boot', 'image-kernel': 'linux' }));
    expect(bench.slot('bmc-b').toString()).toBe(`${'boot'.padEnd(16, '\0')}linux`);
  });

  test('ends with a reboot only if the apply time is Immediate, which is remembered', async () => {
    const bench = await Bench.start();
    const applyTime = bench.machine.mapper.client(ApplyTime, APPLY_TIME_PATH);
    await bench.install(archiveOf('v2'));
    await applyTime.set('RequestedApplyTime', 'Immediate');
    await expect(applyTime.set('RequestedApplyTime', 'OnActivationRequest')).rejects.toThrow();
    await bench.reboot();
    expect(bench.bmc.get('RequestedBMCTransition')).toBe('None');

    await bench.install(archiveOf('v3'));
    await expect.poll(() => bench.bmc.get('RequestedBMCTransition')).toBe('Reboot');
  });

  test('is refused when nothing says which slot is running', async () => {
    const bench = await Bench.start();
    await bench.halt();
    writeFileSync(bench.onMachine('/proc/cmdline'), 'console=ttyS4\n');
    await bench.boot();

    const id = await bench.add(archiveOf('v2'));
    expect(await bench.outcome(id)).toBe('Invalid');
    expect((await bench.failure(id)).Reason).toMatch(/no pilotlight.slot/);
    expect(await bench.listed('bmc/functional')).toEqual(['v1.0']);
    expect(await bench.listed('bmc/updateable')).toEqual([]);
  });
});

describe('installed versions', () => {
  test('have unique priorities, and the lowest boots', async () => {
    const bench = await Bench.start();
    const id = await bench.install(archiveOf('v2'));
    const set = async (which, priority) => {
      await bench.at(which, RedundancyPriority).set('Priority', priority);
      return [await bench.priority(FACTORY), await bench.priority(id)];
    };

    expect(await set(FACTORY, 0)).toEqual([0, 1]);
    await bench.reboot();
    expect(await bench.listed('bmc/functional')).toEqual(['v1.0']);

    expect(await set(FACTORY, 255)).toEqual([255, 1]);
    expect(await set(id, 255)).toEqual([254, 255]);
    expect(await set(id, 0)).toEqual([254, 0]);
    await bench.reboot();
    expect(await bench.listed('bmc/functional')).toEqual(['v2']);
  });

  test('can be deleted, but for the running one, which then boots again', async () => {
    const bench = await Bench.start();
    await bench.delete(await bench.install(archiveOf('v2')));
    expect(await bench.owners(idOf('v2'))).toEqual([]);
    const running = bench.machine.bus.client(Delete, BMC_UPDATER_SERVICE, versionPath(FACTORY));
    await expect(running.call('Delete')).rejects.toThrow();

    await bench.install(archiveOf('v3'));
    await bench.add(archiveOf('v4'));
    await bench.machine.bus.client(DeleteAll, BMC_UPDATER_SERVICE, SOFTWARE_PATH).call('DeleteAll');
    expect(bench.staged()).toEqual([]);

    await bench.reboot();
    expect(await bench.listed('bmc/active')).toEqual(['v1.0']);
    expect(await bench.priority(FACTORY)).toBe(0);
  });
});

describe('a new BMC version', () => {
  async function expectRolledBack(bench, id) {
    expect(await bench.listed('bmc/functional')).toEqual(['v1.0']);
    expect(await bench.listed('bmc/active')).toEqual(['v1.0']);
    expect(await bench.priority(FACTORY)).toBe(0);
    expect(await bench.state(id)).toBe('Failed');
    expect((await bench.failure(id)).Cause).toMatch(/RolledBack$/);
    await expect.poll(() => bench.events).toMatchObject([{ name: 'RolledBack', VERSION: 'v2' }]);
  }

  test('that does not boot is rolled back, and a mended copy can follow', async () => {
    const bench = await Bench.start();
    const id = await bench.install(archiveOf('v2', 'BMC', Buffer.from('PILOTLIGHT-HANG')));
    await bench.reboot();
    await expectRolledBack(bench, id);
    await expect(bench.request(id)).rejects.toThrow(/upload it again/);

    await bench.install(archiveOf('v2'));
    await bench.reboot();
    expect(await bench.listed('bmc/functional')).toEqual(['v2']);
  });

  test('that boots but never gets Ready is rolled back', async () => {
    const layout = `${LAYOUT}  readyTimeoutSeconds: 0.05\n`;
    const bench = await Bench.start({ board: { 'firmware.yaml': layout } });
    const started = [];
    await bench.machine.peer(SYSTEMD_SERVICE, (bus) =>
      bus.serve(SYSTEMD_PATH, SystemdManager, {
        methods: { StartUnit: ({ name }) => `/job/${started.push(name)}` },
      }),
    );

    const id = await bench.install(archiveOf('v2'));
    bench.bmc.update({ CurrentBMCState: 'NotReady' });
    await bench.reboot();
    await expect.poll(() => started).toEqual([REBOOT_TARGET]);

    await bench.reboot();
    await expectRolledBack(bench, id);
  });

  test('keeps its way back until it is Ready, and then stays', async () => {
    const bench = await Bench.start();
    await bench.install(archiveOf('v2'));
    bench.bmc.update({ CurrentBMCState: 'NotReady' });
    await bench.reboot();
    await expect(bench.delete(FACTORY)).rejects.toThrow(/kept until the new version/);
    expect(await bench.activate(await bench.add(archiveOf('v3')))).toBe('Failed');

    bench.bmc.update({ CurrentBMCState: 'Ready' });
    for (let boots = 0; boots < 4; boots++) await bench.reboot(['bmc']);
    expect(await bench.listed('bmc/functional')).toEqual(['v2']);
  });
});
