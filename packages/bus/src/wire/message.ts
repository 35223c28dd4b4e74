// The message header: D-Bus specification, "Message Format".

import constants from 'dbus-next/lib/constants.js';
import { StandardError } from '../errors.ts';
import { isObjectPath } from '../paths.ts';
import { arrayEnd, decodeValues, decodeVariant, malformed, Reader } from './decoder.ts';
import { encodeValues } from './encoder.ts';
import { STRUCT_ALIGNMENT } from './signature.ts';
import { Writer } from './writer.ts';

export const { MessageType, MessageFlag } = constants;

const { headerTypeId: Field, endianness } = constants;

export const FIXED_HEADER_BYTES = 16;
const BODY_LENGTH_OFFSET = 4;
const FIELDS_LENGTH_OFFSET = 12;
const MAX_NAME_LENGTH = 255;

export interface OutgoingMessage {
  type: number;
  flags?: number;
  destination?: string;
  path?: string;
  interface?: string;
  member?: string;
  errorName?: string;
  replySerial?: number;
  signature?: string;
  body?: readonly unknown[];
}

const MEMBER = /^[A-Za-z_]\w*$/;
const INTERFACE = /^[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)+$/;
const BUS_NAME = /^(?::[\w-]+(?:\.[\w-]+)+|[A-Za-z_-][\w-]*(?:\.[A-Za-z_-][\w-]*)+)$/;

/** The specification reserves these for a library's own use; a bus drops whoever sends them. */
const LOCAL_PATH = '/org/freedesktop/DBus/Local';
const LOCAL_INTERFACE = 'org.freedesktop.DBus.Local';

const fits = (pattern: RegExp, name: string): boolean =>
  name.length <= MAX_NAME_LENGTH && pattern.test(name) && !name.startsWith(LOCAL_INTERFACE);

const TEXT_FIELDS = [
  ['path', 'o', (path: string) => isObjectPath(path) && !path.startsWith(LOCAL_PATH)],
  ['interface', 's', (name: string) => fits(INTERFACE, name)],
  ['member', 's', (name: string) => fits(MEMBER, name)],
  ['errorName', 's', (name: string) => fits(INTERFACE, name)],
  ['destination', 's', (name: string) => fits(BUS_NAME, name)],
] as const;

function beginField(writer: Writer, field: number, signature: string): void {
  writer.claim(STRUCT_ALIGNMENT, 0);
  writer.byte(field);
  writer.signature(signature);
}

export function encodeMessage(message: OutgoingMessage, serial: number): Buffer {
  const writer = new Writer();
  writer.byte(endianness.le);
  writer.byte(message.type);
  writer.byte(message.flags ?? 0);
  writer.byte(constants.protocolVersion);
  writer.uint32(0);
  writer.uint32(serial);
  writer.uint32(0);

  for (const [field, signature, isValid] of TEXT_FIELDS) {
    const text = message[field];
    if (text === undefined) continue;
    if (!isValid(text)) throw StandardError.InvalidArgs(`Invalid ${field} ${JSON.stringify(text)}`);
    beginField(writer, Field[field], signature);
    writer.string(text);
  }
  if (message.replySerial !== undefined) {
    beginField(writer, Field.replySerial, 'u');
    writer.uint32(message.replySerial);
  }
  if (message.signature) {
    beginField(writer, Field.signature, 'g');
    writer.signature(message.signature);
  }
  writer.patchUint32(FIELDS_LENGTH_OFFSET, writer.length - FIXED_HEADER_BYTES);

  const bodyStart = writer.claim(STRUCT_ALIGNMENT, 0);
  encodeValues(writer, message.signature ?? '', message.body ?? []);
  writer.patchUint32(BODY_LENGTH_OFFSET, writer.length - bodyStart);
  return writer.finish();
}

function isLittleEndian(bytes: Buffer): boolean {
  if (bytes[0] !== endianness.le && bytes[0] !== endianness.be) {
    throw malformed('unknown byte order');
  }
  return bytes[0] === endianness.le;
}

/** The size of the whole message whose fixed header starts `bytes`. */
export function messageSize(bytes: Buffer): number {
  const reader = new Reader(bytes, isLittleEndian(bytes), BODY_LENGTH_OFFSET);
  const bodyBytes = reader.uint32();
  reader.position = FIELDS_LENGTH_OFFSET;
  const fieldBytes = Math.ceil(reader.uint32() / STRUCT_ALIGNMENT) * STRUCT_ALIGNMENT;
  return FIXED_HEADER_BYTES + fieldBytes + bodyBytes;
}

const FIELD_CODES = 10;

/** Every message has several of these, so the usual types skip the general decoder. */
function decodeField(reader: Reader): unknown {
  const start = reader.position;

  switch (reader.name(reader.byte())) {
    case 's':
    case 'o':
      return reader.name(reader.uint32());
    case 'g':
      return reader.name(reader.byte());
    case 'u':
      return reader.uint32();
    default:
      reader.position = start;
      return decodeVariant(reader, 0).value;
  }
}

const text = (value: unknown): string => (typeof value === 'string' ? value : '');

/** A received message. Absent header fields are empty, and the body is decoded on first use. */
export class Message {
  readonly type: number;
  readonly flags: number;
  readonly serial: number;
  readonly replySerial: number;
  readonly sender: string;
  readonly path: string;
  readonly interface: string;
  readonly member: string;
  readonly errorName: string;
  readonly signature: string;
  readonly #reader: Reader;
  #body: unknown[] | undefined;

  constructor(bytes: Buffer) {
    const reader = new Reader(bytes, isLittleEndian(bytes), 1);
    this.type = reader.byte();
    this.flags = reader.byte();
    reader.position = BODY_LENGTH_OFFSET + 4;
    this.serial = reader.uint32();

    const fields: unknown[] = new Array(FIELD_CODES);
    const end = arrayEnd(reader, STRUCT_ALIGNMENT);
    while (reader.position < end) {
      reader.take(STRUCT_ALIGNMENT, 0);
      const field = reader.byte();
      fields[field] = decodeField(reader);
    }
    reader.take(STRUCT_ALIGNMENT, 0);

    const replySerial = fields[Field.replySerial];
    this.replySerial = typeof replySerial === 'number' ? replySerial : 0;
    this.sender = text(fields[Field.sender]);
    this.path = text(fields[Field.path]);
    this.interface = text(fields[Field.interface]);
    this.member = text(fields[Field.member]);
    this.errorName = text(fields[Field.errorName]);
    this.signature = text(fields[Field.signature]);
    this.#reader = reader;
  }

  get body(): unknown[] {
    this.#body ??= decodeValues(this.bodyReader(), this.signature);
    return this.#body;
  }

  /** For reading only parts of the body. */
  bodyReader(): Reader {
    const { buffer, littleEndian, position } = this.#reader;
    return new Reader(buffer, littleEndian, position);
  }
}
