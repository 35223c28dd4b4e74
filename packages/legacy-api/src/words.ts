// The loosely typed values of the old API.

import type { Variant } from '@pilotlight/bus';
import { InvalidArgument } from '@pilotlight/interfaces/errors';

const TRUTHS = { True: true, False: false, 1: true, 0: false };
const NUMERIC_SIGNATURE = /^[ynqiuxtd]$/;

/** Enough of a wrong value to recognise it by. */
const MAX_QUOTED = 64;

export const quoted = (text: string): string => JSON.stringify(text.slice(0, MAX_QUOTED));

/** A table's entry for a word in any letter case. */
export function lookUp<T>(table: Readonly<Record<string, T>>, word: string): T | undefined {
  const wanted = word.trim().toLowerCase();
  return Object.entries(table).find(([name]) => name.toLowerCase() === wanted)?.[1];
}

/** Like `lookUp`, but refuses a word that the table lacks. */
export function choose<T>(table: Readonly<Record<string, T>>, word: string, what: string): T {
  const found = lookUp(table, word);
  if (found !== undefined) return found;
  throw InvalidArgument(`${what} is one of ${Object.keys(table).join(', ')}; not ${quoted(word)}`);
}

/** The old services were Python, and spelt a boolean as it does. */
export const spelt = (truth: boolean): string => (truth ? 'True' : 'False');

export const truthOf = (value: unknown, what: string): boolean =>
  choose(TRUTHS, String(value), what);

export function numberIn({ signature, value }: Variant): number {
  if (NUMERIC_SIGNATURE.test(signature)) return Number(value);
  throw InvalidArgument(`A reading is a number, not a value of type "${signature}"`);
}
