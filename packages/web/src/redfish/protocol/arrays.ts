// DSP0266, "PATCH on array properties": an entry changes the one in its place, `{}` keeps it and
// null removes it. The entries beyond the last that is sent are removed.

import * as z from 'zod/mini';

const MAX_ENTRIES = 16;

export const listOf = <T extends z.ZodMiniType>(entry: T) =>
  z.array(z.nullable(entry)).check(z.maxLength(MAX_ENTRIES));

export const textListOf = (entry: z.ZodMiniType<string>) =>
  listOf(z.union([entry, z.strictObject({})]));

export const patched = <T extends object>(
  now: readonly T[],
  changes: readonly (Partial<T> | null)[],
): Partial<T>[] => changes.flatMap((change, index) => (change ? { ...now[index], ...change } : []));

export const patchedTexts = (
  now: readonly string[],
  changes: readonly (string | object | null)[],
): string[] =>
  changes.flatMap((change, index) => {
    if (change === null) return [];
    return typeof change === 'string' ? change : (now[index] ?? []);
  });
