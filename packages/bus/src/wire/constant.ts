const constants = new WeakSet<object>();

export const isConstant = (value: unknown): value is object => constants.has(value as object);

/**
 * Freezes a list or dictionary of strings, and all that is in it. It is then encoded once, however
 * often it is sent. A Map cannot be frozen, so its owner must leave it alone.
 */
export function constant<T extends object>(value: T): T {
  freezeDeeply(value);
  constants.add(value);
  return value;
}

function freezeDeeply(value: unknown): void {
  if (typeof value !== 'object' || value === null || isConstant(value)) return;
  for (const item of Object.values(Object.freeze(value))) freezeDeeply(item);
}
