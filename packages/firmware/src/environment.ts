// U-Boot's redundant environment: two copies, each a CRC-32, a counter and `name=value\0` strings.

import { stat } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { UserError } from '@pilotlight/service';
import { readRange, withFile, writeAll } from './chunks.ts';

export type Variables = ReadonlyMap<string, string>;

/** Undefined removes a variable. */
export type Changes = Readonly<Record<string, string | undefined>>;

/** The variables that the boot loader and the updater share. */
export interface Environment {
  read(): Promise<Variables>;
  /** After a power cut, all of the changes have been made or none. */
  write(changes: Changes): Promise<void>;
}

const COUNTER_OFFSET = 4;
const DATA_OFFSET = 5;

/** One character per byte, so that others' variables are written back as they were. */
const ENCODING = 'latin1';

interface Copy {
  counter: number;
  variables: Variables;
}

/** `name=value` strings as variables. */
export function parseAssignments(assignments: readonly string[]): Variables {
  const pairs = assignments.map((text) => /^([^=]+)=(.*)$/s.exec(text));
  return new Map(pairs.flatMap((pair) => (pair ? [[pair[1] ?? '', pair[2] ?? '']] : [])));
}

export function decodeCopy(bytes: Buffer): Copy | undefined {
  const data = bytes.subarray(DATA_OFFSET);
  if (data.length === 0 || bytes.readUInt32LE(0) !== crc32(data)) return undefined;

  const [text = ''] = `\0${data.toString(ENCODING)}`.split('\0\0', 1);
  return {
    counter: bytes.readUInt8(COUNTER_OFFSET),
    variables: parseAssignments(text.split('\0')),
  };
}

export function encodeCopy({ counter, variables }: Copy, size: number): Buffer {
  const text = [...variables].map(([name, value]) => `${name}=${value}\0`).join('');
  if (DATA_OFFSET + text.length >= size) throw new UserError('The boot environment is full');

  const bytes = Buffer.alloc(size);
  bytes.write(text, DATA_OFFSET, ENCODING);
  bytes.writeUInt8(counter, COUNTER_OFFSET);
  bytes.writeUInt32LE(crc32(bytes.subarray(DATA_OFFSET)));
  return bytes;
}

/** The counter wraps from 255 to 0. */
function isNewer(one: Copy, other: Copy): boolean {
  const lead = one.counter - other.counter;
  return Math.abs(lead) === 0xff ? lead < 0 : lead > 0;
}

/** An environment in a file or on a block device. A write replaces the older copy. */
export class StoredEnvironment implements Environment {
  /**
   * @param mayBeBlank False where U-Boot reads it: without a valid copy U-Boot has its built-in
   * boot command, which a copy with our variables alone would take away.
   */
  constructor(
    private readonly path: string,
    private readonly copyBytes: number,
    private readonly mayBeBlank: boolean,
  ) {}

  async read(): Promise<Variables> {
    return (await this.#newest()).variables;
  }

  async write(changes: Changes): Promise<void> {
    const newest = await this.#newest();
    const variables = new Map(newest.variables);
    for (const [name, value] of Object.entries(changes)) {
      if (value === undefined) variables.delete(name);
      else variables.set(name, value);
    }

    const bytes = encodeCopy({ counter: (newest.counter + 1) & 0xff, variables }, this.copyBytes);
    await withFile(this.path, 'r+', async (file) => {
      await writeAll(file, bytes, newest.isFirst ? this.copyBytes : 0);
      await file.sync();
    });
  }

  async #newest(): Promise<Copy & { isFirst: boolean }> {
    // Raw flash that is written without an erase keeps its old zeros, and the copy would be lost.
    if ((await stat(this.path)).isCharacterDevice()) {
      throw new UserError(
        `${this.path} cannot hold an environment: it is not a file or a block device`,
      );
    }

    const range = { offset: 0, length: 2 * this.copyBytes };
    const bytes = await readRange(this.path, range);
    const first = decodeCopy(bytes.subarray(0, this.copyBytes));
    const second = decodeCopy(bytes.subarray(this.copyBytes));

    if (second && (!first || isNewer(second, first))) return { ...second, isFirst: false };
    if (first) return { ...first, isFirst: true };
    if (this.mayBeBlank) return { counter: 0, variables: new Map(), isFirst: false };
    throw new UserError(`${this.path} holds no valid boot environment; run "saveenv" in U-Boot`);
  }
}
