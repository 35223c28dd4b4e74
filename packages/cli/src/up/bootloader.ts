// `up --bootloader`: the QEMU host, with the loader's image as its firmware.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildLoaderImage, NVRAM_ARGUMENT, NVRAM_BYTES } from '@pilotlight/bootloader/image';
import { Board, createLog, UserError, writeFileDurably } from '@pilotlight/service';
import { QemuSection, qemuOptions } from '@pilotlight/virtual-board/qemu-options';
import type { UpFlags } from './flags.ts';

/** The initramfs is in memory twice while Linux unpacks it. */
const LEAST_MEMORY_MIB = 512;
const NVRAM_FILE = 'host-nvram';
const NVRAM_SERIAL = 'nvram';

/** Turns `--bootloader` into the QEMU flags that start the image, which is built if need be. */
export async function withLoaderImage(flags: UpFlags, boardDir: string): Promise<UpFlags> {
  if (flags.host !== 'qemu') throw new UserError('--bootloader needs --host qemu');

  // A mistake shows before the download. Warnings are left to the board, which reads this again.
  const board = new Board(boardDir, createLog('silent'));
  const section = await board.section('qemu', QemuSection);
  for (const name of ['kernel', 'initrd'] as const) {
    const rival = flags[name] ? `--${name}` : section[name] && `board.yaml's qemu.${name}`;
    if (rival) throw new UserError(`${rival} cannot go with --bootloader, which brings its own`);
  }

  const guest = await qemuOptions(
    { ...flags, append: undefined, slot: 0, 'rack-size': flags.count ?? 1 },
    { ...section, append: undefined },
    board,
  );
  if (guest.memoryMiB < LEAST_MEMORY_MIB) {
    throw new UserError(
      `--bootloader needs ${LEAST_MEMORY_MIB} MiB of memory, and the guest has ${guest.memoryMiB}`,
    );
  }

  const { kernel, initrd } = await buildLoaderImage((step) => process.stderr.write(`${step}\n`));
  const append = flags.append ?? section.append ?? '';
  return {
    ...flags,
    // UEFI firmware cannot start the uncompressed kernel.
    kernel: guest.isAlwaysUefi ? kernel.bzImage : kernel.vmlinux,
    initrd,
    append: `console=ttyS0 quiet ${NVRAM_ARGUMENT}=${NVRAM_SERIAL} ${append}`.trim(),
    'kernel-is-firmware': true,
  };
}

/** Gives one guest the small disk in which its loader keeps settings. */
export function withNvram(flags: UpFlags, stateDir: string): UpFlags {
  const file = join(stateDir, NVRAM_FILE).replaceAll(',', ',,');
  const drive = `if=none,id=nvram,format=raw,file=${file}`;
  const device = `virtio-blk-pci,drive=nvram,serial=${NVRAM_SERIAL}`;
  return { ...flags, 'qemu-arg': [...flags['qemu-arg'], '-drive', drive, '-device', device] };
}

export async function ensureNvram(stateDir: string): Promise<void> {
  const file = join(stateDir, NVRAM_FILE);
  if (!existsSync(file)) await writeFileDurably(file, Buffer.alloc(NVRAM_BYTES));
}
