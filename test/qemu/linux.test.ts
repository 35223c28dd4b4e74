// Debian's kernel as the guest, with its own IPMI drivers. A boot is dear, so the tests follow one
// another through the life of one machine.

import { join } from 'node:path';
import { buildGuestImage } from '@pilotlight/guest-image';
import { Background, tempDir } from '@pilotlight/testing';
import { beforeAll, expect, test, vi } from 'vitest';
import { withoutCursorMoves } from '../../packages/virtual-board/src/qemu/serial.ts';
import { cli, events, ipmi, truth, untilHostIs } from '../power/machine.ts';
import { SYSTEM } from '../redfish/support.ts';
import {
  bootableIso,
  bootSector,
  PATIENCE,
  qemuOf,
  startGuest,
  TEST_LIMIT_MS,
  untilOff,
} from './support.ts';

vi.setConfig({ testTimeout: TEST_LIMIT_MS, hookTimeout: TEST_LIMIT_MS });

const INIT = `
modprobe -a button evdev
acpid
until ls -l /proc/$(pidof acpid)/fd | grep -q /dev/input; do sleep 0.1; done
echo Linux is ready
while true; do PS1='guest# ' setsid cttyhack sh; done
`;

const READY = /Linux is ready.*guest# /s;

let bmc;
let screen;

beforeAll(async () => {
  const { kernel, initrd } = await buildGuestImage({
    name: 'qemu-host-test',
    init: INIT,
    packages: ['ipmitool'],
    programs: ['ipmitool'],
    modules: [
      ...['ipmi_si', 'ipmi_devintf', 'ipmi_watchdog', 'button', 'evdev', 'pvpanic-mmio'],
      ...['virtio_pci', 'virtio_blk', 'virtio_net', 'ahci', 'sr_mod', 'isofs'],
    ],
    files: {
      'etc/acpi/PWRF/00000080': {
        content: '#!/bin/sh\necho Shutting down > /dev/console\npoweroff -f\n',
        executable: true,
      },
    },
  });
  const disk = join(tempDir({ disk: bootSector('disk', 2 * 1024 * 1024) }), 'disk');

  ({ bmc, screen } = await startGuest([
    '--memory=256M',
    `--disk=${disk}`,
    `--kernel=${kernel.vmlinux}`,
    `--initrd=${initrd}`,
    // A starved guest fails the kernel's check of its timer, and the self-tests only take time.
    '--append=console=ttyS0 quiet no_timer_check cryptomgr.notests',
  ]));
});

const system = async () => (await bmc.http('GET', SYSTEM)).body;
const loadIpmi = () => screen.shell('modprobe -a ipmi_si ipmi_devintf');

async function powerOn() {
  await ipmi(bmc, 'chassis power on');
  await screen.next(READY);
}

