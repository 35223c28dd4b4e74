import type { Call } from '../../http/call.ts';
import type { HttpError } from '../../http/errors.ts';
import type { Reply } from '../../http/route.ts';
import { errorBody, message, messagesFor, RETRY_AFTER_SECONDS, RedfishError } from './messages.ts';
import type { Json } from './resource.ts';

export const JSON_HEADERS = {
  'content-type': 'application/json; charset=utf-8',
  'odata-version': '4.0',
};

export const NO_CONTENT: Reply = { status: 204, headers: { 'odata-version': '4.0' } };

export const json = (body: object, status = 200, headers: Reply['headers'] = {}): Reply => ({
  status,
  headers: { ...JSON_HEADERS, ...headers },
  body: JSON.stringify(body),
});

export const created = (body: Json, headers: Reply['headers'] = {}): Reply =>
  json(body, 201, { location: String(body['@odata.id']), ...headers });

export function refusal(error: HttpError, call: Call): Reply {
  const headers = error.status === 503 ? { 'retry-after': RETRY_AFTER_SECONDS } : undefined;
  return json(errorBody(messagesFor(error, call)), error.status, headers);
}

/** Refuses a client that speaks another OData, or that will not take this media type. */
export function negotiate({ headers }: Call, mediaType = 'application/json'): void {
  const { accept, 'odata-version': version } = headers;
  if (version !== undefined && version !== '4.0') {
    throw new RedfishError(412, message('HeaderInvalid', `OData-Version: ${version}`));
  }

  const ranges = ['*/*', mediaType, mediaType.replace(/\/.*/, '/*')];
  if (accept && !ranges.some((range) => accept.toLowerCase().includes(range))) {
    throw new RedfishError(406, message('HeaderInvalid', `Accept: ${accept}`));
  }
}
