// The three kinds of storage that a slot can be.

import { constants } from 'node:fs';
import { realpath, stat, truncate } from 'node:fs/promises';
import { chunksOf, type Range, readRange, withFile, writeAll } from '@pilotlight/firmware/chunks';
import { runTool, UserError } from '@pilotlight/service';

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

export interface Device {
  capacity(): Promise<number>;
  /** Readies the whole slot for `write`. */
  erase(signal: AbortSignal): Promise<void>;
  /** Resolves once the bytes are on the medium. */
  write(offset: number, chunks: Chunks): Promise<void>;
  /** Each chunk is valid until the next. */
  read(range: Range): AsyncIterable<Buffer>;
  /** Replaces some bytes and keeps the rest. */
  patch(offset: number, bytes: Buffer): Promise<void>;
}

/** A regular file, which is as long as its image. The other kinds differ from it in a few steps. */
class FileDevice implements Device {
  protected readonly writeFlags: number = constants.O_WRONLY;
  protected readonly hasCache: boolean = true;

  constructor(protected readonly path: string) {}

  async capacity(): Promise<number> {
    return Number.POSITIVE_INFINITY;
  }

  erase(_signal: AbortSignal): Promise<void> {
    return truncate(this.path);
  }

  write(offset: number, chunks: Chunks): Promise<void> {
    return withFile(this.path, this.writeFlags, async (file) => {
      let position = offset;
      for await (const chunk of chunks) {
        await writeAll(file, chunk, position);
        position += chunk.length;
      }
      if (this.hasCache) await file.sync();
    });
  }

  read(range: Range): AsyncIterable<Buffer> {
    return chunksOf(this.path, range);
  }

  patch(offset: number, bytes: Buffer): Promise<void> {
    return this.write(offset, [bytes]);
  }
}

class BlockDevice extends FileDevice {
  /** With O_EXCL, the kernel refuses a device that is mounted. */
  protected override readonly writeFlags = constants.O_WRONLY | constants.O_EXCL;

  override async capacity(): Promise<number> {
    return Number((await runTool('blockdev', ['--getsize64', this.path])).stdout);
  }

  override async erase(): Promise<void> {}

  override async *read(range: Range): AsyncIterable<Buffer> {
    // What is read back must not be the kernel's copy of what was written. The kernel drops that at
    // the device's last close; this covers another holder too, but needs CAP_SYS_ADMIN.
    await runTool('blockdev', ['--flushbufs', this.path]).catch(() => undefined);
    yield* chunksOf(this.path, range);
  }
}

/** NOR flash: mtd-utils erases it, and then it takes plain writes. */
class MtdDevice extends FileDevice {
  protected override readonly hasCache = false;

  override async capacity(): Promise<number> {
    return (await this.#geometry()).size;
  }

  override async erase(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    await this.#eraseBlocks(0, 0, signal);
  }

  override async patch(offset: number, bytes: Buffer): Promise<void> {
    const { eraseSize } = await this.#geometry();
    const start = offset - (offset % eraseSize);
    const blocks = Math.ceil((offset + bytes.length - start) / eraseSize);

    const content = await readRange(this.path, { offset: start, length: blocks * eraseSize });
    bytes.copy(content, offset - start);
    await this.#eraseBlocks(start, blocks);
    await this.write(start, [content]);
  }

  /** A count of 0 means all. */
  #eraseBlocks(offset: number, count: number, signal?: AbortSignal): Promise<unknown> {
    return runTool('flash_erase', ['--quiet', this.path, String(offset), String(count)], signal);
  }

  async #geometry(): Promise<{ size: number; eraseSize: number }> {
    const { stdout } = await runTool('mtd_debug', ['info', this.path]);
    const field = (name: string): string | undefined =>
      new RegExp(`^mtd\\.${name} = (\\w+)`, 'm').exec(stdout)?.[1];

    const geometry = { size: Number(field('size')), eraseSize: Number(field('erasesize')) };
    if (field('writesize') === '1' && geometry.size > 0 && geometry.eraseSize > 0) return geometry;
    throw new UserError(`${this.path} is not NOR flash (${field('type') ?? 'unknown type'})`);
  }
}

/** The device at `path`, of whichever kind it is. `otherPath` is the other slot's. */
export async function openDevice(path: string, otherPath: string): Promise<Device> {
  const [real, otherReal] = await Promise.all([realpath(path), realpath(otherPath)]);
  if (real === otherReal) throw new UserError(`Both slots are the same device, ${real}`);

  const status = await stat(real);
  if (status.isBlockDevice()) return new BlockDevice(real);
  if (status.isCharacterDevice()) return new MtdDevice(real);
  if (status.isFile()) return new FileDevice(real);
  throw new UserError(`${path} is not a file, a block device or an MTD`);
}
