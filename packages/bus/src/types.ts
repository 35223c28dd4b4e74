import { StandardError } from './errors.ts';
import { Variant } from './variant.ts';

/** A D-Bus signature paired with the TypeScript type `T` that stands for it. */
export interface Type<T = unknown> {
  readonly signature: string;
  toWire(value: T): unknown;
  /** Throws InvalidArgs for a value that the signature allows but the type does not. */
  fromWire(wire: unknown): T;
}

export type Infer<T> = T extends Type<infer Value> ? Value : never;

/** Named values in wire order: a struct's fields, or the arguments of a method or signal. */
export type Fields = Readonly<Record<string, Type>>;

export type InferFields<F> = { -readonly [Name in keyof F]: Infer<F[Name]> };

export interface EnumType<Member extends string> extends Type<Member> {
  readonly prefix: string;
  readonly members: readonly Member[];
}

const same = (value: unknown): never => value as never;

const plain = <T>(signature: string): Type<T> => ({ signature, toWire: same, fromWire: same });

const isPlain = (type: Type): boolean => type.fromWire === same;

function array<T>(element: Type<T>): Type<readonly T[]> {
  const signature = `a${element.signature}`;
  if (isPlain(element)) return plain(signature);

  return {
    signature,
    toWire: (items) => items.map(element.toWire),
    fromWire: (wire) => (wire as unknown[]).map(element.fromWire),
  };
}

function dict<T>(key: Type, value: Type<T>): Type<Record<string, T>> {
  const signature = `a{${key.signature}${value.signature}}`;
  if (isPlain(value)) return plain(signature);

  const mapValues = <A, B>(record: Record<string, A>, map: (item: A) => B): Record<string, B> =>
    Object.fromEntries(Object.entries(record).map(([name, item]) => [name, map(item)]));

  return {
    signature,
    toWire: (record) => mapValues(record, value.toWire),
    fromWire: (wire) => mapValues(wire as Record<string, unknown>, value.fromWire),
  };
}

/** Named fields as the bare sequence of values that a message body is. */
export function sequence<F extends Fields>(fields: F): Type<InferFields<F>> {
  const entries = Object.entries(fields);

  return {
    signature: entries.map(([, type]) => type.signature).join(''),
    toWire: (value) => entries.map(([name, type]) => type.toWire(value[name])),
    fromWire(wire) {
      const value: Record<string, unknown> = {};
      entries.forEach(([name, type], index) => {
        value[name] = type.fromWire((wire as unknown[])[index]);
      });
      return value as InferFields<F>;
    },
  };
}

function struct<F extends Fields>(fields: F): Type<InferFields<F>> {
  const body = sequence(fields);
  return { ...body, signature: `(${body.signature})` };
}

/** An OpenBMC enumeration: `'On'` in code, `'<prefix>.On'` on the wire. */
function enumeration<const Member extends string>(
  prefix: string,
  members: readonly Member[],
): EnumType<Member> {
  return {
    signature: 's',
    prefix,
    members,
    toWire: (member) => `${prefix}.${member}`,
    fromWire(wire) {
      const member = members.find((name) => wire === `${prefix}.${name}`);
      if (member !== undefined) return member;

      const allowed = `${prefix}.{${members.join(',')}}`;
      throw StandardError.InvalidArgs(`${JSON.stringify(wire)} is not one of ${allowed}`);
    },
  };
}

/** The D-Bus types, for declaring interfaces. */
export const t = {
  boolean: plain<boolean>('b'),
  byte: plain<number>('y'),
  int16: plain<number>('n'),
  uint16: plain<number>('q'),
  int32: plain<number>('i'),
  uint32: plain<number>('u'),
  int64: plain<bigint>('x'),
  uint64: plain<bigint>('t'),
  double: plain<number>('d'),
  string: plain<string>('s'),
  objectPath: plain<string>('o'),
  bytes: plain<Buffer>('ay'),
  variant: plain<Variant>('v'),
  array,
  dict,
  struct,
  enum: enumeration,
};

/**
 * Lets a Map be sent as a dictionary of plain types. With thousands of keys it is much quicker to
 * fill than an object. The result is only for sending.
 */
export const asDictionary = <T>(map: ReadonlyMap<string, T>): Record<string, T> => same(map);

export function toVariant<T>(type: Type<T>, value: T): Variant {
  return new Variant(type.signature, type.toWire(value));
}

export function fromVariant<T>(type: Type<T>, variant: Variant): T {
  if (variant.signature !== type.signature) {
    const text = `Expected a value of type "${type.signature}", not "${variant.signature}"`;
    throw StandardError.InvalidArgs(text);
  }
  return type.fromWire(variant.value);
}
