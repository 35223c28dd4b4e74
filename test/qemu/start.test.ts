// How `up --host qemu` starts, refuses to start, and ends.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  binary,
  output,
  run,
  TestBmc,
  tempDir,
  withoutWaitNotices,
  writeFiles,
} from '@pilotlight/testing';
import { expect, test, vi } from 'vitest';
import { cli, quickBoard } from '../power/machine.ts';
import { MANAGER, SYSTEM } from '../redfish/support.ts';
import { PATIENCE, processesWith, QEMU, qemuOf, startGuest, TEST_LIMIT_MS } from './support.ts';

vi.setConfig({ testTimeout: TEST_LIMIT_MS });

const MIB = 1024 * 1024;

/** A qcow2 image of a gibibyte in which nothing has been written. */
function emptyQcow2(): Buffer {
  const cluster = 65_536;
  const image = Buffer.alloc(4 * cluster);
  image.write('QFI\xfb\0\0\0\x02', 'latin1');
  image.writeUInt32BE(Math.log2(cluster), 20);
  image.writeUInt32BE(1024 * MIB, 28); // size
  image.writeUInt32BE(2, 36); // entries in the L1 table
  image.writeUInt32BE(cluster, 44); // the L1 table
  image.writeUInt32BE(2 * cluster, 52); // the refcount table
  image.writeUInt32BE(1, 56); // its length
  image.writeUInt32BE(3 * cluster, 2 * cluster + 4); // its one block, which counts these four
  image.write('0001'.repeat(4), 3 * cluster, 'hex');
  return image;
}

async function described(bmc) {
  const read = async (path) => (await bmc.http('GET', SYSTEM + path)).body;
  const { ProcessorSummary, MemorySummary, Boot } = await read('');
  const { Members } = await read('/EthernetInterfaces?$expand=.');
  const { Devices } = await read('/SimpleStorage/1');

  return {
    sockets: ProcessorSummary.Count,
    threads: ProcessorSummary.LogicalProcessorCount,
    memoryGiB: MemorySummary.TotalSystemMemoryGiB,
    disks: Devices.flatMap((device) => device.CapacityBytes ?? []),
    macs: Members.flatMap((port) => port.MACAddress ?? []),
    bootMode: Boot.BootSourceOverrideMode,
  };
}

test.each([
  ['--qemu=qemu-system-nil', /Cannot find qemu-system-nil: install QEMU/],
  ['--qemu=/bin/true', /\/bin\/true is not a QEMU/],
  ['--disk=nil.img', /--disk: \/.*\/nil.img does not exist/],
  ['--cdrom=.', /--cdrom: \/.* is a folder/],
  ['--initrd=disk', /--initrd needs --kernel/],
  ['--kernel=disk', /QEMU: .*kernel/],
  ['--memory=lots', /--memory: "lots" is not a size/],
  ['--qemu-arg=-nil', /QEMU: -nil: invalid option/],
  ['--netdev=nil', /QEMU: .*nil/],
  ['--count=2 --disk=disk', /--disk: guests cannot share disk; put {slot} in its name/],
  ['--host=sim', /--accel needs --host qemu/],
])('%s is refused in one line', async (flags, message) => {
  const cwd = tempDir({ disk: 'neither a disk nor a kernel' });
  const args = ['up', '--state-dir=bmc', '--https-port=0', '--ipmi-port=0', ...QEMU];
  const { code, stderr } = await run(binary('pilotlight'), [...args, ...flags.split(' ')], { cwd });

  expect(withoutWaitNotices(stderr).trimEnd().split('\n')).toEqual([
    expect.stringMatching(message),
  ]);
  expect(code).toBe(1);
});

test('with no disk the firmware runs, and SIGKILL leaves no QEMU behind', async () => {
  const { bmc, screen } = await startGuest(['--netdev=none']);
  await cli(bmc, 'state poweron');
  await screen.next(/SeaBIOS.*No bootable device/s);
  expect(qemuOf(bmc)).toHaveLength(1);

  const { root } = bmc.site;
  await bmc.up.stop('SIGKILL');
  await expect.poll(() => processesWith(root)).toEqual([]);
});

