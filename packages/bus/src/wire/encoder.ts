// Values to bytes. Each signature is compiled once into a tree of closures.
//
// Every value is checked, because a bus answers a malformed message by dropping the connection.

import { inspect } from 'node:util';
import { StandardError } from '../errors.ts';
import { isObjectPath } from '../paths.ts';
import { Variant } from '../variant.ts';
import { isConstant } from './constant.ts';
import {
  alignmentOf,
  type BasicCode,
  compiledOnce,
  MAX_CONTAINER_DEPTH,
  parseSignature,
  STRUCT_ALIGNMENT,
  type TypeNode,
} from './signature.ts';
import type { Writer } from './writer.ts';

type Encoder = (writer: Writer, value: unknown, depth: number) => void;

function mismatch(value: unknown, expected: string): Error {
  const shown = inspect(value, { depth: 0, maxStringLength: 80, maxArrayLength: 4 });
  return StandardError.InvalidArgs(`Expected ${expected}, not ${shown}`);
}

function integer(bytes: number, signed: boolean): Encoder {
  const min = signed ? -(2 ** (bytes * 8 - 1)) : 0;
  const max = min + 2 ** (bytes * 8) - 1;

  return (writer, value) => {
    if (typeof value !== 'number' || !Number.isInteger(value) || value < min || value > max) {
      throw mismatch(value, `an integer from ${min} to ${max}`);
    }
    const at = writer.claim(bytes, bytes);
    for (let index = 0; index < bytes; index++) writer.buffer[at + index] = value >> (index * 8);
  };
}

function integer64(signed: boolean): Encoder {
  const min = signed ? -(2n ** 63n) : 0n;
  const max = min + 2n ** 64n - 1n;

  return (writer, value) => {
    if (typeof value !== 'bigint' || value < min || value > max) {
      throw mismatch(value, `a bigint from ${min} to ${max}`);
    }
    const at = writer.claim(8, 8);
    writer.buffer.writeBigUInt64LE(BigInt.asUintN(64, value), at);
  };
}

const BASIC: Record<BasicCode, Encoder> = {
  y: integer(1, false),
  n: integer(2, true),
  q: integer(2, false),
  i: integer(4, true),
  u: integer(4, false),
  x: integer64(true),
  t: integer64(false),
  b(writer, value) {
    if (typeof value !== 'boolean') throw mismatch(value, 'a boolean');
    writer.uint32(value ? 1 : 0);
  },
  d(writer, value) {
    if (typeof value !== 'number') throw mismatch(value, 'a number');
    const at = writer.claim(8, 8);
    writer.buffer.writeDoubleLE(value, at);
  },
  s(writer, value) {
    if (typeof value !== 'string' || value.includes('\0')) {
      throw mismatch(value, 'a string without NUL characters');
    }
    writer.string(value);
  },
  o(writer, value) {
    if (typeof value !== 'string' || !isObjectPath(value)) throw mismatch(value, 'an object path');
    writer.string(value);
  },
  g(writer, value) {
    if (typeof value !== 'string') throw mismatch(value, 'a signature');
    parseSignature(value);
    writer.signature(value);
  },
  h() {
    throw StandardError.NotSupported('File descriptors cannot be passed');
  },
};

function deeper(depth: number, levels = 1): number {
  if (depth + levels > MAX_CONTAINER_DEPTH) {
    throw StandardError.LimitsExceeded(`Values may nest at most ${MAX_CONTAINER_DEPTH} deep`);
  }
  return depth + levels;
}

const encodeVariant: Encoder = (writer, value, depth) => {
  if (!(value instanceof Variant)) throw mismatch(value, 'a Variant');

  const encoders = encodersFor(value.signature);
  const [encode] = encoders;
  if (!encode || encoders.length > 1) throw mismatch(value.signature, 'one complete type');

  writer.signature(value.signature);
  encode(writer, value.value, deeper(depth));
};

