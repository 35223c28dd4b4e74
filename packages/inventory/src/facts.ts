// What is known about parts, in a form that JSON can hold.

import type { Interface, Type } from '@pilotlight/bus';

/** An enumeration is its short member, and a 64-bit number is its digits. */
export type Value = string | number | boolean | (string | number | boolean)[];

/** By interface, then by property. */
export type Facts = Record<string, Record<string, Value>>;

/** By path below the inventory's root, such as `/system/chassis`. */
export type Parts = Record<string, Facts>;

const MAX_TEXT_LENGTH = 256;
const MAX_LIST_LENGTH = 64;

const INTEGER_BITS: Record<string, bigint> = { y: 8n, q: 16n, u: 32n, t: 64n };

/** A part is taken to be there and working until something says otherwise. */
const TRUE_BY_DEFAULT = ['Present', 'Functional'];

/** Later layers win, property by property. */
export function merge(...layers: (Facts | undefined)[]): Facts {
  const merged: Facts = {};
  for (const [name, values] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    merged[name] = { ...merged[name], ...values };
  }
  return merged;
}

export function mergeParts(older: Parts, newer: Parts): Parts {
  const changed = Object.entries(newer).map(([path, facts]) => [path, merge(older[path], facts)]);
  return { ...older, ...Object.fromEntries(changed) };
}

function toInteger(given: unknown, bits: bigint): string | number {
  const isExact = typeof given !== 'number' || Number.isSafeInteger(given);
  const digits = typeof given === 'object' ? '' : String(given);
  if (!isExact || !/^\d{1,20}$/.test(digits) || BigInt(digits) >> bits) {
    throw new Error(`expected a whole number from 0 to ${2n ** bits - 1n}`);
  }
  return bits > 32n ? digits : Number(digits);
}

function toText(given: unknown): string {
  if (typeof given !== 'string') throw new Error('expected text; in a file, put it in quotes');
  if (given.length > MAX_TEXT_LENGTH) throw new Error(`longer than ${MAX_TEXT_LENGTH} characters`);
  if (/[\0\p{Surrogate}]/u.test(given)) throw new Error('has a character that D-Bus cannot carry');
  return given;
}

function toScalar(signature: string, given: unknown): string | number | boolean {
  const bits = INTEGER_BITS[signature];
  if (bits) return toInteger(given, bits);
  if (signature === 's') return toText(given);

  if (typeof given === 'boolean') return given;
  if (typeof given === 'string' && /^(true|yes|on)$/i.test(given)) return true;
  if (typeof given === 'string' && /^(false|no|off)$/i.test(given)) return false;
  throw new Error('expected true or false');
}

function toMember(members: readonly string[], prefix: string, given: string): string {
  const short = given.replace(`${prefix}.`, '').toLowerCase();
  const member = members.find((name) => name.toLowerCase() === short);
  if (member === undefined) throw new Error(`"${given}" is not one of ${members.join(', ')}`);
  return member;
}

function toList(type: Type, given: unknown): Value {
  if (!Array.isArray(given) || given.length > MAX_LIST_LENGTH) {
    throw new Error(`expected a list of at most ${MAX_LIST_LENGTH} items`);
  }
  const items = given.map((item) => toScalar(type.signature.slice(1), item));

  // Only the type knows whether its items are an enumeration's, which may come short or in full.
  const isFull = items.every((item) => String(item).includes('.'));
  return type.fromWire(isFull ? items : type.toWire(items)) as Value;
}

/** Takes a value from a file, a command line or the wire. Throws the reason if it will not do. */
export function toValue(type: Type, given: unknown): Value {
  if (type.signature.startsWith('a')) return toList(type, given);
  if (!('members' in type && 'prefix' in type)) return toScalar(type.signature, given);
  return toMember(type.members as string[], String(type.prefix), toText(given));
}

function unknownValue(name: string, type: Type): Value {
  if ('members' in type) return 'Unknown';
  if (type.signature === 'b') return TRUE_BY_DEFAULT.includes(name);
  if (type.signature === 's') return '';
  return type.signature.startsWith('a') ? [] : 0;
}

/** Every property of an interface, as the bus library takes them. */
export function busValues(
  declared: Interface,
  known: Record<string, Value> = {},
): Record<string, unknown> {
  const entries = [...declared.properties].map(([name, type]) => {
    const value = known[name] ?? (type.optional ? undefined : unknownValue(name, type));
    return [name, type.signature === 't' && value !== undefined ? BigInt(String(value)) : value];
  });
  return Object.fromEntries(entries);
}
