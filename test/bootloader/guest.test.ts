// The loader in a QEMU guest, behind the BMC, seen over Serial over LAN. A boot is slow, so these
// tests are one machine's story and run in order. A screen arrives a piece at a time, so each wait
// is for the last of the text that is then looked at.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { HOST_PATH, OperatingSystem } from '@pilotlight/interfaces/state';
import { defer, output, TestBmc, tempDir } from '@pilotlight/testing';
import { Tmux } from '@pilotlight/testing/tmux';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { pluginArchive } from '../../packages/bootloader/test/plugin-archive.ts';
import { grubenv } from '../../packages/bootloader/test/scanning.ts';
import { cli, ipmi, untilHostIs } from '../power/machine.ts';
import { patientBoard } from '../qemu/support.ts';
import { echoKernel, ext4, iso, logicalVolume, partitioned, readFromDisk } from './media.ts';

const WAIT_MS = 600_000;
vi.setConfig({ testTimeout: 2 * WAIT_MS, hookTimeout: WAIT_MS });

const AT_POWER_ON = /^(?=.*\[Disk: vda1)(?=.*\[Disk: vg-boot--lv)(?=.*\[Network: eth0)/s;

/** A GRUB whose default is its second entry, and which asks to save what it has booted. */
const grubFiles = (name) => ({
  'grub/grub.cfg': `load_env
    set default="$saved_entry"
    menuentry Old { linux /missing; }
    menuentry 'Linux on ${name}' --id new {
      booted=yes; save_env booted
      linux /vmlinuz root=${name}
      initrd /initrd
    }`,
  'grub/grubenv': grubenv('saved_entry=new'),
  vmlinuz: echoKernel(name),
  initrd: 'initrd',
});

// The plugin has no shell of its own, so it runs only if it is given /proc.
const PLUGIN = pluginArchive({
  'bin/sh': { linkTo: '/proc/1/exe' },
  'usr/bin/raid-setup': { content: '#!/bin/sh\necho "In my root:" /usr/bin/*', executable: true },
});

let bmc: TestBmc;
let sol: Tmux;
let folder: string;
let pristine: string[];

const file = (name) => join(folder, name);
const checksums = () =>
  ['disk', 'lvm'].map((name) =>
    createHash('sha256')
      .update(readFileSync(file(name)))
      .digest('hex'),
  );
const osState = () => bmc.mapper.client(OperatingSystem, HOST_PATH).get('OperatingSystemState');
const shows = (wanted) => sol.shows(wanted, WAIT_MS);

async function press(keys, wanted) {
  await sol.press(...keys);
  return shows(wanted);
}

/** Runs a command in the loader's shell, and returns the screen once it has succeeded. */
async function shell(command) {
  const mark = `done-${performance.now().toFixed()}`;
  const screen = await press(
    [`clear; ${command}; echo ${mark} $?`, 'Enter'],
    RegExp(`${mark} \\d`),
  );
  expect(screen).toContain(`${mark} 0`);
  return screen;
}

async function restart() {
  await ipmi(bmc, 'chassis power off');
  await untilHostIs(bmc, 'Off');
  expect(await osState()).toBe('Inactive');
  await ipmi(bmc, 'chassis power on');
}

/** What the kernel that the countdown ends in says. No key is pressed. */
async function autoboot() {
  await restart();
  await expect.poll(osState, { timeout: WAIT_MS, interval: 200 }).toBe('BootComplete');
  const screen = await shows(/Kernel \w+: root=(disk|lvm|network)/);
  // The menu is still there, and shows that the winner had rivals.
  expect(screen).toMatch(AT_POWER_ON);
  return /Kernel .*/.exec(screen)[0];
}

beforeAll(async () => {
  folder = tempDir({
    disk: partitioned(await ext4(grubFiles('disk'), 8, 'boot')),
    lvm: logicalVolume('vg', 'boot-lv', await ext4(grubFiles('lvm'), 8, 'volume')),
    usb: await ext4({ 'kboot.conf': 'Stick=/vmlinuz' }, 8, 'stick'),
    cd: await iso(
      { 'isolinux/isolinux.cfg': 'label Live\nkernel /k', 'raid.pb-plugin': PLUGIN },
      'LIVE',
    ),
    'tftp/pxelinux.cfg/default': 'default net\nlabel net\nkernel os/vmlinuz\nappend root=network',
    'tftp/os/vmlinuz': echoKernel('network'),
  });
  pristine = checksums();

  const qemuArgs = [
    // The guest's clock counts instructions, so a busy machine cannot cut its countdown short.
    ...['-icount', 'shift=0'],
    ...['-device', 'qemu-xhci', '-monitor', `unix:${file('monitor')},server=on,wait=off`],
  ];
  bmc = await TestBmc.start({
    args: [
      ...patientBoard(),
      ...['--host=qemu', '--bootloader', '--accel=tcg', '--memory=512'],
      ...[`--disk=${file('disk')}`, `--disk=${file('lvm')}`],
      `--netdev=user,restrict=on,tftp=${file('tftp')},bootfile=pxelinux.0`,
      '--append=petitboot,timeout=4 petitboot,bootdevs="name:vda1 any"',
      ...qemuArgs.map((arg) => `--qemu-arg=${arg}`),
    ],
  });
  sol = await Tmux.start('ipmitool', ...bmc.ipmitoolArgs, '-N', '30', 'sol', 'activate');
  await shows('SOL Session operational');
});

test("the disk's default kernel boots, and the BMC shows that the boot is complete", async () => {
  expect(await autoboot()).toBe('Kernel disk: root=disk');
  expect(await ipmi(bmc, 'sdr type 0x1f')).toMatch(/boot completed/);
});

test("after bootdev pxe, the network's", async () => {
  await ipmi(bmc, 'chassis bootdev pxe');
  expect(await autoboot()).toBe('Kernel network: root=network');
});

test("on the next boot, the disk's again", async () => {
  expect(await autoboot()).toBe('Kernel disk: root=disk');
});

describe('after bootdev bios', () => {
  test('it waits at the menu', async () => {
    await ipmi(bmc, 'chassis bootdev bios');
    await restart();
    // The last boot's screen stays until the firmware clears it.
    await shows(/^(?!.*Kernel disk)/s);

    expect(await shows(AT_POWER_ON)).not.toContain('Booting in');
    const log = await press(['g'], /^ Status log.*Up\/Down/s);
    expect(log).toContain('IPMI override: Setup');
    expect(log).not.toMatch(/Autoboot is cancelled|Loading|Cannot/);
    expect(await osState()).toBe('Inactive');
  });

  test("system information has the BMC's MAC address", async () => {
    const [, mac] = /MAC Address +: (\S+)/.exec(await ipmi(bmc, 'lan print 1'));
    expect(await press(['x', 'i'], /MAC address +(\w\w:){5}\w\w/)).toContain(mac);
    await press(['x'], /^ Boot options/);
  });

  test('a USB stick comes and goes', async () => {
    const monitor = connect(file('monitor')).resume();
    defer(() => monitor.destroy());

    monitor.write(`drive_add 0 if=none,id=usb,format=raw,file=${file('usb')}\n`);
    monitor.write('device_add usb-storage,id=stick,drive=usb\n');
    await shows(/\[USB: sda \/ stick\]\s+Stick/);

    monitor.write('device_del stick\n');
    expect(await shows('[sda] Removed')).not.toContain('Stick');
  });

  test('a CD is found when it is inserted, and its plugin is installed and run', async () => {
    await cli(bmc, `virtual-media insert ${file('cd')}`);
    await shows(/\[CD\/DVD: sr0 \/ LIVE\]\s+Live/);

    await press(['p'], /raid.pb-plugin +not installed/);
    await press(['Enter'], /RAID Setup +installed/);
    expect(await press(['e', 'Enter'], 'Press Enter')).toContain(
      'In my root: /usr/bin/raid-setup\n',
    );
    await press(['Enter'], 'raid-setup ended with 0');
    await press(['x', 'x'], /^ Boot options/);
  });

  test('the disks are unchanged until a sync is asked for', async () => {
    const mount = '/var/petitboot/mnt/dev/vda1';
    await press(['x'], '/ #');
    await shell(`mount -o remount,rw ${mount} && echo kept >${mount}/note && sync`);
    expect(checksums()).toEqual(pristine);

    await shell('pb-event sync@vda1');
    expect(checksums()).toEqual([expect.not.stringMatching(pristine[0]), pristine[1]]);
    expect(await readFromDisk(file('disk'), 'note')).toBe('kept\n');
    expect(await shell(`grep ${mount} /proc/mounts`)).toContain(`${mount} ext4 ro,`);
  });

  test('a setting is stored', async () => {
    await shell("nvram --update-config 'petitboot,write?=true'");
    expect(await shell("nvram --print-config='petitboot,write?'")).toMatch(/^true$/m);
  });
});

test('a mailbox order is followed, and the stored setting lets GRUB save', async () => {
  const order = 'petitboot,bootdevs=optical name:boot-lv disk';
  await cli(bmc, 'virtual-media eject');
  await output(bmc.ipmitool('-N', '30', 'chassis', 'bootmbox', 'set', 'text', '2', order));

  expect(await autoboot()).toBe('Kernel lvm: root=lvm');
  expect(await readFromDisk(file('lvm'), 'grub/grubenv')).toContain('\nbooted=yes\n');
  expect(await readFromDisk(file('disk'), 'grub/grubenv')).not.toContain('booted');
});
