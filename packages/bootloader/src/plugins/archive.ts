// A plugin's archive: cpio in the "newc" format, which is read here, inside gzip.

import { posix } from 'node:path';

const MAGIC = /^07070[12][\da-f]{104}$/i;
const HEADER_BYTES = 110;
const MAX_MEMBERS = 20_000;
/** The places of a header's fields, each of eight hexadecimal digits. */
const Field = { Inode: 0, Mode: 1, Links: 4, Size: 6, NameSize: 11 } as const;

const TYPE_MASK = 0o170000;
const KINDS = new Map<number, Member['kind']>([
  [0o100000, 'file'],
  [0o040000, 'folder'],
  [0o120000, 'link'],
]);

export interface Member {
  /** Absolute, and without `..`. */
  path: string;
  kind: 'file' | 'folder' | 'link';
  permissions: number;
  content: Buffer;
}

const aligned = (offset: number): number => Math.ceil(offset / 4) * 4;

/** Device nodes and pipes are left out: a plugin is given the loader's /dev. */
export function readCpio(archive: Buffer): Member[] {
  const members: (Member & { inode?: number })[] = [];
  const sharedContent = new Map<number | undefined, Buffer>();

  for (let at = 0; members.length <= MAX_MEMBERS; ) {
    const header = archive.toString('latin1', at, at + HEADER_BYTES);
    if (!MAGIC.test(header)) throw new Error(`it is not a "newc" cpio archive (at byte ${at})`);
    const field = (index: number): number => Number.parseInt(header.substr(6 + 8 * index, 8), 16);

    const nameEnd = at + HEADER_BYTES + field(Field.NameSize);
    const end = aligned(nameEnd) + field(Field.Size);
    const [name = ''] = archive.toString('utf8', at + HEADER_BYTES, nameEnd).split('\0');
    if (name === 'TRAILER!!!') {
      return members.map(({ inode, ...member }) => ({
        ...member,
        content: sharedContent.get(inode) ?? member.content,
      }));
    }
    if (end > archive.length) throw new Error('the archive is cut short');

    const content = archive.subarray(aligned(nameEnd), end);
    const mode = field(Field.Mode);
    const kind = KINDS.get(mode & TYPE_MASK);
    // Of hard links to one file, only one carries the content.
    const inode = kind === 'file' && field(Field.Links) > 1 ? field(Field.Inode) : undefined;
    if (inode !== undefined && content.length > 0) sharedContent.set(inode, content);

    const path = posix.resolve('/', name);
    if (kind) members.push({ path, kind, permissions: mode & 0o777, content, inode });
    at = aligned(end);
  }
  throw new Error(`it has more than ${MAX_MEMBERS} files`);
}
