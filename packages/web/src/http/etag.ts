// RFC 9110, sections 8.8.3 and 13.1.

import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

export function entityTag(content: string | Buffer): string {
  return `"${createHash('sha256').update(content).digest('hex').slice(0, 16)}"`;
}

/** Some clients strip a tag's quotes and some proxies weaken it; it is still our tag. */
const bare = (tag: string): string => tag.trim().replace(/^W\//, '').replaceAll('"', '');

export function listsTag(header: string, etag: string): boolean {
  return header.split(',').some((tag) => tag.trim() === '*' || bare(tag) === bare(etag));
}

export function isUnchanged(headers: IncomingHttpHeaders, etag: string): boolean {
  return listsTag(headers['if-none-match'] ?? '', etag);
}
