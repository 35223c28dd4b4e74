// D-Bus values to JSON and back.

import { isObjectPath, parseSignature, type TypeNode, Variant } from '@pilotlight/bus';
import { HttpError } from '../http/errors.ts';
import { isRecord } from '../http/json.ts';

const INTEGER_RANGES: Record<string, [min: bigint, max: bigint] | undefined> = {
  y: [0n, 0xffn],
  n: [-0x8000n, 0x7fffn],
  q: [0n, 0xffffn],
  i: [-(2n ** 31n), 2n ** 31n - 1n],
  u: [0n, 2n ** 32n - 1n],
  x: [-(2n ** 63n), 2n ** 63n - 1n],
  t: [0n, 2n ** 64n - 1n],
};

export const mapValues = <A, B>(
  record: Readonly<Record<string, A>>,
  map: (item: A) => B,
): Record<string, B> =>
  Object.fromEntries(Object.entries(record).map(([key, item]) => [key, map(item)]));

/** Integers of 64 bits stay bigints. JSON has no NaN or infinity, so those become null. */
export function toJson(wire: unknown, booleansAsNumbers: boolean): unknown {
  const convert = (item: unknown): unknown => toJson(item, booleansAsNumbers);

  if (wire instanceof Variant) return convert(wire.value);
  if (wire instanceof Uint8Array) return [...wire];
  if (Array.isArray(wire)) return wire.map(convert);
  if (isRecord(wire)) return mapValues(wire, convert);
  if (typeof wire === 'boolean') return booleansAsNumbers ? Number(wire) : wire;
  return typeof wire === 'number' && !Number.isFinite(wire) ? null : wire;
}

/** The value is not quoted, since it may be a secret. */
const expected = (what: string): HttpError => new HttpError(400, `Expected ${what}`);

function integer(json: unknown, [min, max]: [bigint, bigint]): bigint {
  // Beyond 2^53 a JSON number has already lost digits, so such a value comes as text.
  const isExact =
    Number.isSafeInteger(json) || (typeof json === 'string' && /^-?\d{1,20}$/.test(json));
  const value = isExact ? BigInt(json as number | string) : undefined;
  if (value !== undefined && value >= min && value <= max) return value;
  throw expected(`a whole number from ${min} to ${max}`);
}

function basic(code: string, json: unknown): unknown {
  const range = INTEGER_RANGES[code];
  if (range) return 'xt'.includes(code) ? integer(json, range) : Number(integer(json, range));

  if (code === 'b') {
    if (typeof json === 'boolean' || json === 0 || json === 1) return Boolean(json);
    throw expected('true, false, 1 or 0');
  }
  if (code === 'd') {
    if (typeof json === 'number' || json === null) return json ?? Number.NaN;
    throw expected('a number');
  }
  if (code === 'h') throw new HttpError(400, 'A file descriptor cannot be sent over HTTP');
  if (typeof json !== 'string' || json.includes('\0')) throw expected('a string without NUL');
  if (code === 'o' && !isObjectPath(json)) throw expected('an object path');
  if (code === 'g') typesOf(json);
  return json;
}

function likelySignature(json: unknown): string {
  if (typeof json === 'string') return 's';
  if (typeof json === 'boolean') return 'b';
  if (Array.isArray(json)) return json.every((item) => typeof item === 'string') ? 'as' : 'av';
  if (isRecord(json)) return 'a{sv}';
  if (!Number.isSafeInteger(json)) return 'd';
  return Math.abs(Number(json)) < 2 ** 31 ? 'i' : 'x';
}

/** `{"type": "q", "data": 5}` names the type, as busctl's JSON does; otherwise it is guessed. */
function variant(json: unknown): Variant {
  const [signature, data] =
    isRecord(json) && typeof json.type === 'string' && 'data' in json
      ? [json.type, json.data]
      : [likelySignature(json), json];
  return new Variant(signature, fromJson(signature, data));
}

function sequence(types: readonly TypeNode[], json: unknown): unknown[] {
  if (!Array.isArray(json) || json.length !== types.length) {
    const signature = types.map((type) => type.signature).join('');
    throw expected(`a list of ${types.length} values, of D-Bus types "${signature}"`);
  }
  return types.map((type, index) => convert(type, json[index]));
}

function convert(type: TypeNode, json: unknown): unknown {
  switch (type.kind) {
    case 'basic':
      return basic(type.signature, json);
    case 'variant':
      return variant(json);
    case 'struct':
      return sequence(type.fields, json);
    case 'array':
      if (!Array.isArray(json)) throw expected('a list');
      return json.map((item) => convert(type.element, item));
    case 'dict':
      if (!isRecord(json)) throw expected('an object');
      return mapValues(json, (item) => convert(type.value, item));
  }
}

function typesOf(signature: string): TypeNode[] {
  try {
    return parseSignature(signature);
  } catch {
    throw expected('a D-Bus signature');
  }
}

/** A method's arguments. */
export const argumentsFromJson = (signature: string, json: unknown): unknown[] =>
  sequence(typesOf(signature), json);

/** One value. */
export const fromJson = (signature: string, json: unknown): unknown =>
  argumentsFromJson(signature, [json])[0];
