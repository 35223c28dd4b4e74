// The subscriptions that the BMC posts events to. They are durable.

import { randomBytes } from 'node:crypto';
import { messageOf, SerialQueue, type Store } from '@pilotlight/service';
import * as z from 'zod';
import { hasRole } from '../../http/call.ts';
import { EVENTS_FILE } from '../../settings.ts';
import type { Redfish } from '../context.ts';
import { message, RedfishError, reason } from '../protocol/messages.ts';
import type { Target } from '../protocol/resource.ts';
import { Courier } from './courier.ts';
import type { Feed } from './feed.ts';
import { type Event, eventTypeOf, isReading, registryOf, withoutVersion } from './record.ts';

const MAX_SUBSCRIPTIONS = 20;
export const RETRY_POLICIES = ['TerminateAfterRetries', 'SuspendRetries'] as const;

/** Recorded in the event log when a destination's retries have run out. */
const DELIVERY_FAILED_EVENT = 'org.pilotlight.Redfish.Error.DeliveryFailed';

const names = z.array(z.string());

const StoredSubscription = z.object({
  id: z.string(),
  url: z.string().refine(URL.canParse),
  context: z.string(),
  headers: z.record(z.string(), z.string()),
  verifyCertificate: z.boolean(),
  includeOrigin: z.boolean(),
  retryPolicy: z.enum(RETRY_POLICIES),
  isSuspended: z.boolean(),
  // An empty list lets everything pass.
  eventTypes: names,
  registries: names,
  messageIds: names,
  resourceTypes: names,
  origins: names,
  includesSubordinates: z.boolean(),
});

const schema = z.object({
  isEnabled: z.boolean(),
  attempts: z.uint32(),
  intervalSeconds: z.uint32(),
  subscriptions: z.array(StoredSubscription),
});

export type Subscription = z.infer<typeof StoredSubscription>;
export type EventSettings = z.infer<typeof schema>;

const INITIAL: EventSettings = {
  isEnabled: true,
  attempts: 3,
  intervalSeconds: 30,
  subscriptions: [],
};

/** A destination learns no more than the least of accounts could. */
const READER: Target['call'] = { login: undefined, may: (role) => hasRole('ReadOnly', role) };

function wants(subscription: Subscription, event: Event): boolean {
  const { eventTypes, registries, messageIds, resourceTypes, origins } = subscription;
  const { origin = '', resourceType = '' } = event;

  const isNamed =
    registries.includes(registryOf(event)) ||
    messageIds.map(withoutVersion).includes(withoutVersion(event.message.MessageId));
  const isFrom = (root: string): boolean =>
    origin === root || (subscription.includesSubordinates && origin.startsWith(`${root}/`));

  return (
    !isReading(event) &&
    (eventTypes.length === 0 || eventTypes.includes(eventTypeOf(event))) &&
    (registries.length + messageIds.length === 0 || isNamed) &&
    (resourceTypes.length === 0 || resourceTypes.includes(resourceType)) &&
    (origins.length === 0 || origins.some(isFrom))
  );
}

export class Subscriptions {
  readonly #couriers = new Map<string, Courier>();
  readonly #queue = new SerialQueue();

  static async open(redfish: Redfish, feed: Feed): Promise<Subscriptions> {
    const store = await redfish.storage.open(EVENTS_FILE, { version: 1, schema }, INITIAL);
    const subscriptions = new Subscriptions(redfish, feed, store);
    if (store.value.subscriptions.length > 0) {
      feed.ready().catch(redfish.bus.report);
      await feed.readyForAlerts();
    }
    return subscriptions;
  }

  private constructor(
    private readonly redfish: Redfish,
    private readonly feed: Feed,
    readonly store: Store<EventSettings>,
  ) {
    feed.listen((batch) => this.#queue.run(() => this.#dispatch(batch)));
    redfish.onStop(() => {
      for (const courier of this.#couriers.values()) courier.stop();
    });
  }

  get(id: string): Subscription | undefined {
    return this.store.value.subscriptions.find((subscription) => subscription.id === id);
  }

  async add(details: Omit<Subscription, 'id' | 'isSuspended'>): Promise<Subscription> {
    const added = { ...details, id: randomBytes(8).toString('hex'), isSuspended: false };
    await this.feed.ready();
    await this.#edit((all) => {
      if (all.length < MAX_SUBSCRIPTIONS) return [...all, added];
      const why = reason(`The limit is ${MAX_SUBSCRIPTIONS}`);
      throw new RedfishError(409, message('EventSubscriptionLimitExceeded'), why);
    });
    return added;
  }

  change(id: string, changes: Partial<Subscription>): Promise<void> {
    return this.#edit((all) => all.map((one) => (one.id === id ? { ...one, ...changes } : one)));
  }

  async remove(id: string): Promise<void> {
    await this.#edit((all) => all.filter((one) => one.id !== id));
    this.#couriers.get(id)?.stop();
    this.#couriers.delete(id);
  }

  #edit(edit: (all: readonly Subscription[]) => Subscription[]): Promise<void> {
    return this.store.update((now) => ({ ...now, subscriptions: edit(now.subscriptions) }));
  }

  async #dispatch(batch: Event[]): Promise<void> {
    const { isEnabled, subscriptions } = this.store.value;

    for (const subscription of isEnabled ? subscriptions : []) {
      const events = batch.filter((event) => wants(subscription, event));
      const payload = await this.feed.payload(events, { ...subscription, reader: READER });
      if (payload && this.get(subscription.id)?.isSuspended === false) {
        this.#courierFor(subscription).send(JSON.stringify(payload));
      }
    }
  }

  #courierFor(subscription: Subscription): Courier {
    const { id } = subscription;
    const courier =
      this.#couriers.get(id) ??
      new Courier({
        clock: this.redfish.clock,
        address: () => this.get(id) ?? subscription,
        retries: () => this.store.value,
        gaveUp: (reason) => void this.#giveUp(this.get(id) ?? subscription, reason),
      });
    this.#couriers.set(id, courier);
    return courier;
  }

  async #giveUp({ id, url, retryPolicy }: Subscription, reason: string): Promise<void> {
    const { log, events } = this.redfish;
    try {
      await (retryPolicy === 'SuspendRetries'
        ? this.change(id, { isSuspended: true })
        : this.remove(id));
      const data = { DESTINATION: new URL(url).origin, POLICY: retryPolicy, REASON: reason };
      events.record({ message: DELIVERY_FAILED_EVENT, severity: 'Warning', data });
    } catch (error) {
      log.warn({ id, reason: messageOf(error) }, 'A failed subscription could not be ended');
    }
    this.#couriers.delete(id);
  }
}
