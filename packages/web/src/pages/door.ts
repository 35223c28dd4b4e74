// The browser console's files. They hold no secret, and its login page is among them.

import { readdir, readFile } from 'node:fs/promises';
import { extname, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { assetPath, unlessMissing } from '@pilotlight/service';
import type { Call } from '../http/call.ts';
import { HttpError } from '../http/errors.ts';
import { entityTag, isUnchanged } from '../http/etag.ts';
import { refuseInText } from '../http/plain-text.ts';
import { type Door, type Reply, Router } from '../http/route.ts';

const INDEX = 'index.html';

/** bmclib decides from this word whether it may update firmware. */
const PAGE_WITHOUT_CONSOLE = `<!doctype html>
<html lang="en">
<title>Pilotlight</title>
<h1>Pilotlight</h1>
<p>An OpenBMC-compatible management controller. Start at <a href="/redfish/v1">/redfish/v1</a>.
</html>
`;

const MEDIA_TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.woff2': 'font/woff2',
};

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // With no policy to make trusted types, no text can ever be handed to innerHTML.
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

async function filesIn(folder: string): Promise<Set<string>> {
  const entries = await unlessMissing(readdir(folder, { recursive: true, withFileTypes: true }));
  const files = (entries ?? []).filter((entry) => entry.isFile());
  return new Set(files.map(({ parentPath, name }) => relative(folder, join(parentPath, name))));
}

export async function pagesDoor(folder: string = assetPath('web-ui')): Promise<Door> {
  // A request is only ever compared with these names, so no path can lead out of the folder.
  const files = await filesIn(folder);

  async function content(name: string, takesGzip: boolean): Promise<[Buffer, isGzip: boolean]> {
    const read = (file: string): Promise<Buffer> => readFile(join(folder, file));
    const packed = `${name}.gz`;

    if (takesGzip && files.has(packed)) return [await read(packed), true];
    if (files.has(name)) return [await read(name), false];
    if (files.has(packed)) return [await promisify(gunzip)(await read(packed)), false];
    if (name === INDEX) return [Buffer.from(PAGE_WITHOUT_CONSOLE), false];
    throw new HttpError(404, 'Not found');
  }

  async function handle(call: Call): Promise<Reply> {
    const name = call.param('file') || INDEX;
    const takesGzip = /\bgzip\b(?!;\s*q=0(?![.\d]*[1-9]))/.test(
      String(call.headers['accept-encoding']),
    );
    const [body, isGzip] = await content(name, takesGzip);

    const etag = entityTag(body);
    const headers = {
      etag,
      'cache-control': 'no-cache',
      'content-security-policy': CONTENT_SECURITY_POLICY,
      'content-type': MEDIA_TYPES[extname(name)] ?? 'application/octet-stream',
      vary: 'Accept-Encoding',
      ...(isGzip && { 'content-encoding': 'gzip' }),
    };
    return isUnchanged(call.headers, etag) ? { status: 304, headers } : { headers, body };
  }

  return {
    name: 'Web',
    router: new Router([{ method: 'GET', path: '/{file*}', role: 'Anyone', handle }]),
    refuse: refuseInText,
  };
}
