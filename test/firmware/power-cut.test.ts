import { readFileSync } from 'node:fs';
import { decodeRecord } from '@pilotlight/firmware/boot-record';
import { StoredEnvironment } from '@pilotlight/firmware/environment';
import { BMC_UPDATER_SERVICE } from '@pilotlight/interfaces/software';
import itemUpdater from '@pilotlight/item-updater';
import { Background, binary, waitUntil } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { archiveOf, imageOf } from './support/archives.ts';
import { Bench } from './support/bench.ts';
import { flashFaults } from './support/faults.ts';

/** Three writes' worth. */
const IMAGE_BYTES = 600_000;

/** All that an activation does to the flash. */
const STEPS = [
  ...['write environment', 'sync environment', 'erase slot'],
  ...['write slot', 'write slot', 'write slot', 'sync slot'],
  ...['read slot', 'read slot', 'read slot'],
  ...['write environment', 'sync environment'],
];

const share = fc.integer({ min: 1, max: 9999 }).map((parts) => parts / 10_000);
const inTheWrite = fc.record({ killAt: fc.integer({ min: 3, max: 5 }), keep: share });

const CUTS = [
  ...STEPS.map((_, killAt) => ({ killAt, keep: 0 })),
  // An environment's text is in its first few hundred bytes.
  ...[0, 10].map((killAt) => ({ killAt, keep: 0.002 })),
  ...fc.sample(inTheWrite, 5),
];

test('killed at any step, the updater leaves a verified image to boot, and can try again', {
  timeout: 600_000,
}, async () => {
  const bench = await Bench.start({ items: ['bmc'] });
  const { site, bus } = bench.machine;
  const faults = flashFaults();
  const imageFor = (version) => imageOf(version, IMAGE_BYTES);
  const environment = new StoredEnvironment(bench.onMachine('/dev/flash/bmc-env'), 0x1_0000, false);
  const untilGone = () =>
    waitUntil(() => !bus.names.ownerOf(BMC_UPDATER_SERVICE), 'its name to go');

  /** The version that would boot. Every slot that the record speaks for must be whole. */
  async function bootable() {
    const { labels, primary } = decodeRecord('bmc', await environment.read());
    for (const [slot, label] of Object.entries(labels)) {
      if (label) expect(bench.slot(`bmc-${slot}`).equals(imageFor(label.version))).toBe(true);
    }
    return labels[primary].version;
  }

  async function activateAndDie(id, cut) {
    faults.set(cut);
    const env = {
      ...faults.env,
      DBUS_SYSTEM_BUS_ADDRESS: site.busAddress,
      PILOTLIGHT_BOARD: site.boardDir,
      PILOTLIGHT_ROOT: site.root,
    };
    const args = ['serve', '--state-dir', site.stateDir];
    const updater = new Background(binary('pilotlight-item-updater'), args, { env });

    expect(await bench.outcome(id)).toBe('Ready');
    await bench.request(id).catch(() => 'It may die before it answers');
    expect((await updater.ended).stderr).toContain(`Killed at: ${STEPS[cut.killAt]}`);
  }

  // From here on both slots are always full, so that every activation has something to destroy.
  for (const version of ['first', 'second']) {
    await bench.install(archiveOf(version, 'BMC', imageFor(version)));
    await bench.reboot(['bmc']);
  }

  let running = 'second';
  for (const [round, cut] of CUTS.entries()) {
    const version = `v2.${round}`;
    await bench.services.pop().stop();
    await untilGone();
    const id = await bench.add(archiveOf(version, 'BMC', imageFor(version)));

    await activateAndDie(id, cut);
    await untilGone();
    const hasSwitched = cut.killAt === STEPS.length - 1;
    expect(await bootable(), JSON.stringify(cut)).toBe(hasSwitched ? version : running);

    bench.services.push(await bench.machine.run(itemUpdater));
    expect(await bench.outcome(id)).toBe(hasSwitched ? 'Active' : 'Ready');
    expect(await bench.activate(id)).toBe('Active');
    await expect.poll(() => bench.staged()).toEqual([]);

    await bench.reboot(['bmc']);
    expect(await bootable()).toBe(version);
    expect(readFileSync(bench.onMachine('/etc/os-release'), 'utf8')).toContain(`"${version}"`);
    running = version;
  }
});
