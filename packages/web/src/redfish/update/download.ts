// Fetches an image from the server that SimpleUpdate names.

import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { unescape as decode } from 'node:querystring';
import {
  ADD_TIMEOUT_MS,
  ImageDownload,
  MAX_IMAGE_BYTES,
  SOFTWARE_PATH,
} from '@pilotlight/interfaces/software';
import { messageOf } from '@pilotlight/service';
import { HttpError } from '../../http/errors.ts';
import { STALLED_MS } from '../../http/limits.ts';
import { stageImage } from '../../images.ts';
import type { Redfish } from '../context.ts';
import { message, missing, RedfishError, reason } from '../protocol/messages.ts';

const MAX_REDIRECTS = 5;

export interface Source {
  readonly url: URL;
  /** `user:password`, for the URL's own origin only. */
  readonly credentials: string | undefined;
}

/** Without the parts of a URL that may be secret. */
const shown = ({ origin, pathname }: URL): string => origin + pathname;

export function redirectTarget(from: URL, location: string): URL {
  const to = new URL(location, from);
  if (to.protocol === 'https:' || to.protocol === from.protocol) return to;
  throw new Error(`It redirects from ${from.protocol}// to ${to.protocol}//`);
}

async function open({ url, credentials }: Source, signal: AbortSignal): Promise<IncomingMessage> {
  let next = url;

  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const auth = credentials && next.origin === url.origin && { auth: credentials };
    const options = { ...auth, signal, agent: false, timeout: STALLED_MS };
    const request = (next.protocol === 'https:' ? https : http).get(next, options);
    request.on('timeout', () => request.destroy(new Error('The server has stalled')));
    request.on('error', () => undefined);

    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const { statusCode: status = 0, headers } = response;
    if (status === 200) return response;
    request.destroy();

    if (status === 404 || status === 410)
      throw new RedfishError(400, ...missing(shown(url)).messages);
    if (status === 401 || status === 403) {
      throw new RedfishError(400, message('ResourceAtUriUnauthorized', shown(url), String(status)));
    }
    if (status < 300 || status > 399 || !headers.location) throw new Error(`It answered ${status}`);
    next = redirectTarget(next, headers.location);
  }
  throw new Error(`It redirected more than ${MAX_REDIRECTS} times`);
}

async function* content(source: Source, signal: AbortSignal): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    for await (const chunk of await open(source, signal)) {
      size += chunk.length;
      if (size > MAX_IMAGE_BYTES) {
        throw new HttpError(413, `An image may hold at most ${MAX_IMAGE_BYTES} bytes`);
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof HttpError) throw error;
    const failed = message('CouldNotEstablishConnection', shown(source.url));
    throw new RedfishError(400, failed, reason(messageOf(error)));
  }
}

/** Returns the id of the unpacked version. */
export function download(redfish: Redfish, source: Source): Promise<string> {
  const { protocol, host, pathname } = source.url;
  if (protocol !== 'tftp:') return stageImage(redfish, content(source, redfish.stopping));

  const file = { FileName: decode(pathname.slice(1)), ServerAddress: host };
  const manager = redfish.mapper.client(ImageDownload, SOFTWARE_PATH);
  return manager.call('FetchViaTFTP', file, { timeoutMs: ADD_TIMEOUT_MS });
}
