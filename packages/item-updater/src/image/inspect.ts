import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { chunksOf, type Range } from '@pilotlight/firmware/chunks';
import { parseManifest, type Release, readManifestBytes } from '@pilotlight/firmware/manifest';
import { ImageError, UpdateError } from '@pilotlight/interfaces/software';
import { sha256Of } from '../flash/flash.ts';
import { keyFolders } from './keys.ts';
import { type ImageCheck, verifyArchive } from './signatures.ts';

/** A file of an image, and where in a slot it goes. */
export interface Part extends Range {
  name: string;
  sha256: string;
  content(): AsyncIterable<Buffer>;
}

export interface CheckedImage {
  release: Release;
  parts: readonly Part[];
  isVerified: boolean;
}

/** Picks the files to write, each with its offset. Throws ImageFailure if there are none. */
export type Placement = (names: readonly string[]) => Record<string, number>;

export interface Inspection {
  folder: string;
  /** What the image manager says it is. */
  announced: Release;
  place: Placement;
  capacity: number;
  keyParents: readonly string[];
  isFieldMode: boolean;
  signal: AbortSignal;
}

type Extent = Range & { name: string };

async function measure(folder: string, offsets: Record<string, number>): Promise<Extent[]> {
  const extents = Object.entries(offsets).map(async ([name, offset]) => {
    const { size } = await stat(join(folder, name));
    return { name, offset, length: size };
  });
  return (await Promise.all(extents)).sort((one, other) => one.offset - other.offset);
}

function assertFits(extents: readonly Extent[], capacity: number): void {
  extents.forEach(({ name, offset, length }, index) => {
    const room = Math.min(extents[index + 1]?.offset ?? capacity, capacity) - offset;
    if (length === 0) throw ImageError.ImageFailure(`${name} is empty`);
    if (length > room) {
      throw ImageError.ImageFailure(`${name} has ${length} bytes; the flash has room for ${room}`);
    }
  });
}

async function* until(signal: AbortSignal, chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  for await (const chunk of chunks) {
    signal.throwIfAborted();
    yield chunk;
  }
}

/** Decides whether a staged image may be written. Throws ImageError or InvalidSignature if not. */
export async function inspect(inspection: Inspection): Promise<CheckedImage> {
  const { folder, announced, signal } = inspection;
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isFile()).map(({ name }) => name);

  const manifestBytes = await readManifestBytes(folder);
  const { version, purpose, extendedVersion, hashType } = parseManifest(manifestBytes);
  if (version !== announced.version || purpose !== announced.purpose) {
    throw ImageError.ImageFailure(`The MANIFEST no longer describes ${announced.version}`);
  }

  const extents = await measure(folder, inspection.place(names));
  assertFits(extents, inspection.capacity);

  const keys = await keyFolders(inspection.keyParents);
  const isVerified = keys.length > 0;
  if (!isVerified && inspection.isFieldMode) {
    throw UpdateError.InvalidSignature('Field mode needs a signature, and this board has no keys');
  }
  const check: ImageCheck = isVerified
    ? await verifyArchive({ folder, names, manifestBytes, hashType }, keys)
    : (_name, chunks) => chunks;

  const parts: Part[] = [];
  for (const extent of extents) {
    const { name, length } = extent;
    const content = (): AsyncIterable<Buffer> =>
      chunksOf(join(folder, name), { offset: 0, length });
    parts.push({
      ...extent,
      content,
      sha256: await sha256Of(until(signal, check(name, content()))),
    });
  }
  return { release: { version, purpose, extendedVersion }, parts, isVerified };
}
