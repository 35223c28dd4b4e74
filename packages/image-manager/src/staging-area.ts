import { randomUUID } from 'node:crypto';
import { lstat, mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  type Manifest,
  parseManifest,
  readManifestBytes,
  versionId,
} from '@pilotlight/firmware/manifest';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { IMAGES_FOLDER, UPLOADS_FOLDER } from '@pilotlight/interfaces/software';
import { type Clock, type ServicePaths, unlessMissing } from '@pilotlight/service';

const SCRATCH_PREFIX = '.scratch-';
const VERSION_ID = /^[0-9a-f]{8}$/;

/** An upload that has not grown for this long was left by a front door that died. */
const ABANDONED_AFTER_MS = 15 * 60_000;

export interface StagedImage {
  readonly id: string;
  readonly folder: string;
  readonly manifest: Manifest;
}

export const removeTree = (path: string): Promise<void> =>
  rm(path, { recursive: true, force: true });

async function describe(folder: string): Promise<StagedImage> {
  const manifest = parseManifest(await readManifestBytes(folder));
  return { id: versionId(manifest), folder, manifest };
}

/** The folder of unpacked images. One appears under its id, and leaves, whole or not at all. */
export class StagingArea {
  readonly directory: string;
  readonly #uploads: string;

  constructor(
    paths: ServicePaths,
    private readonly clock: Clock,
  ) {
    this.directory = paths.onMachine(IMAGES_FOLDER);
    this.#uploads = paths.onMachine(UPLOADS_FOLDER);
  }

  /** Clears away what a crash has left, and returns the images that were staged before it. */
  async open(): Promise<StagedImage[]> {
    await mkdir(this.#uploads, { recursive: true });
    const images: StagedImage[] = [];

    for (const entry of await readdir(this.directory, { withFileTypes: true })) {
      const path = join(this.directory, entry.name);
      if (entry.name.startsWith(SCRATCH_PREFIX)) await removeTree(path);
      if (!entry.isDirectory() || !VERSION_ID.test(entry.name)) continue;

      const image = await describe(path).catch(() => undefined);
      if (image?.id === entry.name) images.push(image);
      else await removeTree(path);
    }
    return images;
  }

  /** The file that a caller of `Add` means, who can name nothing outside the uploads folder. */
  async upload(name: string): Promise<string> {
    const path = join(this.#uploads, name);
    const isBare = /^[^/]+$/.test(name) && Buffer.byteLength(name) <= 255;
    if (isBare && (await unlessMissing(lstat(path)))?.isFile()) return path;
    throw InvalidArgument(`${JSON.stringify(name)} is not the name of a file in ${UPLOADS_FOLDER}`);
  }

  async removeAbandonedUploads(): Promise<void> {
    for (const name of (await unlessMissing(readdir(this.#uploads))) ?? []) {
      const path = join(this.#uploads, name);
      // Not mtime, which a copy may have been given by its original.
      const changed = (await unlessMissing(lstat(path)))?.ctimeMs;
      if (changed && this.clock.now() - changed > ABANDONED_AFTER_MS) await removeTree(path);
    }
  }

  /** Gives `work` an unused path, and removes whatever is there afterwards. */
  async withScratch<T>(work: (path: string) => Promise<T>): Promise<T> {
    const path = join(this.directory, SCRATCH_PREFIX + randomUUID());
    try {
      return await work(path);
    } finally {
      await removeTree(path);
    }
  }

  /** Unpacks an archive and, unless `admit` throws, keeps it under its id. */
  stage(
    archive: string,
    admit: (image: StagedImage) => Promise<void>,
    signal: AbortSignal,
  ): Promise<StagedImage> {
    return this.withScratch(async (scratch) => {
      const { unpack } = await import('./unpack.ts');
      await mkdir(scratch, { recursive: true });
      await unpack(archive, scratch, signal);

      const image = await describe(scratch);
      await admit(image);
      const folder = join(this.directory, image.id);
      await rename(scratch, folder);
      return { ...image, folder };
    });
  }

  async remove({ folder }: StagedImage): Promise<void> {
    await this.withScratch((scratch) => unlessMissing(rename(folder, scratch)));
  }
}
