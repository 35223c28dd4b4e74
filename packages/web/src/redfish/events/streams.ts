// Server-sent events. Each open stream is also a subscription.

import { randomBytes } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { SerialQueue } from '@pilotlight/service';
import type { Call } from '../../http/call.ts';
import { HEARTBEAT_MS, MAX_UNSENT_BYTES } from '../../http/limits.ts';
import type { Reply, Route } from '../../http/route.ts';
import type { Redfish } from '../context.ts';
import { message, RedfishError } from '../protocol/messages.ts';
import { refuseUnknown } from '../protocol/query.ts';
import { negotiate } from '../protocol/replies.ts';
import { EVENT_SERVICE } from '../uris.ts';
import type { Feed } from './feed.ts';
import { parseFilter } from './filter.ts';
import { type Event, isReading } from './record.ts';

export const STREAM_URI = `${EVENT_SERVICE}/SSE`;

const EVENT_STREAM = 'text/event-stream';
const HEADERS = { 'content-type': `${EVENT_STREAM}; charset=utf-8`, 'odata-version': '4.0' };
const READINGS_PARAMETER = 'OEM-Pilotlight-readings';

export class Streams {
  /** By subscription id, the function that closes each. */
  readonly open = new Map<string, () => void>();

  constructor(
    private readonly redfish: Redfish,
    private readonly feed: Feed,
    private readonly isEnabled: () => boolean,
  ) {}

  readonly route: Route = {
    method: 'GET',
    path: STREAM_URI,
    role: 'ReadOnly',
    handle: (call) => this.#start(call),
  };

  closeAll(): void {
    for (const close of this.open.values()) close();
  }

  async #start(call: Call): Promise<Reply> {
    const { query, response } = call;
    negotiate(call, EVENT_STREAM);
    refuseUnknown(query, ['$filter']);
    const passes = query.has('$filter') ? parseFilter(query.get('$filter') ?? '') : () => true;
    if (!this.isEnabled()) throw new RedfishError(503, message('ServiceDisabled', EVENT_SERVICE));
    if (call.method === 'HEAD') return { headers: HEADERS };

    await this.feed.ready();
    if (call.request.socket.destroyed) return {};

    const id = randomBytes(8).toString('hex');
    const body = new PassThrough();
    const close = (): void => void body.end();
    const release = this.redfish.logins.hold(call.user, close);

    function write(text: string): void {
      // A client that does not keep up is dropped, rather than kept for in memory.
      if (body.writableLength > MAX_UNSENT_BYTES) response.destroy();
      else if (body.writable) body.write(text);
    }

    const audience = {
      reader: call,
      context: id,
      includeOrigin: query.has('includeoriginofcondition'),
    };
    const queue = new SerialQueue();
    const send = (events: Event[]): Promise<void> =>
      queue.run(async () => {
        const payload = await this.feed.payload(events, audience);
        if (payload) write(`id: ${payload.Id}\ndata: ${JSON.stringify(payload)}\n\n`);
      });
    const isWanted = (event: Event): boolean =>
      (query.has(READINGS_PARAMETER) || !isReading(event)) && passes(event);

    const stopListening = this.feed.listen((batch) => send(batch.filter(isWanted)));
    const heartbeat = setInterval(() => write(':\n\n'), HEARTBEAT_MS);
    this.open.set(id, close);
    response.once('close', () => {
      clearInterval(heartbeat);
      stopListening();
      release();
      this.open.delete(id);
    });

    // A comment, so that the headers go out now.
    write(':\n\n');
    send(this.#missed(call, isWanted)).catch(this.redfish.bus.report);
    return { headers: HEADERS, body };
  }

  /** What happened while a returning client was away, or word that this is not known. */
  #missed({ headers }: Call, isWanted: (event: Event) => boolean): Event[] {
    const lastSeen = headers['last-event-id'];
    if (!lastSeen) return [];

    const loss = {
      message: message('EventBufferExceeded'),
      id: this.feed.lastId,
      time: this.redfish.clock.now(),
      resourceType: undefined,
    };
    return this.feed.since(Number(lastSeen))?.filter(isWanted) ?? [loss];
  }
}
