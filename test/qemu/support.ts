import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attachConsole } from '@pilotlight/service/console';
import { defer, output, run, TestBmc, tempDir } from '@pilotlight/testing';
import { expect } from 'vitest';
import { withoutCursorMoves } from '../../packages/virtual-board/src/qemu/serial.ts';
import { quickBoard, truth } from '../power/machine.ts';

/** An emulated guest on a busy machine is slow. This only decides how soon a failure is called. */
export const PATIENCE = { timeout: 120_000, interval: 50 };
export const TEST_LIMIT_MS = 900_000;

export const QEMU = ['--host=qemu', '--accel=tcg'];

/** The host's console, read from the start on, a piece at a time. */
export class Screen {
  #unread = '';
  #lastCommand = 0;
  readonly #console;

  constructor(bmc: TestBmc) {
    this.#console = attachConsole(bmc.mapper, { scrollback: true });
    const reading = (async () => {
      for await (const bytes of this.#console.output()) {
        this.#unread = withoutCursorMoves(this.#unread + bytes.toString('latin1'));
      }
    })();
    defer(() => {
      this.#console.close();
      return reading;
    });
  }

  /** Waits for a match, and returns all that has not been returned before, up to its end. */
  async next(pattern: RegExp): Promise<string> {
    await expect.poll(() => this.#unread, PATIENCE).toMatch(pattern);
    const match = pattern.exec(this.#unread) as RegExpExecArray;
    const read = this.#unread.slice(0, match.index + match[0].length);
    this.#unread = this.#unread.slice(read.length);
    return read.replaceAll('\r', '');
  }

  type(keys: string): Promise<void> {
    return this.#console.write(Buffer.from(keys));
  }

  /** What a command prints in the guest's shell. */
  async shell(command: string): Promise<string> {
    const id = ++this.#lastCommand;
    // The quotes keep the terminal's echo from looking like the marks.
    await this.type(`echo from''${id}; ${command}; echo to''${id}\n`);
    await this.next(new RegExp(`from${id}\\r\\n`));
    return (await this.next(new RegExp(`to${id}\\r\\n`))).replace(/to\d+\n$/, '');
  }
}

/** The arguments for a board that gives QEMU as long to start and to shut down as a test has. */
export function patientBoard(): string[] {
  const limits = ['powerGoodTimeoutMs', 'softOffTimeoutMs'].map(
    (key) => `${key}: ${TEST_LIMIT_MS}`,
  );
  return quickBoard((yaml) => yaml.replace(/softOffTimeoutMs: \d+/, limits.join('\n  ')));
}

export async function startGuest(args: readonly string[]) {
  const bmc = await TestBmc.start({ args: [...patientBoard(), ...QEMU, ...args] });
  return { bmc, screen: new Screen(bmc) };
}

export async function untilOff(bmc: TestBmc): Promise<void> {
  const state = async () => (await bmc.http('GET', '/redfish/v1/Systems/system')).body.PowerState;
  await expect.poll(() => truth(bmc).get('Powered'), PATIENCE).toBe(false);
  await expect.poll(state).toBe('Off');
}

/** The processes whose command line has this text, such as the path of a BMC's own socket. */
export function processesWith(text: string): number[] {
  const commandLine = (pid: string): string => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    } catch {
      return '';
    }
  };
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && commandLine(name).includes(text))
    .map(Number);
}

/** This BMC's QEMU, as a list of one, or none. The shell that tethers it has its arguments too. */
export const qemuOf = (bmc: TestBmc): number[] =>
  processesWith(`\0socket,id=ipmi,path=${bmc.site.root}`).filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/comm`, 'utf8').startsWith('qemu');
    } catch {
      return false;
    }
  });

/** 16-bit code that prints the text after it through the BIOS, and halts. */
const PRINT_CODE = [
  '31c08ed8', // xor ax, ax; mov ds, ax
  'be177c', // mov si, the text
  'ac84c07408', // next: lodsb; if it is zero, go to end
  'b40e31dbcd10ebf3', // print it; go to next
  'f4ebfd', // end: halt
].join('');

/** A boot sector that prints `Booted NAME`. It serves as a disk and as a PXE boot file. */
export function bootSector(name: string, size = 512): Buffer {
  const sector = Buffer.alloc(size);
  sector.write(`Booted ${name}\r\n`, sector.write(PRINT_CODE, 'hex'));
  sector.writeUInt16LE(0xaa55, 510);
  return sector;
}

/** A disc on which ISOLINUX prints `Booted NAME`, and waits at its prompt. */
export async function bootableIso(name: string): Promise<string> {
  const content = tempDir({
    'isolinux.bin': readFileSync('/usr/lib/ISOLINUX/isolinux.bin'),
    'ldlinux.c32': readFileSync('/usr/lib/syslinux/modules/bios/ldlinux.c32'),
    'isolinux.cfg': `SAY Booted ${name}\nPROMPT 1\nDEFAULT none\n`,
    'name.txt': `${name}\n`,
  });
  const image = join(tempDir(), `${name}.iso`);
  const elTorito = '-b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table'.split(' ');
  await output(run('xorrisofs', ['-quiet', '-R', ...elTorito, '-o', image, content]));
  return image;
}
