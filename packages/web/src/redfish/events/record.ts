import type { Message } from '../protocol/messages.ts';
import type { Health } from '../protocol/registries.ts';

/** Something that has happened. */
export interface EventRecord {
  readonly message: Message;
  /** The URI of the resource that it happened to. */
  readonly origin?: string | undefined;
  /** If it is not the message's own. */
  readonly severity?: Health | undefined;
  /** The URI of its entry in the event log. */
  readonly logEntry?: string;
}

/** A record once it has been published. */
export interface Event extends EventRecord {
  readonly id: number;
  readonly time: number;
  /** The schema of its origin. */
  readonly resourceType: string | undefined;
}

export type EventFilter = (event: Event) => boolean;

export const registryOf = ({ message }: EventRecord): string =>
  message.MessageId.split('.')[0] ?? '';

/** Clients name a message with or without its registry's version. */
export const withoutVersion = (messageId: string): string => messageId.replace(/(\.\d+)+\./, '.');

/** Readings change all the time, so they go only to streams that ask for them. */
export const isReading = ({ message }: EventRecord): boolean =>
  message.MessageId.endsWith('.ReadingChanged');

/** How events were sorted before registries, which some clients still subscribe by. */
export const EVENT_TYPES = [
  'Alert',
  'ResourceAdded',
  'ResourceRemoved',
  'ResourceUpdated',
  'StatusChange',
] as const;

const TYPE_BY_MESSAGE: Record<string, (typeof EVENT_TYPES)[number]> = {
  'Pilotlight.ReadingChanged': 'ResourceUpdated',
  'ResourceEvent.ResourceChanged': 'ResourceUpdated',
  'ResourceEvent.ResourceCreated': 'ResourceAdded',
  'ResourceEvent.ResourcePoweredOff': 'StatusChange',
  'ResourceEvent.ResourcePoweredOn': 'StatusChange',
  'ResourceEvent.ResourceRemoved': 'ResourceRemoved',
};

export const eventTypeOf = ({ message }: EventRecord): string =>
  TYPE_BY_MESSAGE[withoutVersion(message.MessageId)] ?? 'Alert';
