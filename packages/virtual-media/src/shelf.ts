import { mkdir, open, rm, stat, statfs, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { StorageFailure } from '@pilotlight/interfaces/errors';
import { ImageTooLarge, TransferFailed } from '@pilotlight/interfaces/virtual-media';
import { errnoOf, type Storage, syncDirectory } from '@pilotlight/service';
import * as z from 'zod';
import { MIB } from './options.ts';

const RECORD = 'medium.json';

const Medium = z.object({ image: z.string().regex(/^[!-~ ]+$/), size: z.int().min(1) });
const FORMAT = { version: 1, schema: Medium };

export type Medium = z.infer<typeof Medium>;

export interface ShelfOptions {
  folder: string;
  /** A folder that a reboot of the BMC empties. */
  runFolder: string;
  maxImageMiB: number;
  reserveMiB: number;
}

export interface Found {
  /** Absent unless the whole image is there. */
  medium?: Medium;
  /** Whether there are remains of an image that cannot be used. */
  hasRemains: boolean;
  /** Whether the medium has been in the drive since the BMC started. */
  wasAttached: boolean;
}

const sizeOf = async (file: string): Promise<number | undefined> =>
  (await stat(file).catch(() => undefined))?.size;

/** The one stored image. Its record is written last and removed first, so it means "whole". */
export class Shelf {
  readonly file: string;
  readonly #marker: string;

  constructor(
    private readonly storage: Storage,
    private readonly options: ShelfOptions,
  ) {
    this.file = join(options.folder, 'pilotlight-cd0.iso');
    this.#marker = join(options.runFolder, 'attached');
  }

  async find(): Promise<Found> {
    const record = await this.storage.read(RECORD, FORMAT);
    const size = await sizeOf(this.file);
    const medium = record?.size === size ? record : undefined;

    return {
      medium,
      hasRemains: !medium && (record !== undefined || size !== undefined),
      wasAttached: (await sizeOf(this.#marker)) !== undefined,
    };
  }

  /** `announced` is the size that the server gave, or 0. */
  async store(image: string, announced: number, content: AsyncIterable<Buffer>): Promise<Medium> {
    const size = await this.#write(announced, content).catch((error: unknown) => {
      const errno = errnoOf(error);
      if (errno === 'ENOSPC' || errno === 'EDQUOT') throw ImageTooLarge("The BMC's disk is full");
      throw errno ? StorageFailure(`Cannot store the image: ${errno}`) : error;
    });
    if (size === 0) throw TransferFailed('The image is empty');

    await this.storage.write(RECORD, FORMAT, { image, size });
    return { image, size };
  }

  async markAttached(): Promise<void> {
    // Without the marker, the worst is that a restart puts back what the host has ejected.
    await writeFile(this.#marker, '').catch(() => undefined);
  }

  async clear(): Promise<void> {
    await this.storage.remove(RECORD);
    await rm(this.file, { force: true, recursive: true });
    await rm(this.#marker, { force: true });
  }

  async #write(announced: number, content: AsyncIterable<Buffer>): Promise<number> {
    const { folder, maxImageMiB, reserveMiB } = this.options;
    await mkdir(folder, { recursive: true });
    const { bavail, bsize } = await statfs(folder);
    const roomMiB = Math.max(0, Math.floor((bavail * bsize) / MIB) - reserveMiB);

    function checkFits(size: number): void {
      if (size > maxImageMiB * MIB) {
        throw ImageTooLarge(`The image is larger than the limit of ${maxImageMiB} MiB`);
      }
      if (size > roomMiB * MIB) {
        throw ImageTooLarge(`The image is larger than the ${roomMiB} MiB that the BMC has free`);
      }
    }
    checkFits(announced);

    let size = 0;
    const file = await open(this.file, 'wx', 0o600);
    try {
      for await (const chunk of content) {
        size += chunk.length;
        checkFits(size);
        await file.appendFile(chunk);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    await syncDirectory(folder);
    return size;
  }
}
