import { access, constants, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import {
  BOARD_FILE,
  type Board,
  errnoOf,
  type FlagValues,
  messageOf,
  UserError,
} from '@pilotlight/service';
import * as z from 'zod';
import type { BOARD_FLAGS } from '../flags.ts';
import { ACCELERATORS, MAX_CPUS, SLOT_MARK } from './flags.ts';

const MAX_DISKS = 8;
const MAX_PORTS = 8;
const MAX_EXTRA_ARGUMENTS = 256;

const MIB_PER_UNIT: Record<string, number> = { m: 1, g: 1024, t: 1024 * 1024 };
const MIN_MEMORY_MIB = 16;
const MAX_MEMORY_MIB = 1024 * 1024;
const BAD_MEMORY = 'is not a size from 16M to 1T, such as 512 or 4G';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EACCES: 'may not be used by this user',
  EROFS: 'is on a read-only file system',
};

function mebibytes(size: string | number): number | undefined {
  const [, amount, unit = 'm'] = /^(\d+(?:\.\d+)?) ?(?:([mgt])(?:i?b)?)?$/i.exec(`${size}`) ?? [];
  const mib = Number(amount) * (MIB_PER_UNIT[unit.toLowerCase()] ?? 1);
  return Number.isInteger(mib) && mib >= MIN_MEMORY_MIB && mib <= MAX_MEMORY_MIB ? mib : undefined;
}

const text = z.string().min(1);

/** The `qemu` section of board.yaml. */
export const QemuSection = z
  .object({
    disks: z.array(text).max(MAX_DISKS).default([]),
    cdrom: text.optional(),
    memory: z.union([z.number(), z.string()]).refine(mebibytes, BAD_MEMORY).default('1G'),
    cpus: z.int().min(1).max(MAX_CPUS).default(1),
    kernel: text.optional(),
    initrd: text.optional(),
    append: z.string().optional(),
    kernelIsFirmware: z.boolean().default(false),
    uefi: z.boolean().default(false),
    firmware: text.optional(),
    netdevs: z.array(text).max(MAX_PORTS).default(['user,restrict=on']),
    accel: z.enum(ACCELERATORS).default('auto'),
    program: text.default('qemu-system-x86_64'),
    args: z
      .array(z.union([z.string(), z.number()]))
      .max(MAX_EXTRA_ARGUMENTS)
      .default([]),
  })
  .prefault({});

export interface DirectKernel {
  image: string;
  initrd: string | undefined;
  append: string;
  /** It is started at every boot, and reads the boot override itself. */
  isFirmware: boolean;
}

/** The guest that was asked for. Its files exist, and their paths are absolute. */
export interface QemuOptions {
  program: string;
  accel: (typeof ACCELERATORS)[number];
  slot: number;
  cpus: number;
  memoryMiB: number;
  disks: readonly string[];
  cdrom: string | undefined;
  kernel: DirectKernel | undefined;
  isAlwaysUefi: boolean;
  firmware: string | undefined;
  netdevs: readonly string[];
  extraArguments: readonly string[];
}

type Section = z.infer<typeof QemuSection>;
type BoardFlags = FlagValues<typeof BOARD_FLAGS>;

/** `origin` is the flag or key that named the file. */
async function checkedFile(origin: string, path: string, mode = constants.R_OK): Promise<string> {
  const fault = await access(path, mode).then(
    async () => ((await stat(path)).isDirectory() ? 'is a folder' : undefined),
    (error: unknown) => FILE_FAULTS[errnoOf(error) ?? ''] ?? `fails: ${messageOf(error)}`,
  );
  if (fault) throw new UserError(`${origin}: ${path} ${fault}`);
  return path;
}

function atMost(limit: number, name: string, values: readonly string[]): readonly string[] {
  if (values.length <= limit) return values;
  throw new UserError(`--${name}: the limit is ${limit}`);
}

/** Lays the flags over the board's section. A path is relative to wherever it was written. */
export async function qemuOptions(
  flags: BoardFlags,
  section: Section,
  board: Board,
): Promise<QemuOptions> {
  const keyName = (key: string): string => `${board.path(BOARD_FILE)}: qemu.${key}`;

  async function file(
    key: 'cdrom' | 'kernel' | 'initrd' | 'firmware',
  ): Promise<string | undefined> {
    const [given, written] = [flags[key], section[key]];
    if (given !== undefined) return checkedFile(`--${key}`, resolve(given));
    return written && checkedFile(keyName(key), resolve(board.directory, written));
  }

  function disk(origin: string, base: string, name: string): Promise<string> {
    if (flags['rack-size'] > 1 && !name.includes(SLOT_MARK)) {
      throw new UserError(`${origin}: guests cannot share ${name}; put ${SLOT_MARK} in its name`);
    }
    const path = resolve(base, name.replaceAll(SLOT_MARK, String(flags.slot)));
    return checkedFile(origin, path, constants.R_OK | constants.W_OK);
  }

  async function kernel(): Promise<DirectKernel | undefined> {
    const [image, initrd] = [await file('kernel'), await file('initrd')];
    const append = flags.append ?? section.append;
    const isFirmware = flags['kernel-is-firmware'] || section.kernelIsFirmware;
    if (image) return { image, initrd, append: append ?? 'console=ttyS0', isFirmware };

    const stray =
      (initrd && 'initrd') || (append && 'append') || (isFirmware && 'kernel-is-firmware');
    if (stray) throw new UserError(`--${stray} needs --kernel`);
    return undefined;
  }

  const memoryMiB = mebibytes(flags.memory ?? section.memory);
  if (!memoryMiB) throw new UserError(`--memory: "${flags.memory}" ${BAD_MEMORY}`);

  const disks: string[] = [];
  for (const name of atMost(MAX_DISKS, 'disk', flags.disk))
    disks.push(await disk('--disk', '', name));
  for (const name of flags.disk.length > 0 ? [] : section.disks) {
    disks.push(await disk(keyName('disks'), board.directory, name));
  }

  const firmware = await file('firmware');
  const netdevs = flags.netdev.length > 0 ? flags.netdev : section.netdevs;
  const { program } = section;

  return {
    program: flags.qemu ?? (program.includes('/') ? resolve(board.directory, program) : program),
    accel: flags.accel ?? section.accel,
    slot: flags.slot,
    cpus: flags.cpus ?? section.cpus,
    memoryMiB,
    disks,
    cdrom: await file('cdrom'),
    kernel: await kernel(),
    isAlwaysUefi: flags.uefi || section.uefi || firmware !== undefined,
    firmware,
    netdevs: atMost(MAX_PORTS, 'netdev', netdevs).filter((netdev) => netdev !== 'none'),
    extraArguments: [
      ...section.args.map(String),
      ...atMost(MAX_EXTRA_ARGUMENTS, 'qemu-arg', flags['qemu-arg']),
    ],
  };
}
