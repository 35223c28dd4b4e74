// Delivers one subscription's events, in order, with bounded retries.

import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { type Clock, messageOf } from '@pilotlight/service';

const DELIVERY_TIMEOUT_MS = 10_000;

/** While a destination is down. Beyond this the oldest is dropped. */
const MAX_WAITING_PAYLOADS = 100;

export interface Address {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly verifyCertificate: boolean;
}

export interface CourierPorts {
  readonly clock: Clock;
  address(): Address;
  retries(): { attempts: number; intervalSeconds: number };
  /** The courier has stopped, because its retries have run out. */
  gaveUp(reason: string): void;
}

async function post(address: Address, body: string, stopped: AbortSignal): Promise<void> {
  const url = new URL(address.url);
  const request = (url.protocol === 'https:' ? https : http).request(url, {
    method: 'POST',
    agent: false,
    headers: { ...address.headers, 'content-type': 'application/json' },
    rejectUnauthorized: address.verifyCertificate,
    signal: stopped,
  });
  const deadline = setTimeout(() => request.destroy(new Error('No answer')), DELIVERY_TIMEOUT_MS);

  try {
    request.on('error', () => undefined).end(body);
    const [{ statusCode = 0 }] = (await once(request, 'response')) as [IncomingMessage];
    if (statusCode < 200 || statusCode > 299) throw new Error(`It answered ${statusCode}`);
  } finally {
    clearTimeout(deadline);
    request.destroy();
  }
}

export class Courier {
  readonly #waiting: string[] = [];
  readonly #stopper = new AbortController();
  #cancelRetry = (): void => {};
  #isBusy = false;

  constructor(private readonly ports: CourierPorts) {}

  send(payload: string): void {
    this.#waiting.push(payload);
    if (this.#waiting.length > MAX_WAITING_PAYLOADS) this.#waiting.shift();
    if (!this.#isBusy) this.#next();
  }

  stop(): void {
    this.#stopper.abort();
    this.#cancelRetry();
  }

  #next(): void {
    const payload = this.#stopper.signal.aborted ? undefined : this.#waiting.shift();
    this.#isBusy = payload !== undefined;
    if (payload !== undefined) void this.#attempt(payload, 0);
  }

  async #attempt(payload: string, retriesSoFar: number): Promise<void> {
    const { ports } = this;
    const { signal } = this.#stopper;

    try {
      await post(ports.address(), payload, signal);
      this.#next();
    } catch (error) {
      if (signal.aborted) return;

      const { attempts, intervalSeconds } = ports.retries();
      if (retriesSoFar >= attempts) {
        this.stop();
        ports.gaveUp(messageOf(error));
        return;
      }
      this.#cancelRetry = ports.clock.after(intervalSeconds * 1000, () => {
        void this.#attempt(payload, retriesSoFar + 1);
      });
    }
  }
}
