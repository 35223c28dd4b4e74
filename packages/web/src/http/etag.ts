// RFC 9110, sections 8.8.3 and 13.1.

import { hash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

export const digest = (content: string | Buffer): string => hash('sha256', content).slice(0, 16);

export const entityTag = (content: string | Buffer): string => `"${digest(content)}"`;

/** Without quotes: some clients strip them and some proxies weaken a tag; it is still our tag. */
export const tagsIn = (header: string): string[] =>
  header.split(',').map((tag) => tag.trim().replace(/^W\//, '').replaceAll('"', ''));

export function isUnchanged(headers: IncomingHttpHeaders, etag: string): boolean {
  const header = headers['if-none-match'];
  return header !== undefined && tagsIn(header).some((tag) => tag === '*' || `"${tag}"` === etag);
}
