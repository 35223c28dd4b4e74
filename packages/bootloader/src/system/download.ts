import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Downloader } from '../loader/machine.ts';
import { failureOf, tryTool } from './tools.ts';

const MAX_REDIRECTS = 5;
const SILENCE_MS = 30_000;
const HttpStatus = { Ok: 200, Forbidden: 403, NotFound: 404 } as const;
/** The most that fits in an Ethernet frame, with room for a tunnel. */
const TFTP_BLOCK_BYTES = '1408';
const ULIMIT_UNIT_BYTES = 512;

type Transfer = (
  url: string,
  path: string,
  maxBytes: number,
  signal?: AbortSignal,
) => Promise<boolean>;

const tooLarge = (maxBytes: number): Error =>
  new Error(`the file is larger than ${maxBytes} bytes`);

async function get(url: URL, signal?: AbortSignal, redirects = 0): Promise<IncomingMessage> {
  const client = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const request = client.get(url, { signal, timeout: SILENCE_MS }, resolve).on('error', reject);
    request.on('timeout', () => request.destroy(new Error(`${url.host} does not answer`)));
  });

  const { statusCode = 0, headers } = response;
  if (statusCode < 300 || statusCode >= 400 || !headers.location) return response;
  response.destroy();
  if (redirects === MAX_REDIRECTS) throw new Error('there are too many redirects');
  return get(new URL(headers.location, url), signal, redirects + 1);
}

const http: Transfer = async (url, path, maxBytes, signal) => {
  const response = await get(new URL(url), signal);
  if (response.statusCode !== HttpStatus.Ok) {
    response.destroy();
    // Object stores answer 403 for a file that they do not have.
    if (response.statusCode === HttpStatus.NotFound || response.statusCode === HttpStatus.Forbidden)
      return false;
    throw new Error(`the server answered ${response.statusCode}`);
  }

  async function* limited(): AsyncIterable<Buffer> {
    let bytes = 0;
    for await (const chunk of response) {
      bytes += chunk.length;
      if (bytes > maxBytes) throw tooLarge(maxBytes);
      yield chunk;
    }
  }
  await pipeline(limited, createWriteStream(path));
  return true;
};

/** The path goes to the server as it is written: TFTP knows neither `%20` nor `..`. */
const tftp: Transfer = async (url, path, maxBytes, signal) => {
  const [, host, port = '69', file = ''] =
    /^tftp:\/\/(\w[\w.-]*)(?::(\d+))?\/(.+)$/is.exec(url) ?? [];
  if (!host) throw new Error(`${url} names no host or no file`);

  const limit = `trap "" XFSZ; ulimit -f ${Math.ceil(maxBytes / ULIMIT_UNIT_BYTES)}; exec "$@"`;
  const command = [
    'busybox',
    'tftp',
    '-g',
    '-b',
    TFTP_BLOCK_BYTES,
    '-l',
    path,
    '-r',
    file,
    host,
    port,
  ];
  const result = await tryTool('sh', ['-c', limit, 'sh', ...command], signal);
  if (result.code === 0) return true;

  // Servers differ in the code that they give for a missing file.
  if (result.stderr.includes('server error')) return false;
  throw result.stderr.includes('write error') ? tooLarge(maxBytes) : failureOf('tftp', result);
};

const TRANSFERS = new Map([
  ['http', http],
  ['https', http],
  ['tftp', tftp],
]);

/** Downloads into temporary files below `folder`. */
export function downloader(folder: string): Downloader {
  return async (url, maxBytes, signal) => {
    const transfer = TRANSFERS.get(url.slice(0, url.indexOf(':')).toLowerCase());
    if (!transfer) throw new Error('only tftp, http and https URLs are supported');

    const own = await mkdtemp(join(folder, 'download-'));
    const file = { path: join(own, 'file'), remove: () => rm(own, { recursive: true }) };
    let isThere = false;
    try {
      isThere = await transfer(url, file.path, maxBytes, signal);
      return isThere ? file : undefined;
    } finally {
      if (!isThere) await file.remove();
    }
  };
}