test('Serial over LAN shows SeaBIOS, and then a shell that takes input', async () => {
  const sol = new Background('ipmitool', [...bmc.ipmitoolArgs, '-N', '30', 'sol', 'activate']);
  // ipmitool's own greeting waits in its buffer, so the BMC is asked whether the payload is active.
  await expect.poll(() => ipmi(bmc, 'raw 6 0x4a 1'), PATIENCE).toBe(' 01 01 00\n');

  await powerOn();
  await expect
    .poll(() => withoutCursorMoves(sol.stdout), PATIENCE)
    .toMatch(/SeaBIOS \(version.*guest# /s);

  sol.child.stdin.write('echo $((6 * 7)) on $(uname)\r');
  await expect.poll(() => sol.stdout, PATIENCE).toContain('42 on Linux');
  await sol.stop();
});

test("the guest's ipmi_si and ipmitool read the BMC, its sensors and the boot override", async () => {
  await loadIpmi();
  const identity = (text) => text.match(/^(Device ID|Firmware Revision|IPMI Version) .*/gm);
  const inside = identity(await screen.shell('ipmitool mc info'));
  expect(inside).toHaveLength(3);
  expect(inside).toEqual(identity(await ipmi(bmc, 'mc info')));

  await cli(bmc, 'sim set-sensor ambient 31');
  const temperatures = () => screen.shell('ipmitool sdr type Temperature');
  await expect.poll(temperatures, PATIENCE).toMatch(/ambient .* 31 degrees C/i);

  await ipmi(bmc, 'chassis bootdev pxe options=persistent');
  expect(await screen.shell('ipmitool chassis bootparam get 5')).toMatch(
    /all future boots.*Force PXE/s,
  );
  await screen.shell('ipmitool chassis bootdev none');
  expect((await system()).Boot.BootSourceOverrideTarget).toBe('None');
});

test('a SEL entry that the guest adds shows in REST', async () => {
  const entries = async () =>
    Object.values((await bmc.http('GET', '/xyz/openbmc_project/logging/enumerate')).body.data);
  const oemRecord = '0 0 0xe0 0xca 0xfe 0xf0 0x0d 5 6 7 8 9 10 11 12 13';
  expect(JSON.stringify(await entries())).not.toMatch(/cafef00d/i);

  await screen.shell(`ipmitool raw 0x0a 0x44 ${oemRecord}`);
  expect(JSON.stringify(await entries())).toMatch(/cafef00d/i);
});

test('the inventory has what the guest sees', async () => {
  await screen.shell('modprobe -a virtio_pci virtio_blk virtio_net');
  const inside = async (command) => (await screen.shell(command)).trim();
  const outside = async (path) => (await bmc.http('GET', `${SYSTEM}/${path}`)).body;
  const { UUID, ProcessorSummary } = await system();

  expect(await inside('cat /sys/class/dmi/id/product_uuid')).toBe(UUID);
  expect(await inside('nproc')).toBe(String(ProcessorSummary.LogicalProcessorCount));
  expect(await inside('grep "model name" /proc/cpuinfo')).toContain(
    `: ${(await outside('Processors/cpu0')).Model}`,
  );
  expect(await inside('blockdev --getsize64 /dev/vda')).toBe(
    String((await outside('Storage/1/Drives/drive0')).CapacityBytes),
  );

  const [port] = (await outside('EthernetInterfaces?$expand=.')).Members;
  expect(await inside('cat /sys/class/net/eth0/address')).toBe(port.MACAddress);
});

test('the running guest reads inserted media, and loses them at an eject', async () => {
  await screen.shell('modprobe -a ahci sr_mod isofs');
  await cli(bmc, `virtual-media insert ${await bootableIso('tools')}`);
  const read = () => screen.shell('mount -r /dev/sr0 /mnt; cat /mnt/name.txt');
  await expect.poll(read, PATIENCE).toBe('tools\n');

  await cli(bmc, 'virtual-media eject');
  expect(await screen.shell('umount /mnt; head -c 1 /dev/sr0')).toContain('No medium found');
});

test('an NMI reaches the kernel', async () => {
  await ipmi(bmc, 'chassis power diag');
  expect(await screen.next(/NMI received.*\r/)).toContain('unknown reason');
});

test('a reboot of the BMC leaves the guest running, and in-band IPMI comes back', async () => {
  const before = qemuOf(bmc);
  await screen.shell('remembered=yes');
  await ipmi(bmc, 'mc reset cold');
  await bmc.up.until(() => bmc.up.stderr.includes('The BMC is back'));

  expect(qemuOf(bmc)).toEqual(before);
  expect(await system()).toMatchObject({ PowerState: 'On', ProcessorSummary: { Count: 1 } });
  expect(await screen.shell('echo $remembered')).toBe('yes\n');
  await expect.poll(() => screen.shell('ipmitool power status'), PATIENCE).toContain('Power is on');
});

test('ipmi_watchdog expires, and the guest is reset', async () => {
  await screen.type('modprobe ipmi_watchdog timeout=2 action=reset; echo > /dev/watchdog\n');

  expect(await screen.next(READY)).toContain('SeaBIOS');
  expect(await screen.shell('echo "[$remembered]"')).toBe('[]\n');
  expect(await truth(bmc).get('Boots')).toBe(2);
  expect((await events(bmc)).join()).toMatch(/watchdog|timeout/i);
});

test("the guest's own reboot follows the override, which takes the kernel away", async () => {
  await loadIpmi();
  await screen.type('ipmitool chassis bootdev disk; reboot -f\n');
  await screen.next(/Booted disk/);
  expect(await truth(bmc).getAll()).toMatchObject({ Powered: true, Boots: 3, BootedFrom: 'disk' });

  await ipmi(bmc, 'chassis power reset');
  await screen.next(READY);
});

test('soft off lets the guest shut down, and a graceful restart brings it back', async () => {
  await loadIpmi();
  await cli(bmc, 'state warmreboot');
  await screen.next(/Shutting down/);
  await screen.next(READY);
  await untilHostIs(bmc, 'Running');

  await ipmi(bmc, 'chassis power soft');
  await screen.next(/Shutting down/);
  await untilOff(bmc);
  expect(await events(bmc)).not.toContain('SoftOffTimeout');
});

test.each([
  ['shuts itself down', 'poweroff -f', /Power down/],
  ['crashes', 'modprobe pvpanic-mmio; echo c > /proc/sysrq-trigger', /Kernel panic/],
])('a guest that %s is off', async (_, command, lastWords) => {
  await powerOn();
  await screen.type(`${command}\n`);
  await screen.next(lastWords);
  await untilOff(bmc);

  expect(await ipmi(bmc, 'chassis power status')).toBe('Chassis Power is off\n');
  expect(qemuOf(bmc)).toEqual([]);
});
