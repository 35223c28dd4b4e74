import { HttpError, MalformedJson } from './errors.ts';
import { MAX_JSON_DEPTH } from './limits.ts';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function checkDepth(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth >= MAX_JSON_DEPTH) {
    throw new HttpError(400, `JSON may nest at most ${MAX_JSON_DEPTH} deep`);
  }
  for (const item of Object.values(value)) checkDepth(item, depth + 1);
}

/** JSON from a client, shallow enough for any code to walk. A byte order mark is skipped. */
export function parseJson(bytes: Uint8Array): unknown {
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    throw new MalformedJson();
  }
  checkDepth(value, 0);
  return value;
}
