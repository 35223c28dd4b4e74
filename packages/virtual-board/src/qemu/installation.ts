// What this machine has to run a guest with.

import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { access, constants, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { errnoOf, messageOf, UserError, writeFileDurably } from '@pilotlight/service';
import type { QemuOptions } from './options.ts';

const VERSION_LIMIT_MS = 30_000;

/** Where Debian and Ubuntu, Fedora, and Arch keep OVMF. */
const OVMF_FILES = [
  '/usr/share/OVMF/OVMF_CODE_4M.fd',
  '/usr/share/OVMF/OVMF_CODE.fd',
  '/usr/share/edk2/ovmf/OVMF_CODE.fd',
  '/usr/share/edk2/x64/OVMF_CODE.4m.fd',
];

export const NO_UEFI = 'No UEFI firmware is installed: install ovmf, or name one with --firmware';

export interface Uefi {
  code: string;
  /** The guest's own variable store. Firmware that comes as a single file has none. */
  variables: string | undefined;
}

export interface Installation {
  /** Major times 100 plus minor: 702 is QEMU 7.2. */
  version: number;
  /** In the order in which QEMU is to try them. */
  accelerators: readonly string[];
}

async function versionOf(program: string): Promise<number> {
  const { stdout } = await promisify(execFile)(program, ['-version'], {
    timeout: VERSION_LIMIT_MS,
  }).catch((error: unknown) => {
    throw new UserError(
      errnoOf(error) === 'ENOENT'
        ? `Cannot find ${program}: install QEMU (on Debian, qemu-system-x86), or name it with --qemu`
        : `Cannot run ${program}: ${messageOf(error).split('\n')[0]}`,
    );
  });

  const [, major, minor] = /^QEMU emulator version (\d+)\.(\d+)/.exec(stdout) ?? [];
  if (!major) throw new UserError(`${program} is not a QEMU system emulator`);
  return Number(major) * 100 + Number(minor);
}

async function acceleratorsFor(wanted: QemuOptions['accel']): Promise<string[]> {
  if (wanted !== 'auto') return [wanted];

  const mayUseKvm = await access('/dev/kvm', constants.R_OK | constants.W_OK).then(
    () => process.arch === 'x64',
    () => false,
  );
  return mayUseKvm ? ['kvm', 'tcg'] : ['tcg'];
}

export async function findQemu({ program, accel }: QemuOptions): Promise<Installation> {
  return { version: await versionOf(program), accelerators: await acceleratorsFor(accel) };
}

/** Finds the firmware, and at its first use or with `isCleared` copies its blank variable store into `stateDir`. */
export async function prepareUefi(
  { firmware }: QemuOptions,
  stateDir: string,
  isCleared = false,
): Promise<Uefi | undefined> {
  const code = firmware ?? OVMF_FILES.find((file) => existsSync(file));
  if (!code) return undefined;

  const name = basename(code).replace('CODE', 'VARS');
  const blank = join(dirname(code), name);
  if (blank === code || !existsSync(blank)) return { code, variables: undefined };

  const variables = join(stateDir, name);
  if (isCleared || !existsSync(variables)) await writeFileDurably(variables, await readFile(blank));
  return { code, variables };
}