function arrayEncoder(element: TypeNode): Encoder {
  const encode = compile(element);
  const alignment = alignmentOf(element);
  const holdsBytes = element.signature === 'y';

  return (writer, value, depth) => {
    const inner = deeper(depth);
    const lengthAt = writer.claim(4, 4);
    const start = writer.claim(alignment, 0);

    if (holdsBytes && value instanceof Uint8Array) {
      writer.bytes(value);
    } else if (Array.isArray(value)) {
      for (const item of value) encode(writer, item, inner);
    } else {
      throw mismatch(value, 'an array');
    }
    writer.patchUint32(lengthAt, writer.length - start);
  };
}

/** Bytes are reused only where the padding and the depth are the same. */
function rememberingConstants(encode: Encoder): Encoder {
  const known = new WeakMap<object, Uint8Array[]>();

  return (writer, value, depth) => {
    if (!isConstant(value)) return encode(writer, value, depth);

    const start = writer.claim(4, 0);
    const place = depth * STRUCT_ALIGNMENT + (start % STRUCT_ALIGNMENT);
    const byPlace = known.get(value) ?? [];
    const bytes = byPlace[place];
    if (bytes) return writer.bytes(bytes);

    encode(writer, value, depth);
    byPlace[place] = new Uint8Array(writer.buffer.subarray(start, writer.length));
    known.set(value, byPlace);
  };
}

/** A record's keys are always text; this gives back the key that the signature asks for. */
function keyParser(code: BasicCode): (key: string) => unknown {
  if ('sog'.includes(code)) return (key) => key;
  if (code === 'b') return (key) => (key === 'true' || key === 'false' ? key === 'true' : key);
  if ('xt'.includes(code)) return (key) => (/^-?\d+$/.test(key) ? BigInt(key) : key);
  return Number;
}

function dictEncoder(keyCode: BasicCode, valueType: TypeNode): Encoder {
  const encodeKey = BASIC[keyCode];
  const encodeValue = compile(valueType);
  const parseKey = keyParser(keyCode);

  return (writer, value, depth) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      throw mismatch(value, 'a dictionary');
    }
    const inner = deeper(depth, 2);
    const lengthAt = writer.claim(4, 4);
    const start = writer.claim(STRUCT_ALIGNMENT, 0);

    const encodeEntry = (item: unknown, key: unknown): void => {
      writer.claim(STRUCT_ALIGNMENT, 0);
      encodeKey(writer, typeof key === 'string' ? parseKey(key) : key, inner);
      encodeValue(writer, item, inner);
    };
    if (value instanceof Map) value.forEach(encodeEntry);
    else for (const key of Object.keys(value)) encodeEntry(Reflect.get(value, key), key);

    writer.patchUint32(lengthAt, writer.length - start);
  };
}

function encodeEach(encoders: Encoder[], writer: Writer, values: unknown, depth: number): void {
  if (!Array.isArray(values) || values.length !== encoders.length) {
    throw mismatch(values, `a list of ${encoders.length} values`);
  }
  let index = 0;
  for (const encode of encoders) encode(writer, values[index++], depth);
}

function compile(type: TypeNode): Encoder {
  switch (type.kind) {
    case 'basic':
      return BASIC[type.signature];
    case 'variant':
      return encodeVariant;
    case 'array':
      return rememberingConstants(arrayEncoder(type.element));
    case 'dict':
      return rememberingConstants(dictEncoder(type.key, type.value));
    case 'struct': {
      const fields = type.fields.map(compile);
      return (writer, value, depth) => {
        writer.claim(STRUCT_ALIGNMENT, 0);
        encodeEach(fields, writer, value, deeper(depth));
      };
    }
  }
}

const encodersFor: (signature: string) => Encoder[] = compiledOnce(compile);

export function encodeValues(writer: Writer, signature: string, values: readonly unknown[]): void {
  encodeEach(encodersFor(signature), writer, values, 0);
}
