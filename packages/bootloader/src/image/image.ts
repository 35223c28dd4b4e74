import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { buildGuestImage, Cache, type CpioEntry, type GuestImage } from '@pilotlight/guest-image';
import { assetPath, productVersion, UserError } from '@pilotlight/service';
import { words } from '../formats/scan.ts';
import { SHELL_COMMANDS } from '../loader/shell-commands.ts';
import { HELPERS, RELEASE_FILE } from './layout.ts';

export { NVRAM_ARGUMENT, NVRAM_BYTES } from './layout.ts';

/** They are loaded only when a device or a file system calls for them. */
const MODULES = words(`
  ipmi_si ipmi_devintf button evdev loop dm_mod dm_snapshot
  virtio_pci virtio_blk virtio_scsi ahci ata_piix nvme megaraid_sas mpt3sas sd_mod sr_mod
  xhci_pci ehci_pci uhci_hcd usb_storage uas usbhid hid_generic
  virtio_net e1000 e1000e igb ixgbe tg3
  ext4 xfs btrfs vfat isofs udf crc32c_generic nls_cp437 nls_ascii nls_utf8`);

const HELPER_FILES = ['loader.cjs', 'ask.cjs', 'coldplug', 'hotplug', 'dhcp-event', 'run-plugin'];

const asset = (name: string): Promise<Buffer> => readFile(assetPath('bootloader', name));
const script = (line: string): CpioEntry => ({ content: `#!/bin/sh\n${line}\n`, executable: true });

/** Debian's kernel, and an initramfs with the loader and the Node.js that runs this. */
export async function buildLoaderImage(onProgress: (message: string) => void): Promise<GuestImage> {
  if (process.arch !== 'x64') {
    throw new UserError(
      "The boot loader's image can be built only on x86-64, whose Node.js it takes",
    );
  }

  const files: Record<string, CpioEntry> = {
    [RELEASE_FILE]: { content: `${productVersion()}\n` },
    '/etc/lvm/lvm.conf': { content: await asset('lvm.conf') },
    '/etc/acpi/PWRF/00000080': script('poweroff -f'),
  };
  for (const name of HELPER_FILES) {
    files[`${HELPERS}/${name}`] = { content: await asset(name), executable: true };
  }
  for (const name of SHELL_COMMANDS.keys()) {
    files[`/usr/bin/${name}`] = script(`exec "$NODE" ${HELPERS}/ask.cjs ${name} "$@"`);
  }

  return buildGuestImage(
    {
      name: 'bootloader',
      init: `export NODE=/usr/bin/${basename(process.execPath)}\n${await asset('init')}`,
      packages: ['dmsetup', 'ipmitool', 'kexec-tools', 'lvm2', 'util-linux'],
      programs: ['blkid', 'dmsetup', 'ipmitool', 'kexec', 'lvm', process.execPath],
      modules: MODULES,
      files,
    },
    new Cache({ onProgress }),
  );
}
