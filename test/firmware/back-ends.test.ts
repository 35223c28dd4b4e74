// A board's own kind of storage, with no virtual board.

import { closeSync, constants, mkdirSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { defer, lacksRoot, tempDir, writeFiles } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import { archiveOf, imageOf, sh } from './support/archives.ts';
import { Bench } from './support/bench.ts';

const SLOT_BYTES = 1024 * 1024;
const SLOTS = 'slots: { a: /dev/flash/bmc-a, b: /dev/flash/bmc-b }';

/** A board running v1.0 from slot a, whose environment U-Boot's own tool has made. */
async function startBoard(layout, slotOn = (file) => file) {
  const folder = tempDir({ 'env.txt': 'bootcmd=run boot_slot\n' });
  sh(
    `truncate -s ${SLOT_BYTES} a b
     mkenvimage -r -p 0 -s 0x10000 -o copy env.txt
     cat copy copy > env`,
    folder,
  );
  const env = join(folder, 'env');
  const root = {
    'etc/os-release': 'VERSION_ID=v1.0\n',
    'etc/fw_env.config': `${env} 0x0 0x10000\n${env} 0x10000 0x10000\n`,
    'proc/cmdline': 'console=ttyS4 pilotlight.slot=a\n',
  };

  const board = { 'firmware.yaml': `bmc: { ${layout} }` };
  const bench = await Bench.start({ board, root, items: [], isVirtual: false });
  await bench.halt();
  mkdirSync(bench.onMachine('/dev/flash'), { recursive: true });
  symlinkSync(env, bench.onMachine('/dev/flash/bmc-env'));
  for (const slot of ['a', 'b']) {
    symlinkSync(slotOn(join(folder, slot)), bench.onMachine(`/dev/flash/bmc-${slot}`));
  }
  await bench.boot(['bmc']);

  const tool = (name, args = '') =>
    sh(`${name} -c ${bench.onMachine('/etc/fw_env.config')} ${args}`).toString();
  return { bench, folder, tool };
}

// The tools take a lock in /var/lock.
describe.skipIf(lacksRoot).each([
  ['through fw_setenv', SLOTS],
  ['written directly', `${SLOTS}, environment: /dev/flash/bmc-env`],
])('a U-Boot environment %s', (_how, layout) => {
  test('gets the switch and keeps its own variables', async () => {
    const { bench, tool } = await startBoard(layout);
    const id = await bench.install(archiveOf('v2 "beta" #1 $x=é'));

    expect(tool('fw_printenv').split('\n')).toEqual(
      expect.arrayContaining([
        'bootcmd=run boot_slot',
        'bmc_slot=b',
        'upgrade_available=1',
        'bootcount=0',
      ]),
    );

    // As the boot script does when it gives up.
    await bench.halt();
    tool('fw_setenv', 'bmc_slot a');
    await bench.boot(['bmc']);
    expect(await bench.state(id)).toBe('Failed');

    await bench.delete(id);
    expect(tool('fw_printenv')).not.toMatch(/bmc_image_b|bmc_trial|upgrade_available=1/);
  });

  test('that is blank is not written, and nor is the slot', async () => {
    const { bench, folder } = await startBoard(layout);
    writeFiles(folder, { env: Buffer.alloc(0x2_0000, 0xff) });

    expect(await bench.activate(await bench.add(archiveOf('v2')))).toBe('Failed');
    expect(readFileSync(join(folder, 'env')).equals(Buffer.alloc(0x2_0000, 0xff))).toBe(true);
    expect(bench.slot('bmc-b').equals(Buffer.alloc(SLOT_BYTES))).toBe(true);
  });
});

test.skipIf(lacksRoot)('a block device takes an image that fits, unless it is in use', async () => {
  const { bench, folder } = await startBoard(
    `${SLOTS}, environment: /dev/flash/bmc-env`,
    (file) => {
      const device = sh(`losetup --find --show ${file}`).toString().trim();
      defer(() => sh(`losetup --detach ${device}`));
      return device;
    },
  );

  const tooLarge = await bench.add(archiveOf('v2', 'BMC', imageOf('v2', SLOT_BYTES + 1)));
  expect(await bench.outcome(tooLarge)).toBe('Invalid');
  expect((await bench.failure(tooLarge)).Reason).toMatch(`room for ${SLOT_BYTES}`);

  // A mounted file system holds its device in this way.
  const image = imageOf('v3', 700_001);
  const id = await bench.add(archiveOf('v3', 'BMC', image));
  const holder = openSync(bench.onMachine('/dev/flash/bmc-b'), constants.O_EXCL);
  expect(await bench.activate(id).finally(() => closeSync(holder))).toBe('Failed');
  expect((await bench.failure(id)).Reason).toMatch(/EBUSY/);

  expect(await bench.activate(id)).toBe('Active');
  expect(readFileSync(join(folder, 'b')).subarray(0, image.length).equals(image)).toBe(true);
  expect(readFileSync(join(folder, 'a')).equals(Buffer.alloc(SLOT_BYTES))).toBe(true);
});
