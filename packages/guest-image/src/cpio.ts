// The "newc" cpio format, as Linux unpacks it into its first root file system.

import { posix } from 'node:path';

export type CpioEntry =
  { content: string | Uint8Array; executable?: boolean } | { linkTo: string } | { directory: true };

const Mode = { Directory: 0o040755, File: 0o100644, Program: 0o100755, Link: 0o120777 } as const;
const ALIGNMENT = 4;

const padding = (length: number): Buffer => Buffer.alloc(-length & (ALIGNMENT - 1));

/** Owner and time are zero, so the same files always give the same bytes. */
function record(
  inode: number,
  name: string,
  mode: number,
  data: string | Uint8Array,
): Uint8Array[] {
  const content = typeof data === 'string' ? Buffer.from(data) : data;
  const nameBytes = Buffer.byteLength(name) + 1;
  const fields = [inode, mode, 0, 0, 1, 0, content.length, 0, 0, 0, 0, nameBytes, 0];
  const digits = fields.map((field) => field.toString(16).padStart(8, '0')).join('');
  const header = Buffer.from(`070701${digits}${name}\0`);
  return [header, padding(header.length), content, padding(content.length)];
}

function modeAndData(entry: CpioEntry): [number, string | Uint8Array] {
  if ('directory' in entry) return [Mode.Directory, ''];
  if ('linkTo' in entry) return [Mode.Link, entry.linkTo];
  return [entry.executable ? Mode.Program : Mode.File, entry.content];
}

/** An archive of these entries, by path. Missing parent folders are added. */
export function cpioArchive(entries: Readonly<Record<string, CpioEntry>>): Buffer {
  const all = new Map<string, CpioEntry>();
  for (const [path, entry] of Object.entries(entries)) {
    const name = posix.resolve('/', path).slice(1);
    all.set(name, entry);
    for (let parent = posix.dirname(name); parent !== '.'; parent = posix.dirname(parent)) {
      if (!all.has(parent)) all.set(parent, { directory: true });
    }
  }

  // In this order a folder comes before what is in it.
  const sorted = [...all].sort(([a], [b]) => (a < b ? -1 : 1));
  return Buffer.concat([
    ...sorted.flatMap(([name, entry], index) => record(index + 1, name, ...modeAndData(entry))),
    ...record(0, 'TRAILER!!!', 0, ''),
  ]);
}
