// Bends what a person wrote towards a schema before it is validated: letter case in keys and
// choices, quoted numbers and booleans. Keys that the schema does not have are dropped and told.

import type { core } from 'zod';
import type { KeyPath } from './yaml-lines.ts';

export type Remark = (path: KeyPath, reason: string) => void;

const BOOLEANS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The candidate that is `text`, or else that differs from it only in letter case. */
export function spelling<T>(candidates: readonly T[], text: unknown): T | undefined {
  const lower = String(text).toLowerCase();
  return (
    candidates.find((candidate) => candidate === text) ??
    candidates.find((candidate) => String(candidate).toLowerCase() === lower)
  );
}

function conformObject(
  { shape, catchall }: core.$ZodObjectDef,
  mapping: Record<string, unknown>,
  path: KeyPath,
  remark: Remark,
): Record<string, unknown> {
  const entries = new Map<string, unknown>();

  for (const [written, value] of Object.entries(mapping)) {
    const key = spelling(Object.keys(shape), written);
    const schema = key === undefined ? catchall : shape[key];

    if (!schema) remark([...path, written], 'unknown key, ignored');
    else if (key && key !== written && (Object.hasOwn(mapping, key) || entries.has(key))) {
      remark([...path, written], `another spelling of ${key}, ignored`);
    } else entries.set(key ?? written, conform(schema, value, [...path, written], remark));
  }
  return Object.fromEntries(entries);
}

/** Takes the first alternative that fits, and makes only that one's remarks. */
function conformUnion(
  options: readonly core.$ZodType[],
  value: unknown,
  path: KeyPath,
  remark: Remark,
): unknown {
  const fitting = options.find((option) => {
    const result = option['~standard'].validate(conform(option, value, path, () => undefined));
    return !(result instanceof Promise) && !result.issues;
  });
  return fitting ? conform(fitting, value, path, remark) : value;
}

export function conform(
  schema: core.$ZodType,
  value: unknown,
  path: KeyPath,
  remark: Remark,
): unknown {
  const { def } = (schema as core.$ZodTypes)._zod;
  const child = (inner: core.$ZodType, item: unknown, step: PropertyKey): unknown =>
    conform(inner, item, [...path, step], remark);

  switch (def.type) {
    case 'optional':
    case 'default':
    case 'prefault':
      // `key:` with nothing after it means the same as no key.
      return value === null || value === undefined
        ? undefined
        : conform(def.innerType, value, path, remark);
    case 'nullable':
    case 'readonly':
      return conform(def.innerType, value, path, remark);
    case 'pipe':
      return conform(def.in, value, path, remark);
    case 'lazy':
      return conform(def.getter(), value, path, remark);
    case 'union':
      return conformUnion(def.options, value, path, remark);
    case 'object':
      return isMapping(value) ? conformObject(def, value, path, remark) : value;
    case 'record':
      if (!isMapping(value)) return value;
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, child(def.valueType, item, key)]),
      );
    case 'array':
      return Array.isArray(value) ? value.map((item, at) => child(def.element, item, at)) : value;
    case 'enum':
      return spelling(Object.values(def.entries), value) ?? value;
    case 'literal':
      return spelling(def.values, value) ?? value;
    case 'boolean':
      return typeof value === 'string' ? (BOOLEANS.get(value.toLowerCase()) ?? value) : value;
    case 'number': {
      const isQuoted = typeof value === 'string' && /^(-?\d+(\.\d+)?|0x[\da-f]+)$/i.test(value);
      return isQuoted ? Number(value) : value;
    }
    default:
      return value;
  }
}
