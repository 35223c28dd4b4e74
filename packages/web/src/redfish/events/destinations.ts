// The resources of subscriptions: those that are posted to, and open streams.

import * as z from 'zod/mini';
import { HttpError } from '../../http/errors.ts';
import { anyOf, httpUrl, NO_PARAMETERS, reference, text } from '../protocol/body.ts';
import { REGISTRY_LIST } from '../protocol/registries.ts';
import { created } from '../protocol/replies.ts';
import {
  action,
  collection,
  type Json,
  keysOf,
  link,
  operation,
  type Resource,
} from '../protocol/resource.ts';
import { odataType, SCHEMA_VERSIONS } from '../protocol/schemas.ts';
import { EVENT_SERVICE } from '../uris.ts';
import { EVENT_TYPES } from './record.ts';
import type { Streams } from './streams.ts';
import { RETRY_POLICIES, type Subscription, type Subscriptions } from './subscriptions.ts';

export const SUBSCRIPTIONS = `${EVENT_SERVICE}/Subscriptions`;

const RESUME = 'EventDestination.ResumeSubscription';
const MAX_TEXT_CHARACTERS = 256;
const MAX_LIST_ENTRIES = 32;

const line = text(MAX_TEXT_CHARACTERS);
const listOf = <T extends z.ZodMiniType>(entry: T) =>
  z._default(z.array(entry).check(z.maxLength(MAX_LIST_ENTRIES)), []);

/** RFC 9110's tokens, but for those that frame the request. */
const headerName = z
  .string()
  .check(
    z.regex(
      /^(?!(content-length|transfer-encoding|connection|upgrade|expect)$)[\w!#$%&'*+.^`|~-]+$/i,
    ),
  );
const headerValue = z.string().check(z.regex(/^[ -~]*$/));

const NewSubscription = z.strictObject({
  // Any user may read a destination, so its credentials belong in the headers.
  Destination: httpUrl.check(z.refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url))),
  Protocol: z.literal('Redfish'),
  SubscriptionType: z.optional(z.literal('RedfishEvent')),
  EventFormatType: z.optional(z.literal('Event')),
  Context: z._default(line, ''),
  HttpHeaders: listOf(z.record(headerName, headerValue)),
  VerifyCertificate: z._default(z.boolean(), true),
  IncludeOriginOfCondition: z._default(z.boolean(), false),
  DeliveryRetryPolicy: z._default(z.enum(RETRY_POLICIES), 'TerminateAfterRetries'),
  EventTypes: listOf(z.enum(EVENT_TYPES)),
  RegistryPrefixes: listOf(z.enum(keysOf(REGISTRY_LIST))),
  MessageIds: listOf(line),
  ResourceTypes: listOf(z.enum(keysOf(SCHEMA_VERSIONS))),
  OriginResources: listOf(reference),
  SubordinateResources: z._default(z.boolean(), false),
});

const common = (id: string): Json => ({
  '@odata.id': `${SUBSCRIPTIONS}/${id}`,
  '@odata.type': odataType('EventDestination'),
  Id: id,
  Name: 'Event Subscription',
  Protocol: 'Redfish',
  EventFormatType: 'Event',
});

const describe = (subscription: Subscription): Json => ({
  ...common(subscription.id),
  SubscriptionType: 'RedfishEvent',
  Destination: subscription.url,
  Context: subscription.context,
  // They may hold a secret, and Redfish has them read as empty.
  HttpHeaders: [],
  VerifyCertificate: subscription.verifyCertificate,
  IncludeOriginOfCondition: subscription.includeOrigin,
  DeliveryRetryPolicy: subscription.retryPolicy,
  EventTypes: subscription.eventTypes,
  RegistryPrefixes: subscription.registries,
  MessageIds: subscription.messageIds,
  ResourceTypes: subscription.resourceTypes,
  OriginResources: subscription.origins.map(link),
  SubordinateResources: subscription.includesSubordinates,
  Status: { State: subscription.isSuspended ? 'Disabled' : 'Enabled' },
  Actions: action(`${SUBSCRIPTIONS}/${subscription.id}`, RESUME),
});

export function destinations(subscriptions: Subscriptions, streams: Streams): Resource[] {
  function posted(id: string): Subscription {
    const subscription = subscriptions.get(id);
    if (!subscription) throw new HttpError(400, 'The subscription of a stream cannot be changed');
    return subscription;
  }

  const create = operation({
    role: 'Administrator',
    body: NewSubscription,
    async run(asked) {
      const added = await subscriptions.add({
        url: asked.Destination,
        context: asked.Context,
        headers: Object.assign({}, ...asked.HttpHeaders),
        verifyCertificate: asked.VerifyCertificate,
        includeOrigin: asked.IncludeOriginOfCondition,
        retryPolicy: asked.DeliveryRetryPolicy,
        eventTypes: asked.EventTypes,
        registries: asked.RegistryPrefixes,
        messageIds: asked.MessageIds,
        resourceTypes: asked.ResourceTypes,
        origins: asked.OriginResources,
        includesSubordinates: asked.SubordinateResources,
      });
      return created(describe(added));
    },
  });

  const patch = operation({
    role: 'Administrator',
    body: anyOf({
      Context: line,
      VerifyCertificate: z.boolean(),
      DeliveryRetryPolicy: z.enum(RETRY_POLICIES),
    }),
    run(asked, { id }) {
      const now = posted(id);
      return subscriptions.change(id, {
        context: asked.Context ?? now.context,
        verifyCertificate: asked.VerifyCertificate ?? now.verifyCertificate,
        retryPolicy: asked.DeliveryRetryPolicy ?? now.retryPolicy,
      });
    },
  });

  const ids = (): string[] => [
    ...subscriptions.store.value.subscriptions.map(({ id }) => id),
    ...streams.open.keys(),
  ];

  return [
    { ...collection(SUBSCRIPTIONS, 'EventDestination', 'Event Subscriptions', ids), create },
    {
      path: `${SUBSCRIPTIONS}/{id}`,
      type: 'EventDestination',
      role: 'ReadOnly',
      read({ id }) {
        const subscription = subscriptions.get(id);
        if (subscription) return describe(subscription);
        return streams.open.has(id) && { ...common(id), SubscriptionType: 'SSE', Context: id };
      },
      patch,
      remove: {
        role: 'Administrator',
        run: ({ id }) =>
          streams.open.has(id) ? streams.open.get(id)?.() : subscriptions.remove(id),
      },
      actions: {
        [RESUME]: operation({
          role: 'Administrator',
          body: NO_PARAMETERS,
          run: (_, { id }) => subscriptions.change(posted(id).id, { isSuspended: false }),
        }),
      },
    },
  ];
}
