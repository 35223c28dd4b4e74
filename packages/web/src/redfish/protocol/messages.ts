// DSP0266, "Error responses".

import type { Call } from '../../http/call.ts';
import { HttpError, MalformedJson } from '../../http/errors.ts';
import { type Definition, type Health, type MessageKey, REGISTRY_LIST } from './registries.ts';
import { odataType } from './schemas.ts';

export const RETRY_AFTER_SECONDS = '5';

export interface Message {
  '@odata.type': string;
  MessageId: string;
  Message: string;
  MessageArgs: string[];
  MessageSeverity: Health;
  /** Deprecated, but it is the one that sushy reads. */
  Severity: Health;
  Resolution: string;
  RelatedProperties?: string[];
}

const DEFINITIONS = Object.fromEntries(
  Object.entries(REGISTRY_LIST).flatMap(([name, { version, messages }]) =>
    Object.entries<Definition>(messages).map(([key, definition]) => [
      key,
      [`${name}.${version}.${key}`, definition],
    ]),
  ),
) as Record<MessageKey, [id: string, definition: Definition]>;

export function message(key: MessageKey, ...args: string[]): Message {
  const [MessageId, [severity, text, Resolution = 'None.']] = DEFINITIONS[key];
  return {
    '@odata.type': odataType('Message'),
    MessageId,
    Message: text.replace(/%(\d)/g, (_, position) => args[position - 1] ?? ''),
    MessageArgs: args,
    MessageSeverity: severity,
    Severity: severity,
    Resolution,
  };
}

/** A registry's text is fixed, so the particulars go in a message of their own. */
export const reason = (text: string): Message => message('Reason', text);

export class RedfishError extends HttpError {
  readonly messages: Message[];

  constructor(status: number, ...messages: Message[]) {
    super(status, messages.map(({ Message }) => Message).join(' '));
    this.messages = messages;
  }
}

export const missing = (uri: string): RedfishError =>
  new RedfishError(404, message('ResourceMissingAtURI', uri));

/** A resource that would be untrue without a service is not shown without it. */
export function required<T>(value: T | undefined, service: string): T {
  if (value === undefined) throw new HttpError(503, `The ${service} service is not running`);
  return value;
}

const KEY_BY_STATUS: Record<number, MessageKey> = {
  401: 'NoValidSession',
  403: 'InsufficientPrivilege',
  405: 'OperationNotAllowed',
  413: 'PayloadTooLarge',
  429: 'EventSubscriptionLimitExceeded',
  500: 'InternalError',
  507: 'InsufficientStorage',
};

/** Any failure in Redfish's words. */
export function messagesFor(error: HttpError, call?: Pick<Call, 'path' | 'mediaType'>): Message[] {
  if (error instanceof RedfishError) return error.messages;
  if (error instanceof MalformedJson) return [message('MalformedJSON')];
  if (error.status === 404 && call) return missing(call.path).messages;

  const summaries: Record<number, Message> = {
    415: message('HeaderInvalid', `Content-Type: ${call?.mediaType ?? ''}`),
    503: message('ServiceTemporarilyUnavailable', RETRY_AFTER_SECONDS),
  };
  const summary = summaries[error.status] ?? message(KEY_BY_STATUS[error.status] ?? 'GeneralError');
  return [summary, reason(error.message)];
}

/** `message` has all of the text, as many clients show nothing else. */
export const errorBody = (messages: Message[]): object => ({
  error: {
    code: messages[0]?.MessageId,
    message: messages.map(({ Message }) => Message).join(' '),
    '@Message.ExtendedInfo': messages,
  },
});
