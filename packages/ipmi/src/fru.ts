// FRU images. Platform Management FRU Information Storage Definition 1.0, sections 8 to 16.

import {
  decodeField,
  END_OF_FIELDS,
  encodeField,
  type FruField,
  fieldLength,
} from './fru-field.ts';

export type { FruEncoding, FruField } from './fru-field.ts';

/** Each area's fixed fields, in order. */
export const FRU_FIELDS = {
  chassis: ['partNumber', 'serialNumber'],
  board: ['manufacturer', 'name', 'serialNumber', 'partNumber', 'fileId'],
  product: ['manufacturer', 'name', 'partNumber', 'version', 'serialNumber', 'assetTag', 'fileId'],
} as const;

export type FruAreaName = keyof typeof FRU_FIELDS;
export type FruFieldName = (typeof FRU_FIELDS)[FruAreaName][number];

export const FRU_AREAS: readonly FruAreaName[] = ['chassis', 'board', 'product'];

export interface FruArea {
  /** The chassis area's SMBIOS chassis type, or another area's language. */
  code: number;
  /** When a board was made, in milliseconds since the epoch. It is kept to the minute. */
  madeAt?: number;
  fields: Partial<Record<FruFieldName, FruField>>;
  custom: FruField[];
}

export interface FruRecord {
  type: number;
  data: Buffer;
}

export interface FruContent extends Partial<Record<FruAreaName, FruArea>> {
  /** The internal use area, which means something only to its maker. */
  internal?: Buffer;
  records?: FruRecord[];
}

export class FruError extends Error {
  override readonly name: string = 'FruError';
}

export const ENGLISH = 25;

const FORMAT_VERSION = 1;
const RECORD_VERSION = 2;
const VERSION_MASK = 0x0f;
const LAST_RECORD = 0x80;
const RECORD_HEADER_BYTES = 5;

/** The header's size, and the unit of offsets and lengths. */
const BLOCK = 8;
const MAX_BLOCKS = 0xff;

const FRU_EPOCH = Date.UTC(1996, 0, 1);
const MINUTE_MS = 60_000;
const DATE_BYTES = 3;

/** Version, length and code; a board's date follows them. */
const AREA_HEADER_BYTES = 3;

/** The byte that makes these add up to zero. */
const checksum = (bytes: Uint8Array): number => -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

/** Serial numbers, file ids and all of the chassis area are English whatever the language. */
function isUnicode(area: FruAreaName, language: number, field?: FruFieldName): boolean {
  if (area === 'chassis' || field === 'serialNumber' || field === 'fileId') return false;
  return language !== 0 && language !== ENGLISH;
}

function slice(image: Buffer, start: number, length: number, what: string): Buffer {
  if (start + length > image.length) throw new FruError(`${what} runs past the end of the image`);
  return image.subarray(start, start + length);
}

function verify(bytes: Buffer, what: string): void {
  if (checksum(bytes) !== 0) throw new FruError(`${what} has a wrong checksum`);

  const version = bytes.readUInt8(0) & VERSION_MASK;
  if (version !== FORMAT_VERSION)
    throw new FruError(`${what} has format version ${version}, not 1`);
}

function decodeArea(image: Buffer, start: number, name: FruAreaName): FruArea {
  const what = `the ${name} area`;
  const length = slice(image, start, BLOCK, what).readUInt8(1) * BLOCK;
  if (length === 0) throw new FruError(`${what} has no length`);

  const bytes = slice(image, start, length, what);
  verify(bytes, what);

  const area: FruArea = { code: bytes.readUInt8(2), fields: {}, custom: [] };
  const minutes = name === 'board' ? bytes.readUIntLE(AREA_HEADER_BYTES, DATE_BYTES) : 0;
  if (minutes > 0) area.madeAt = FRU_EPOCH + minutes * MINUTE_MS;

  let at = AREA_HEADER_BYTES + (name === 'board' ? DATE_BYTES : 0);
  for (let index = 0; bytes[at] !== END_OF_FIELDS; index++) {
    const typeAndLength = bytes.readUInt8(at);
    const end = at + 1 + fieldLength(typeAndLength);
    if (end >= length - 1) throw new FruError(`the fields of ${what} run past its end`);

    const fixed = FRU_FIELDS[name][index];
    const content = bytes.subarray(at + 1, end);
    const field = decodeField(typeAndLength, content, isUnicode(name, area.code, fixed));
    if (fixed) area.fields[fixed] = field;
    else area.custom.push(field);
    at = end;
  }
  return area;
}

