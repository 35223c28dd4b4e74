// Reads a tar archive, strictly. `tar` decodes the headers; its own extractor passes over what it
// dislikes and inflates on the event loop, and an update must do neither.

import { ImageError, MAX_IMAGE_BYTES } from '@pilotlight/interfaces/software';
import { Header } from 'tar/header';
import { Pax } from 'tar/pax';
import { ByteReader } from './byte-reader.ts';

export const MAX_MEMBERS = 64;

const BLOCK_BYTES = 512;
const MAX_NAME_BYTES = 255;
const MAX_METADATA_BYTES = 64 * 1024;

/** A member may have a long name, a long link name and extended attributes ahead of it. */
const MAX_HEADERS = 4 * MAX_MEMBERS;

/** `tar` pads an archive to a whole record. */
const MAX_TRAILING_BYTES = 16 * 1024 * 1024;

const FILE_TYPES = ['File', 'OldFile', 'ContiguousFile'];
const METADATA_TYPES = [
  'ExtendedHeader',
  'GlobalExtendedHeader',
  'NextFileHasLongPath',
  'NextFileHasLongLinkpath',
];
const REFUSED_TYPES: Record<string, string> = {
  Link: 'a link',
  SymbolicLink: 'a link',
  CharacterDevice: 'a device',
  BlockDevice: 'a device',
};

/** Must consume all of `content`, whose pieces are each valid until the next. */
export type MemberSink = (name: string, content: AsyncIterable<Buffer>) => Promise<void>;

export const cutOff = (): Error => ImageError.UnTarFailure('The archive is cut off');

const refusal = (name: string, reason: string): Error =>
  ImageError.UnTarFailure(`The archive's member ${JSON.stringify(name.slice(0, 100))} ${reason}`);

const paddingAfter = (size: number): number => (BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES;

/** Given the long name, because a file whose short name ends in a slash would pass for a folder. */
function decodeHeader(block: Buffer, longName: string | undefined): Header | undefined {
  try {
    const header = new Header(block, 0, { path: longName });
    return header.cksumValid && (header.size ?? 0) >= 0 ? header : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined at the end-of-archive mark. Without that mark, members may be missing. */
async function nextHeader(
  reader: ByteReader,
  isFirst: boolean,
  longName: string | undefined,
): Promise<Header | undefined> {
  const block = await reader.read(BLOCK_BYTES);
  const isWhole = block.length === BLOCK_BYTES;
  if (isWhole && block.every((byte) => byte === 0)) return undefined;

  const header = isWhole ? decodeHeader(block, longName) : undefined;
  if (header) return header;
  if (isFirst) throw ImageError.UnTarFailure('This is not a tar archive, or its start is cut off');
  throw isWhole ? ImageError.UnTarFailure('The archive has a damaged header') : cutOff();
}

/** The name that a metadata header gives to the member after it, if it gives one. */
async function readLongName(reader: ByteReader, header: Header): Promise<string | undefined> {
  const { type, size = 0 } = header;
  if (size > MAX_METADATA_BYTES) {
    throw ImageError.UnTarFailure(`The archive has a header of over ${MAX_METADATA_BYTES} bytes`);
  }
  const text = (await reader.read(size)).toString();

  if (type === 'NextFileHasLongPath') return text.replace(/\0.*/s, '');
  if (type !== 'ExtendedHeader') return undefined;
  if (text.includes(' GNU.sparse.')) throw refusal(header.path ?? '', 'is a sparse file');
  return Pax.parse(text).path?.toString();
}

/** The name relative to the folder, which is itself the empty name. */
function nameWithinFolder(name: string): string {
  const steps = name.split('/').filter((step) => step !== '' && step !== '.');
  if (name.startsWith('/') || steps.includes('..')) throw refusal(name, 'is outside its folder');
  if (Buffer.byteLength(name) > MAX_NAME_BYTES || /\p{Cc}/u.test(name)) {
    throw refusal(name, `has a control character or over ${MAX_NAME_BYTES} bytes in its name`);
  }
  return steps.join('/');
}

async function* contentOf(reader: ByteReader, size: number): AsyncGenerator<Buffer> {
  let left = size;
  for await (const piece of reader.pieces(size)) {
    left -= piece.length;
    yield piece;
  }
  if (left > 0) throw cutOff();
}

/** Hands each file to `sink`. Throws ImageError at the first thing that is not allowed. */
export async function readArchive(chunks: AsyncIterator<Buffer>, sink: MemberSink): Promise<void> {
  const reader = new ByteReader(chunks);
  let longName: string | undefined;
  let members = 0;
  let bytes = 0;

  for (let index = 0; ; index++) {
    const header = await nextHeader(reader, index === 0, longName);
    if (!header) break;

    const { type, size = 0 } = header;
    const isMetadata = METADATA_TYPES.includes(type);
    if (index >= MAX_HEADERS || (!isMetadata && ++members > MAX_MEMBERS)) {
      throw ImageError.TooLarge(`The archive has more than ${MAX_MEMBERS} members`);
    }
    bytes += size;
    if (bytes > MAX_IMAGE_BYTES) {
      throw ImageError.TooLarge(`The archive unpacks to more than ${MAX_IMAGE_BYTES} bytes`);
    }

    if (isMetadata) {
      longName = (await readLongName(reader, header)) ?? longName;
    } else {
      const written = longName ?? header.path ?? '';
      const name = nameWithinFolder(written);
      longName = undefined;

      if (FILE_TYPES.includes(type) && name !== '') await sink(name, contentOf(reader, size));
      else if (type !== 'Directory') {
        throw refusal(written, `is ${REFUSED_TYPES[type] ?? 'not a regular file'}`);
      }
    }
    await reader.skip(paddingAfter(size));
  }

  // gzip's checksum is at the very end.
  if ((await reader.skip(MAX_TRAILING_BYTES + 1)) > MAX_TRAILING_BYTES) {
    throw ImageError.TooLarge(`Over ${MAX_TRAILING_BYTES} bytes follow the archive's end`);
  }
}
