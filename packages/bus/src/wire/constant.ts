const constants = new WeakSet<object>();

/** Freezes a dictionary of lists, so that it is encoded once however often a message repeats it. */
export function constant<T extends Record<string, readonly string[]>>(dictionary: T): T {
  for (const list of Object.values(dictionary)) Object.freeze(list);
  constants.add(Object.freeze(dictionary));
  return dictionary;
}

export const isConstant = (value: unknown): value is object => constants.has(value as object);