function decodeRecords(image: Buffer, start: number): FruRecord[] {
  const records: FruRecord[] = [];

  for (let at = start, isLast = false; !isLast; ) {
    const what = `record ${records.length + 1}`;
    const header = slice(image, at, RECORD_HEADER_BYTES, what);
    const [type = 0, flags = 0, length = 0, dataChecksum] = header;
    const data = slice(image, at + RECORD_HEADER_BYTES, length, what);
    if (checksum(header) !== 0 || checksum(data) !== dataChecksum) {
      throw new FruError(`${what} has a wrong checksum`);
    }

    records.push({ type, data });
    isLast = (flags & LAST_RECORD) !== 0;
    at += RECORD_HEADER_BYTES + length;
  }
  return records;
}

/** Throws FruError, which says what is wrong. */
export function decodeFru(image: Buffer, { skipRecords = false } = {}): FruContent {
  const header = slice(image, 0, BLOCK, 'the header');
  verify(header, 'the header');

  const starts = [...header.subarray(1, 6)].map((blocks) => blocks * BLOCK);
  const [internal, chassis, board, product, records] = starts;
  const content: FruContent = {};

  if (internal) {
    // It has no length of its own, and reaches to whatever comes next.
    const end = Math.min(image.length, ...starts.filter((start) => start > internal));
    content.internal = image.subarray(internal, end);
  }
  if (chassis) content.chassis = decodeArea(image, chassis, 'chassis');
  if (board) content.board = decodeArea(image, board, 'board');
  if (product) content.product = decodeArea(image, product, 'product');
  if (records && !skipRecords) content.records = decodeRecords(image, records);
  return content;
}

const padded = (bytes: Buffer): Buffer =>
  Buffer.concat([bytes], Math.ceil(bytes.length / BLOCK) * BLOCK);

function blocksIn(byteCount: number, what: string): number {
  if (byteCount > MAX_BLOCKS * BLOCK) throw new FruError(`${what} is too large`);
  return byteCount / BLOCK;
}

/** A date that the format cannot hold is written as unknown. */
function encodeDate(madeAt = FRU_EPOCH): Buffer {
  const minutes = Math.floor((madeAt - FRU_EPOCH) / MINUTE_MS);
  const bytes = Buffer.alloc(DATE_BYTES);
  if (minutes > 0 && minutes < 2 ** (8 * DATE_BYTES)) bytes.writeUIntLE(minutes, 0, DATE_BYTES);
  return bytes;
}

function encodeArea(name: FruAreaName, { code, madeAt, fields, custom }: FruArea): Buffer {
  const blank: FruField = { text: '', encoding: 'latin1' };
  const bytes = padded(
    Buffer.concat([
      Buffer.from([FORMAT_VERSION, 0, code]),
      ...(name === 'board' ? [encodeDate(madeAt)] : []),
      ...FRU_FIELDS[name].map((fixed) =>
        encodeField(fields[fixed] ?? blank, isUnicode(name, code, fixed)),
      ),
      ...custom.map((field) => encodeField(field, isUnicode(name, code))),
      Buffer.from([END_OF_FIELDS, 0]),
    ]),
  );

  bytes[1] = blocksIn(bytes.length, `the ${name} area`);
  bytes[bytes.length - 1] = checksum(bytes);
  return bytes;
}

function encodeRecord({ type, data }: FruRecord, isLast: boolean): Buffer {
  const flags = RECORD_VERSION | (isLast ? LAST_RECORD : 0);
  const header = Buffer.from([type, flags, data.length, checksum(data)]);
  return Buffer.from([...header, checksum(header), ...data]);
}

/** Throws FruError if the content is more than the format's offsets can reach. */
export function encodeFru(content: FruContent): Buffer {
  const { internal = Buffer.alloc(0), records = [] } = content;
  const areas = [
    padded(internal),
    ...FRU_AREAS.map((name) => (content[name] ? encodeArea(name, content[name]) : Buffer.alloc(0))),
    Buffer.concat(records.map((record, at) => encodeRecord(record, at === records.length - 1))),
  ];

  const header = Buffer.alloc(BLOCK);
  header[0] = FORMAT_VERSION;
  let start = BLOCK;
  areas.forEach(({ length }, index) => {
    if (length > 0) header[index + 1] = blocksIn(start, 'the image');
    start += length;
  });
  header[BLOCK - 1] = checksum(header);
  return Buffer.concat([header, ...areas]);
}
