import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { constants, createReadStream } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { UserError, unlessMissing } from '@pilotlight/service';

/** Serves one file on loopback, at a URL that nobody can guess, for as long as `use` runs. */
export async function withFeed(
  path: string,
  use: (url: string) => Promise<unknown>,
): Promise<void> {
  const stats = await unlessMissing(stat(path));
  if (!stats?.isFile()) throw new UserError(`${path}: ${stats ? 'not a file' : 'no such file'}`);
  await access(path, constants.R_OK);

  const secret = `/${randomUUID()}`;
  const server = createServer((request, response) => {
    if (request.url !== secret) return void response.writeHead(404).end();

    response.writeHead(200, { 'content-length': stats.size });
    // A failure cuts the connection, which the service reports.
    pipeline(createReadStream(path), response, () => undefined);
  });

  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}${secret}`);
  } finally {
    server.close().closeAllConnections();
  }
}
