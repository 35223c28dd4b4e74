// Resources that follow the BMC: each is read while something shows it, and again at every event.

import { batch, type Signal, signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { messageOf, Refused, read, send, Unreachable } from './client.ts';
import { connection } from './stream.ts';
import type { Member } from './types.ts';

const RETRY_MS = 3000;
/** With more changed members than this, one request for all of them is cheaper. */
const MAX_SINGLE_READS = 8;

const watched = new Map<Live<unknown>, number>();

export class Live<T> {
  readonly data: Signal<T | undefined> = signal();
  /** Why there is no data. */
  readonly error: Signal<string | undefined> = signal();

  readonly #changed = new Set<string>();
  #isReading = false;
  #retry: number | undefined;

  constructor(readonly uri: string) {}

  watch(): () => void {
    const count = watched.get(this) ?? 0;
    watched.set(this, count + 1);
    if (count === 0 && connection.peek().state !== 'connecting') this.notice(this.uri);

    return () => {
      const left = (watched.get(this) ?? 0) - 1;
      if (left > 0) return void watched.set(this, left);
      watched.delete(this);
      this.#show(undefined);
    };
  }

  notice(origin: string): void {
    if (!this.covers(origin)) return;
    this.#changed.add(origin);
    if (!this.#isReading) void this.#catchUp();
  }

  protected covers(origin: string): boolean {
    return origin === this.uri;
  }

  protected load(_changed: string[]): Promise<T> {
    return read(this.uri);
  }

  async #catchUp(): Promise<void> {
    this.#isReading = true;
    // The rest of a batch of events comes first.
    await Promise.resolve();

    while (this.#changed.size > 0 && watched.has(this)) {
      const changed = [...this.#changed];
      this.#changed.clear();
      // After a failure, nobody knows what else has changed.
      if (this.#retry) changed.push(this.uri);
      clearTimeout(this.#retry);
      this.#retry = undefined;

      try {
        this.#show(await this.load(changed));
      } catch (error) {
        // The banner tells of an outage, and the last known state stays below it.
        const isOutage = error instanceof Unreachable && this.data.peek();
        if (!isOutage) this.#show(undefined, messageOf(error));
        this.#retry = setTimeout(() => this.notice(this.uri), RETRY_MS);
      }
    }
    this.#isReading = false;
  }

  #show(data: T | undefined, error?: string): void {
    const isWatched = watched.has(this);
    batch(() => {
      this.data.value = isWatched ? data : undefined;
      this.error.value = isWatched ? error : undefined;
    });
  }
}

export class LiveCollection<T extends Member> extends Live<T[]> {
  constructor(
    uri: string,
    /** Told of each member that is read, and of when it was asked for. */
    private readonly onRead?: (member: T, askedAt: number) => void,
  ) {
    super(uri);
  }

  protected override covers(origin: string): boolean {
    return origin === this.uri || origin.startsWith(`${this.uri}/`);
  }

  protected override async load(changed: string[]): Promise<T[]> {
    const known = this.data.peek();
    if (!known || changed.includes(this.uri) || changed.length > MAX_SINGLE_READS) {
      return this.#readAll();
    }

    const members = new Map(known.map((member) => [member['@odata.id'], member]));
    for (const uri of changed) {
      const askedAt = performance.now();
      try {
        const member = await read<T>(uri);
        members.set(uri, member);
        this.onRead?.(member, askedAt);
      } catch (error) {
        // It has gone, perhaps with its whole service, which only the collection can tell.
        if (error instanceof Refused) return this.#readAll();
        throw error;
      }
    }
    return [...members.values()];
  }

  async #readAll(): Promise<T[]> {
    const askedAt = performance.now();
    const members: T[] = [];

    for (let uri: string | undefined = `${this.uri}?$expand=.`; uri; ) {
      const page: { Members: T[]; 'Members@odata.nextLink'?: string } = await read(uri);
      // A member that has gone meanwhile is left as a bare link.
      members.push(...page.Members.filter(({ Id }) => Id !== undefined));
      uri = page['Members@odata.nextLink'];
    }
    for (const member of members) this.onRead?.(member, askedAt);
    return members;
  }
}

export function useLive<T>(live: Live<T>): T | undefined {
  useEffect(() => live.watch(), [live]);
  return live.data.value;
}

export function noticeChange(origin: string): void {
  for (const live of watched.keys()) live.notice(origin);
}

export function readAllAgain(): void {
  for (const live of watched.keys()) live.notice(live.uri);
}

/** A change is followed by a read, as a few settings have no event. */
async function change(method: string, uri: string, path: string, body?: object): Promise<void> {
  await send(method, uri + path, body);
  noticeChange(uri);
}

export const patch = (uri: string, body: object): Promise<void> => change('PATCH', uri, '', body);
export const create = (uri: string, body: object): Promise<void> => change('POST', uri, '', body);
export const act = (uri: string, action: string, body: object = {}): Promise<void> =>
  change('POST', uri, `/Actions/${action}`, body);

export const remove = (uri: string): Promise<unknown> => send('DELETE', uri);
