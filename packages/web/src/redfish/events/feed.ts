// Numbers events, gathers them into batches and remembers the latest.

import { Listeners, type Unsubscribe } from '@pilotlight/bus';
import type { Redfish } from '../context.ts';
import type { Catalogue } from '../protocol/catalogue.ts';
import { dateTime, type Json, link, type Target } from '../protocol/resource.ts';
import { odataType } from '../protocol/schemas.ts';
import { type Event, type EventRecord, eventTypeOf, isReading } from './record.ts';
import { watchAlerts, watchViews } from './sources.ts';

/** One change sends several signals, and a client should hear of it once. */
const BATCH_MS = 25;
const REMEMBERED_EVENTS = 256;

/** Who gets a payload, and in what form. */
export interface Audience {
  readonly reader: Target['call'];
  readonly context: string;
  readonly includeOrigin: boolean;
}

export class Feed {
  readonly #batches: Listeners<Event[]>;
  readonly #pending = new Map<unknown, EventRecord>();
  #history: Event[] = [];
  /** Every event after this one is in the history. */
  #forgottenId: number;
  #lastId: number;
  #alerts: Promise<unknown> | undefined;
  #views: Promise<unknown> | undefined;

  constructor(
    private readonly redfish: Redfish,
    private readonly catalogue: Catalogue,
  ) {
    this.#batches = new Listeners(redfish.bus.report);
    // An id from before a restart is then not taken for one of these.
    this.#lastId = redfish.clock.now() * 1000;
    this.#forgottenId = this.#lastId;
    redfish.announcements.add((record) => this.#publish(record));
  }

  /** The machine is not watched until somebody first listens. */
  async ready(): Promise<void> {
    this.#views ??= watchViews(this.redfish, (record) => this.#publish(record));
    await Promise.all([this.readyForAlerts(), this.#views]);
  }

  /** The part of `ready` that waits for no other service: new entries of the event log are heard. */
  async readyForAlerts(): Promise<void> {
    this.#alerts ??= watchAlerts(this.redfish, (record) => this.#publish(record));
    await this.#alerts;
  }

  listen(listener: (batch: Event[]) => unknown): Unsubscribe {
    return this.#batches.add(listener);
  }

  get lastId(): number {
    return this.#lastId;
  }

  /** The events after one, but for readings. Undefined if they are no longer all known. */
  since(id: number): Event[] | undefined {
    const isKnown = id >= this.#forgottenId && id <= this.#lastId;
    return isKnown ? this.#history.filter((event) => event.id > id) : undefined;
  }

  /** An Event resource with what the audience may see. Undefined if that is nothing. */
  async payload(events: readonly Event[], audience: Audience): Promise<Json | undefined> {
    const visible = events.filter(({ origin = '' }) =>
      this.catalogue.mayRead(origin, audience.reader),
    );
    if (visible.length === 0) return undefined;

    const records = visible.map((event, index) => this.#describe(event, index, audience));
    return {
      '@odata.type': odataType('Event'),
      Id: String(visible.at(-1)?.id),
      Name: 'Events',
      Context: audience.context,
      Events: await Promise.all(records),
    };
  }

  async #describe(event: Event, index: number, audience: Audience): Promise<Json> {
    const { message, origin, logEntry } = event;
    const isIncluded = origin && audience.includeOrigin && !isReading(event);
    const resource = isIncluded && (await this.catalogue.readIfAble(origin, audience.reader));

    return {
      MemberId: String(index),
      EventType: eventTypeOf(event),
      EventId: String(event.id),
      EventTimestamp: dateTime(event.time),
      MessageId: message.MessageId,
      Message: message.Message,
      MessageArgs: message.MessageArgs,
      MessageSeverity: event.severity ?? message.MessageSeverity,
      OriginOfCondition: resource || (origin && link(origin)),
      LogEntry: logEntry && link(logEntry),
    };
  }

  #publish(record: EventRecord): void {
    if (this.#pending.size === 0) this.redfish.clock.after(BATCH_MS, () => this.#flush());

    const { MessageId } = record.message;
    const supersedes = isReading(record) || MessageId.endsWith('.ResourceChanged');
    const key = supersedes ? `${MessageId} ${record.origin}` : record;
    this.#pending.delete(key);
    this.#pending.set(key, record);
  }

  #flush(): void {
    const time = this.redfish.clock.now();
    const batch = [...this.#pending.values()].map((record) => ({
      ...record,
      time,
      id: ++this.#lastId,
      resourceType: this.catalogue.find(record.origin ?? '')?.resource.type,
    }));
    this.#pending.clear();

    const history = [...this.#history, ...batch.filter((event) => !isReading(event))];
    this.#forgottenId = history.at(-REMEMBERED_EVENTS - 1)?.id ?? this.#forgottenId;
    this.#history = history.slice(-REMEMBERED_EVENTS);
    if (!this.redfish.stopping.aborted) this.#batches.emit(batch);
  }
}
