import { STATUS_CODES } from 'node:http';
import type { Call } from '../http/call.ts';
import { HttpError } from '../http/errors.ts';
import { isRecord } from '../http/json.ts';
import type { Reply } from '../http/route.ts';

/** Like JSON.stringify, but with sorted keys and with every digit of a 64-bit integer. */
export function renderJson(value: unknown, indent = ''): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);

  const inner = `${indent}  `;
  const lines = Array.isArray(value)
    ? value.map((item) => renderJson(item, inner))
    : Object.keys(value)
        .sort()
        .map((key) => `${JSON.stringify(key)}: ${renderJson(Reflect.get(value, key), inner)}`);

  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  if (lines.length === 0) return `${open}${close}`;
  return `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}

function envelope(status: number, fields: Record<string, unknown>): Reply {
  const message = `${status} ${STATUS_CODES[status]}`;
  return {
    headers: { 'content-type': 'application/json' },
    body: `${renderJson({ ...fields, message, status: status < 400 ? 'ok' : 'error' })}\n`,
  };
}

export const success = (data: unknown, extra: Record<string, unknown> = {}): Reply =>
  envelope(200, { data, ...extra });

export const failure = ({ status, message }: HttpError): Reply =>
  envelope(status, { data: { description: message } });

/** What a request's `{"data": ...}` holds. */
export async function dataOf(call: Call, ifNoBody?: unknown): Promise<unknown> {
  const body = await call.json();
  if (body === undefined && ifNoBody !== undefined) return ifNoBody;
  if (isRecord(body) && 'data' in body) return body.data;
  throw new HttpError(400, 'The body must be {"data": ...}');
}
