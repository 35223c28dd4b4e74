import * as z from 'zod/mini';
import type { Route } from '../../http/route.ts';
import type { Redfish } from '../context.ts';
import { anyOf, integer, text } from '../protocol/body.ts';
import type { Catalogue } from '../protocol/catalogue.ts';
import { message, RedfishError } from '../protocol/messages.ts';
import { REGISTRY_LIST } from '../protocol/registries.ts';
import { action, type Json, keysOf, link, operation, type Resource } from '../protocol/resource.ts';
import { SCHEMA_VERSIONS } from '../protocol/schemas.ts';
import { EVENT_SERVICE } from '../uris.ts';
import { destinations, SUBSCRIPTIONS } from './destinations.ts';
import { Feed } from './feed.ts';
import { FILTER_PROPERTIES } from './filter.ts';
import { EVENT_TYPES } from './record.ts';
import { STREAM_URI, Streams } from './streams.ts';
import { Subscriptions } from './subscriptions.ts';

const SUBMIT_TEST = 'EventService.SubmitTestEvent';
const MAX_RETRY_ATTEMPTS = 10;
const MAX_RETRY_INTERVAL_SECONDS = 3600;

const line = text(1024);

const TestEvent = anyOf({
  MessageId: line,
  Message: line,
  MessageArgs: z.array(line),
  MessageSeverity: z.enum(['OK', 'Warning', 'Critical']),
  OriginOfCondition: line,
});

export async function eventService(
  redfish: Redfish,
  catalogue: Catalogue,
): Promise<{ resources: Resource[]; routes: Route[] }> {
  const feed = new Feed(redfish, catalogue);
  const subscriptions = await Subscriptions.open(redfish, feed);
  const { store } = subscriptions;
  const streams = new Streams(redfish, feed, () => store.value.isEnabled);

  const read = (): Json => ({
    Id: 'EventService',
    Name: 'Event Service',
    ServiceEnabled: store.value.isEnabled,
    Status: { State: store.value.isEnabled ? 'Enabled' : 'Disabled', Health: 'OK' },
    DeliveryRetryAttempts: store.value.attempts,
    DeliveryRetryIntervalSeconds: store.value.intervalSeconds,
    EventFormatTypes: ['Event'],
    EventTypesForSubscription: EVENT_TYPES,
    RegistryPrefixes: keysOf(REGISTRY_LIST),
    ResourceTypes: keysOf(SCHEMA_VERSIONS),
    IncludeOriginOfConditionSupported: true,
    SubordinateResourcesSupported: true,
    ServerSentEventUri: STREAM_URI,
    SSEFilterPropertiesSupported: Object.fromEntries(
      keysOf(FILTER_PROPERTIES).map((name) => [name, true]),
    ),
    Subscriptions: link(SUBSCRIPTIONS),
    Actions: action(EVENT_SERVICE, SUBMIT_TEST),
  });

  const patch = operation({
    role: 'Administrator',
    body: anyOf({
      ServiceEnabled: z.boolean(),
      DeliveryRetryAttempts: integer(0, MAX_RETRY_ATTEMPTS),
      DeliveryRetryIntervalSeconds: integer(1, MAX_RETRY_INTERVAL_SECONDS),
    }),
    async run(asked) {
      await store.update((now) => ({
        ...now,
        isEnabled: asked.ServiceEnabled ?? now.isEnabled,
        attempts: asked.DeliveryRetryAttempts ?? now.attempts,
        intervalSeconds: asked.DeliveryRetryIntervalSeconds ?? now.intervalSeconds,
      }));
      if (!store.value.isEnabled) streams.closeAll();
    },
  });

  const submitTest = operation({
    role: 'Administrator',
    body: TestEvent,
    run({ OriginOfCondition: origin, ...given }) {
      if (!store.value.isEnabled) {
        throw new RedfishError(503, message('ServiceDisabled', EVENT_SERVICE));
      }
      redfish.announcements.emit({ message: { ...message('TestMessage'), ...given }, origin });
    },
  });

  const service: Resource = {
    path: EVENT_SERVICE,
    type: 'EventService',
    role: 'ReadOnly',
    read,
    patch,
    actions: { [SUBMIT_TEST]: submitTest },
  };
  return { resources: [service, ...destinations(subscriptions, streams)], routes: [streams.route] };
}
