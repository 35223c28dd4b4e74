import { get as getPlain, type IncomingMessage } from 'node:http';
import { get as getSecure } from 'node:https';
import {
  SourceNotFound,
  SourceUnauthorized,
  TransferFailed,
} from '@pilotlight/interfaces/virtual-media';
import { errnoOf, messageOf } from '@pilotlight/service';
import type { Transfer } from './drive.ts';
import { httpUrl, type Source, withoutCredentials } from './source.ts';

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

const REASONS: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the server broke off',
  ENOTFOUND: 'there is no such host',
  EPROTO: 'the server does not speak TLS',
};

/** Names only the host: the rest of a URL may hold a token. */
const failure = ({ host }: URL, reason: string): Error =>
  TransferFailed(`Cannot fetch the image from ${host}: ${reason}`);

const reasonOf = (error: unknown): string => REASONS[errnoOf(error) ?? ''] ?? messageOf(error);

function request(
  url: URL,
  source: Source,
  stallMs: number,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const { authorization, verifyCertificate } = source;
  // Credentials are for the server that the user named, not for wherever that points.
  const credentials = authorization && url.origin === source.url.origin ? { authorization } : {};
  const get = url.protocol === 'https:' ? getSecure : getPlain;

  return new Promise((resolve, reject) => {
    let response: IncomingMessage | undefined;
    const outgoing = get(url, {
      headers: { 'accept-encoding': 'identity', 'user-agent': 'pilotlight', ...credentials },
      rejectUnauthorized: verifyCertificate,
      agent: false,
      timeout: stallMs,
      signal,
    });

    outgoing.on('response', (incoming) => {
      response = incoming;
      resolve(incoming);
    });
    outgoing.on('timeout', () => {
      (response ?? outgoing).destroy(new Error(`nothing came for ${stallMs} ms`));
    });
    outgoing.on('error', (error) => reject(failure(url, reasonOf(error))));
    outgoing.on('close', () => reject(failure(url, 'the server did not answer')));
  });
}

function redirectTarget(from: URL, location: string, { verifyCertificate }: Source): URL {
  const to = httpUrl(location, from);
  if (!to) throw failure(from, 'it redirects to something that is not an HTTP or HTTPS URL');
  if (verifyCertificate && from.protocol === 'https:' && to.protocol === 'http:') {
    throw failure(from, 'it redirects from HTTPS to HTTP');
  }
  return withoutCredentials(to);
}

function refusal(url: URL, { statusCode: status, headers }: IncomingMessage): Error | undefined {
  if (status === 401 || status === 403) {
    return SourceUnauthorized(`${url.host} refuses access to the image (HTTP ${status})`);
  }
  if (status === 404 || status === 410) {
    return SourceNotFound(`${url.host} has no such image (HTTP ${status})`);
  }
  if (status !== 200) return failure(url, `HTTP ${status}`);

  const isEncoded = (headers['content-encoding'] ?? 'identity').toLowerCase() !== 'identity';
  return isEncoded ? failure(url, 'the server sends it compressed') : undefined;
}

async function* contentOf(url: URL, response: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* response;
  } catch (error) {
    throw failure(url, reasonOf(error));
  }
}

/** Resolves when the content begins. Aborting `signal` is what releases the connection. */
export async function download(
  source: Source,
  stallMs: number,
  signal: AbortSignal,
): Promise<Transfer> {
  let { url } = source;

  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await request(url, source, stallMs, signal);
    const { location, 'content-length': length } = response.headers;

    if (location !== undefined && REDIRECTS.includes(response.statusCode ?? 0)) {
      response.destroy();
      url = redirectTarget(url, location, source);
      continue;
    }

    const error = refusal(url, response);
    if (error) throw error;
    return { size: Number(length ?? 0), content: contentOf(url, response) };
  }
  throw failure(source.url, `it redirects more than ${MAX_REDIRECTS} times`);
}
