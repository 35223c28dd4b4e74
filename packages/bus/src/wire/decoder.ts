// Bytes to values, in either byte order. Each signature is compiled once into a tree of closures.

import { StandardError } from '../errors.ts';
import { Variant } from '../variant.ts';
import { nameAt } from './recent-names.ts';
import {
  alignmentOf,
  type BasicCode,
  compiledOnce,
  MAX_CONTAINER_DEPTH,
  STRUCT_ALIGNMENT,
  type TypeNode,
} from './signature.ts';

export function malformed(reason: string): Error {
  return StandardError.InconsistentMessage(`Malformed message: ${reason}`);
}

/** A bounds-checked cursor over one message. */
export class Reader {
  constructor(
    readonly buffer: Buffer,
    readonly littleEndian: boolean,
    public position = 0,
  ) {}

  /** Skips padding and `size` bytes, and returns where those bytes start. */
  take(alignment: number, size: number): number {
    const start = (this.position + alignment - 1) & -alignment;
    if (start + size > this.buffer.length) throw malformed('a value runs past the end');
    this.position = start + size;
    return start;
  }

  byte(): number {
    return this.buffer.readUInt8(this.take(1, 1));
  }

  uint16(): number {
    const at = this.take(2, 2);
    return this.littleEndian ? this.buffer.readUInt16LE(at) : this.buffer.readUInt16BE(at);
  }

  uint32(): number {
    const at = this.take(4, 4);
    return this.littleEndian ? this.buffer.readUInt32LE(at) : this.buffer.readUInt32BE(at);
  }

  uint64(): bigint {
    const at = this.take(8, 8);
    return this.littleEndian ? this.buffer.readBigUInt64LE(at) : this.buffer.readBigUInt64BE(at);
  }

  double(): number {
    const at = this.take(8, 8);
    return this.littleEndian ? this.buffer.readDoubleLE(at) : this.buffer.readDoubleBE(at);
  }

  /** Reads `size` bytes of UTF-8 and the NUL after them. */
  text(size: number): string {
    const start = this.take(1, size + 1);
    return this.buffer.toString('utf8', start, start + size);
  }

  /** The same, for a text that is likely to come again. */
  name(size: number): string {
    return nameAt(this.buffer, this.take(1, size + 1), size);
  }
}

type Decoder = (reader: Reader, depth: number) => unknown;

const BASIC: Record<BasicCode, Decoder> = {
  y: (reader) => reader.byte(),
  b: (reader) => reader.uint32() !== 0,
  n: (reader) => (reader.uint16() << 16) >> 16,
  q: (reader) => reader.uint16(),
  i: (reader) => reader.uint32() | 0,
  u: (reader) => reader.uint32(),
  h: (reader) => reader.uint32(),
  x: (reader) => BigInt.asIntN(64, reader.uint64()),
  t: (reader) => reader.uint64(),
  d: (reader) => reader.double(),
  s: (reader) => reader.text(reader.uint32()),
  o: (reader) => reader.text(reader.uint32()),
  g: (reader) => reader.text(reader.byte()),
};

/** Only variants can nest beyond what a signature allows, so only they count depth. */
export function decodeVariant(reader: Reader, depth: number): Variant {
  if (depth >= MAX_CONTAINER_DEPTH) throw malformed('variants are nested too deeply');

  const signature = reader.name(reader.byte());
  const decoders = decodersFor(signature);
  const [decode] = decoders;
  if (!decode || decoders.length > 1) throw malformed('a variant needs one complete type');

  return new Variant(signature, decode(reader, depth + 1));
}

/** Reads an array's length and padding, and returns where its elements end. */
export function arrayEnd(reader: Reader, alignment: number): number {
  const size = reader.uint32();
  const end = reader.take(alignment, 0) + size;
  if (end > reader.buffer.length) throw malformed('an array runs past the end');
  return end;
}

const decodeBytes: Decoder = (reader) => {
  const start = reader.take(1, reader.uint32());
  // A copy, so that keeping the value does not keep the whole receive buffer.
  return Buffer.from(reader.buffer.subarray(start, reader.position));
};

function arrayDecoder(element: TypeNode): Decoder {
  const decode = compile(element);
  const alignment = alignmentOf(element);

  return (reader, depth) => {
    const end = arrayEnd(reader, alignment);
    const items: unknown[] = [];
    while (reader.position < end) items.push(decode(reader, depth));
    return items;
  };
}

/**
 * With this prototype, keys such as "__proto__" and "constructor" are ordinary keys. With none at
 * all, V8 would make every dictionary a hash table of several times the size.
 */
const NOTHING = Object.freeze(Object.create(null));

function dictDecoder(keyCode: BasicCode, valueType: TypeNode): Decoder {
  const decodeKey: Decoder =
    keyCode === 's' ? (reader) => reader.name(reader.uint32()) : BASIC[keyCode];
  const decodeValue = compile(valueType);

  return (reader, depth) => {
    const end = arrayEnd(reader, STRUCT_ALIGNMENT);
    const entries: Record<string, unknown> = Object.create(NOTHING);
    while (reader.position < end) {
      reader.take(STRUCT_ALIGNMENT, 0);
      const key = String(decodeKey(reader, depth));
      entries[key] = decodeValue(reader, depth);
    }
    return entries;
  };
}

function compile(type: TypeNode): Decoder {
  switch (type.kind) {
    case 'basic':
      return BASIC[type.signature];
    case 'variant':
      return decodeVariant;
    case 'array':
      return type.signature === 'ay' ? decodeBytes : arrayDecoder(type.element);
    case 'dict':
      return dictDecoder(type.key, type.value);
    case 'struct': {
      const fields = type.fields.map(compile);
      return (reader, depth) => {
        reader.take(STRUCT_ALIGNMENT, 0);
        return fields.map((decode) => decode(reader, depth));
      };
    }
  }
}

const decodersFor: (signature: string) => Decoder[] = compiledOnce(compile);

export function decodeValues(reader: Reader, signature: string): unknown[] {
  return decodersFor(signature).map((decode) => decode(reader, 0));
}