test('the inventory follows board.yaml and the flags, outlasts a factory reset, and is given back', async () => {
  const stateDir = tempDir();
  const section = `
qemu:
  memory: 2G
  uefi: true
  disks: [system.qcow2, a.img, b.img]
  args: [-smp, "8,sockets=2,cores=2,threads=2", -device, "e1000,mac=52:54:00:00:00:99"]
`;
  const board = quickBoard((yaml) => yaml + section);
  const images = {
    'system.qcow2': emptyQcow2(),
    'a.img': Buffer.alloc(MIB),
    'b.img': Buffer.alloc(512),
  };
  writeFiles(board[1], images);
  const guest = {
    sockets: 2,
    threads: 8,
    memoryGiB: 0.5,
    disks: [1024 * MIB, MIB, 512],
    macs: ['52:54:00:50:00:00', '52:54:00:00:00:99'],
    bootMode: 'UEFI',
  };

  const first = await TestBmc.start({ stateDir, args: [...board, ...QEMU, '--memory=512'] });
  expect(await described(first)).toEqual(guest);
  await first.up.stop();

  const second = await TestBmc.start({ stateDir, args: QEMU });
  const bare = {
    sockets: 1,
    threads: 1,
    memoryGiB: 1,
    disks: [],
    macs: [guest.macs[0]],
    bootMode: 'Legacy',
  };
  expect(await described(second)).toEqual(bare);
  const slot = '/xyz/openbmc_project/inventory/system/chassis/motherboard/dimm1';
  expect((await second.http('GET', slot)).body.data).toMatchObject({
    Present: 0,
    Model: '',
    MemorySizeInKB: 0,
  });

  await second.http('POST', `${MANAGER}/Actions/Manager.ResetToDefaults`, {
    ResetType: 'ResetAll',
  });
  await second.up.until(() => second.up.stderr.includes('The BMC is back'));
  expect(await described(second)).toEqual(bare);
  await second.up.stop();

  const simulated = await TestBmc.start({ stateDir });
  expect(await described(simulated)).toMatchObject({ sockets: 2, threads: 64, memoryGiB: 256 });
});

test('a QEMU that cannot start is a failed power-on, which keeps the override', async () => {
  const disk = join(tempDir({ disk: Buffer.alloc(MIB) }), 'disk');
  const board = quickBoard((yaml) =>
    yaml.replace('pulseMs:', 'powerGoodTimeoutMs: 1000\n  pulseMs:'),
  );
  const bmc = await TestBmc.start({ args: [...board, ...QEMU, `--disk=${disk}`] });
  await output(bmc.ipmitool('-N', '30', 'chassis', 'bootdev', 'pxe'));
  rmSync(disk);

  expect((await bmc.cli('state', 'poweron', '--wait')).code).toBe(1);
  await expect
    .poll(() => bmc.up.stderr, PATIENCE)
    .toMatch(/Cannot turn the host on: QEMU: .*No such file/);
  expect((await bmc.http('GET', SYSTEM)).body).toMatchObject({
    PowerState: 'Off',
    Boot: { BootSourceOverrideEnabled: 'Once' },
  });
});

test('each guest of a rack has its own disk and address', async () => {
  const disks = tempDir({ 'node0.img': Buffer.alloc(MIB), 'node1.img': Buffer.alloc(2 * MIB) });
  const bmc = await TestBmc.start({
    args: [...QEMU, '--count=2', `--disk=${disks}/node{slot}.img`],
  });
  const show = (part) =>
    output(
      run(binary('pilotlight'), ['inventory', 'show', part, `--state-dir=${bmc.stateDir}/rack/1`]),
    );

  expect(await described(bmc)).toMatchObject({ disks: [MIB], macs: ['52:54:00:50:00:00'] });
  expect(await show('drive0')).toContain(String(2 * MIB));
  expect(await show('port0')).toContain('52:54:00:50:01:00');
});
