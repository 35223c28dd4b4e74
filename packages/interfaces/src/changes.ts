import { type Type, toVariant, type Variant } from '@pilotlight/bus';

/** The argument of a method that sets any of several fields in one step. */
export type Changes = { changes: Record<string, Variant> };

export function changesOf(fields: Record<string, Type>, values: Record<string, unknown>): Changes {
  const changes: Record<string, Variant> = {};
  for (const [name, type] of Object.entries(fields)) {
    if (values[name] !== undefined) changes[name] = toVariant(type, values[name]);
  }
  return { changes };
}
