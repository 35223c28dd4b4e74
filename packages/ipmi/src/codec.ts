// Wire formats as data. List fields from bit 0 of the first byte upwards:
//
//   const AreaInfo = struct({ sizeBytes: u16le, wordAccess: bit, _: reserved(7) });
//   encode(AreaInfo, { sizeBytes: 256, wordAccess: false });   // 00 01 00
//
// Decoding bad input throws an IpmiError; encoding a value that does not fit, a RangeError.

import { BitReader, BitWriter } from './bit-stream.ts';
import { Completion, IpmiError, nameIn } from './protocol.ts';

export interface Field<T> {
  read(reader: BitReader): T;
  write(writer: BitWriter, value: T): void;
}

/** Takes up room on the wire but has no value, so a struct leaves it out of its type. */
export interface Filler extends Field<undefined> {
  readonly filler: true;
}

export type Decoded<F> = F extends Field<infer T> ? T : never;

export function decode<T>(field: Field<T>, data: Uint8Array): T {
  const reader = new BitReader(data);
  const value = field.read(reader);
  if (!reader.atEnd) throw reader.wrongLength();
  return value;
}

export function encode<T>(field: Field<T>, value: NoInfer<T>): Uint8Array {
  const writer = new BitWriter();
  field.write(writer, value);
  return writer.finish();
}

/** Another view of a field's value. */
export function convert<Wire, T>(
  field: Field<Wire>,
  fromWire: (wire: Wire) => T,
  toWire: (value: T) => Wire,
): Field<T> {
  return {
    read: (reader) => fromWire(field.read(reader)),
    write: (writer, value) => field.write(writer, toWire(value)),
  };
}

/** An unsigned number of up to 32 bits. */
export const bits = (width: number): Field<number> => ({
  read: (reader) => reader.bits(width),
  write: (writer, value) => writer.bits(width, value),
});

export const u8 = bits(8);
export const u16le = bits(16);
export const u24le = bits(24);
export const u32le = bits(32);
export const bit: Field<boolean> = convert(bits(1), Boolean, Number);

/** Two's complement. */
export function signed(width: number): Field<number> {
  const half = 2 ** (width - 1);
  return convert(
    bits(width),
    (wire) => (wire >= half ? wire - 2 * half : wire),
    (value) => {
      if (value < -half || value >= half) throw new RangeError(`${value} exceeds ${width} bits`);
      return value < 0 ? value + 2 * half : value;
    },
  );
}

/** Bits that are written as `value` and ignored when read. */
export const reserved = (width: number, value = 0): Filler => ({
  filler: true,
  read: (reader) => void reader.bits(width),
  write: (writer) => writer.bits(width, value),
});

/** Bits that must be `value`. */
export const constant = (width: number, value: number): Filler => ({
  ...reserved(width, value),
  read(reader) {
    const found = reader.bits(width);
    if (found !== value) throw new IpmiError(Completion.InvalidField, { found, expected: value });
    return undefined;
  },
});

/** A number that goes by name. One without a name is an invalid field. */
export function oneOf<Name extends string>(
  width: number,
  codes: Readonly<Record<Name, number>>,
): Field<Name> {
  return convert(
    bits(width),
    (code) => {
      const name = nameIn(codes, code);
      if (name === undefined) throw new IpmiError(Completion.InvalidField, { code });
      return name;
    },
    (name) => codes[name],
  );
}

/** A mask, as the names of the bits that are set. `positions` gives each name's bit number. */
export function maskOf<Name extends string>(
  width: number,
  positions: Readonly<Record<Name, number>>,
): Field<readonly Name[]> {
  const names = Object.keys(positions) as Name[];
  return convert<number, readonly Name[]>(
    bits(width),
    (mask) => names.filter((name) => (mask >>> positions[name]) & 1),
    (set) => set.reduce((mask, name) => (mask | (1 << positions[name])) >>> 0, 0),
  );
}

/** Exactly `length` bytes. */
export const bytes = (length: number): Field<Uint8Array> => ({
  read: (reader) => reader.bytes(length),
  write(writer, value) {
    if (value.length !== length) throw new RangeError(`${value.length} bytes, not ${length}`);
    writer.bytes(value);
  },
});

/** All the bytes that are left. */
export const rest = (min = 0, max = Number.POSITIVE_INFINITY): Field<Uint8Array> => ({
  read(reader) {
    if (reader.bytesLeft < min || reader.bytesLeft > max) throw reader.wrongLength();
    return reader.bytes(reader.bytesLeft);
  },
  write: (writer, value) => writer.bytes(value),
});

/** As many of `item` as are left. */
export const repeated = <T>(item: Field<T>): Field<readonly T[]> => ({
  read(reader) {
    const items: T[] = [];
    while (!reader.atEnd) items.push(item.read(reader));
    return items;
  },
  write(writer, items) {
    for (const value of items) item.write(writer, value);
  },
});

/** A field that a message may end before. Wrap a struct to make a group of bits optional. */
export const optional = <T>(field: Field<T>): Field<T | undefined> => ({
  read: (reader) => (reader.atEnd ? undefined : field.read(reader)),
  write(writer, value) {
    if (value !== undefined) field.write(writer, value);
  },
});

type Fields = Readonly<Record<string, Field<unknown>>>;
type Named<F> = { [K in keyof F as F[K] extends Filler ? never : K]: Decoded<F[K]> };
type Flat<T> = { [K in keyof T]: T[K] };
type WithOptionals<T> = Flat<
  { [K in keyof T as undefined extends T[K] ? never : K]: T[K] } & {
    [K in keyof T as undefined extends T[K] ? K : never]?: T[K];
  }
>;

export function struct<F extends Fields>(fields: F): Field<WithOptionals<Named<F>>> {
  const entries = Object.entries(fields);
  return {
    read(reader) {
      const values: Record<string, unknown> = {};
      for (const [name, field] of entries) {
        const value = field.read(reader);
        if (value !== undefined) values[name] = value;
      }
      return values as WithOptionals<Named<F>>;
    },
    write(writer, values) {
      for (const [name, field] of entries) {
        field.write(writer, (values as Record<string, unknown>)[name]);
      }
    },
  };
}

/** No data at all. */
export const empty: Field<void> = { read() {}, write() {} };
