// FFS, the partition table at the start of an OpenPOWER host's flash. All numbers are big-endian.

import type { Range } from './chunks.ts';

const MAGIC = 0x50_41_52_54; // "PART"
const VERSION = 1;
const BLOCK_BYTES = 0x1000;
const MAX_ENTRIES = 256;

const HEADER_BYTES = 48;
const Header = {
  Version: 4,
  TableBlocks: 8,
  EntryBytes: 12,
  Entries: 16,
  BlockBytes: 20,
  Blocks: 24,
};

const ENTRY_BYTES = 128;
const NAME_BYTES = 16;
const Entry = {
  Base: 16,
  Blocks: 20,
  Parent: 24,
  Id: 28,
  Type: 32,
  Actual: 40,
  Integrity: 62,
  Flags: 65,
};

const TOP_LEVEL = 0xffff_ffff;
const TYPE_DATA = 1;
const INTEGRITY_ECC = 0x8000;
const FLAG_REPROVISION = 0x10;

/** Eight bytes of data and their ECC byte. */
const ECC_WORD_BYTES = 9;

export const MAX_TABLE_BYTES = HEADER_BYTES + MAX_ENTRIES * ENTRY_BYTES;

/** Where the host records the parts that it has found faulty. */
export const GARD_PARTITION = 'GUARD';

export interface Partition extends Range {
  name: string;
  hasEcc: boolean;
  /** A factory reset clears it. */
  isReprovisioned: boolean;
}

/** Zero for a header or entry that is intact, whose last word is the XOR of the others. */
function xorOfWords(bytes: Buffer): number {
  let sum = 0;
  for (let offset = 0; offset < bytes.length; offset += 4) sum ^= bytes.readInt32BE(offset);
  return sum;
}

/** Undefined unless the image starts with a table that is intact throughout. */
export function parsePartitions(image: Buffer): Partition[] | undefined {
  if (image.length < HEADER_BYTES || image.readUInt32BE(0) !== MAGIC) return undefined;

  const count = image.readUInt32BE(Header.Entries);
  const blockBytes = image.readUInt32BE(Header.BlockBytes);
  const isIntact =
    xorOfWords(image.subarray(0, HEADER_BYTES)) === 0 &&
    image.readUInt32BE(Header.Version) === VERSION &&
    image.readUInt32BE(Header.EntryBytes) === ENTRY_BYTES &&
    HEADER_BYTES + count * ENTRY_BYTES <= image.length;
  if (!isIntact) return undefined;

  const entries = Array.from({ length: count }, (_, index) =>
    image.subarray(HEADER_BYTES + index * ENTRY_BYTES).subarray(0, ENTRY_BYTES),
  );
  if (entries.some((entry) => xorOfWords(entry) !== 0)) return undefined;

  return entries.map((entry) => ({
    name: entry.toString('latin1', 0, NAME_BYTES).replace(/\0.*/s, ''),
    offset: entry.readUInt32BE(Entry.Base) * blockBytes,
    length: entry.readUInt32BE(Entry.Blocks) * blockBytes,
    hasEcc: (entry.readUInt16BE(Entry.Integrity) & INTEGRITY_ECC) !== 0,
    isReprovisioned: (entry.readUInt8(Entry.Flags) & FLAG_REPROVISION) !== 0,
  }));
}

/** An empty partition. The host checks ECC even there, and that of eight 0xFF bytes is zero. */
export function clearedContent({ length, hasEcc }: Partition): Buffer {
  const content = Buffer.alloc(length, 0xff);
  if (hasEcc) {
    for (let at = ECC_WORD_BYTES - 1; at < length; at += ECC_WORD_BYTES) content[at] = 0;
  }
  return content;
}

/** An image of empty partitions, which must be whole 4 KiB blocks after the first. */
export function blankImage(partitions: readonly Partition[]): Buffer {
  const size = Math.max(BLOCK_BYTES, ...partitions.map(({ offset, length }) => offset + length));
  const image = Buffer.alloc(size, 0xff).fill(0, 0, HEADER_BYTES + partitions.length * ENTRY_BYTES);
  const seal = (bytes: Buffer): number => bytes.writeInt32BE(xorOfWords(bytes), bytes.length - 4);

  image.writeUInt32BE(MAGIC);
  image.writeUInt32BE(VERSION, Header.Version);
  image.writeUInt32BE(1, Header.TableBlocks);
  image.writeUInt32BE(ENTRY_BYTES, Header.EntryBytes);
  image.writeUInt32BE(partitions.length, Header.Entries);
  image.writeUInt32BE(BLOCK_BYTES, Header.BlockBytes);
  image.writeUInt32BE(size / BLOCK_BYTES, Header.Blocks);
  seal(image.subarray(0, HEADER_BYTES));

  partitions.forEach((partition, index) => {
    const entry = image.subarray(HEADER_BYTES + index * ENTRY_BYTES).subarray(0, ENTRY_BYTES);
    entry.write(partition.name, 0, NAME_BYTES - 1, 'latin1');
    entry.writeUInt32BE(partition.offset / BLOCK_BYTES, Entry.Base);
    entry.writeUInt32BE(partition.length / BLOCK_BYTES, Entry.Blocks);
    entry.writeUInt32BE(TOP_LEVEL, Entry.Parent);
    entry.writeUInt32BE(index + 1, Entry.Id);
    entry.writeUInt32BE(TYPE_DATA, Entry.Type);
    entry.writeUInt32BE(partition.length, Entry.Actual);
    entry.writeUInt16BE(partition.hasEcc ? INTEGRITY_ECC : 0, Entry.Integrity);
    entry.writeUInt8(partition.isReprovisioned ? FLAG_REPROVISION : 0, Entry.Flags);
    seal(entry);
    clearedContent(partition).copy(image, partition.offset);
  });
  return image;
}
