// The `$filter` of an event stream: DSP0266, "Server-sent events".

import { message, RedfishError, reason } from '../protocol/messages.ts';
import { type Event, type EventFilter, registryOf, withoutVersion } from './record.ts';

const MAX_FILTER_CHARACTERS = 1024;

export const FILTER_PROPERTIES = {
  EventFormatType: () => 'Event',
  MessageId: (event) => withoutVersion(event.message.MessageId),
  OriginResource: (event) => event.origin,
  RegistryPrefix: registryOf,
  ResourceType: (event) => event.resourceType,
} satisfies Record<string, (event: Event) => string | undefined>;

const TOKEN = /'[^']*'|[()]|[^\s()']+|'/g;

/** Comparisons with `eq` and `ne`, joined by `and`, `or` and brackets. */
export function parseFilter(source: string): EventFilter {
  const quoted = source.slice(0, MAX_FILTER_CHARACTERS);
  const fault = message('QueryParameterValueFormatError', quoted, '$filter');
  if (quoted !== source) {
    throw new RedfishError(400, fault, reason(`The limit is ${MAX_FILTER_CHARACTERS} characters`));
  }
  const bad = new RedfishError(400, fault);

  const tokens: string[] = source.match(TOKEN) ?? [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;

  function term(): EventFilter {
    if (take('(')) {
      const inner = either();
      if (!take(')')) throw bad;
      return inner;
    }

    const [name = '', operator = '', literal = ''] = tokens.splice(0, 3);
    const isValid = Object.hasOwn(FILTER_PROPERTIES, name) && /^(eq|ne)$/.test(operator);
    if (!isValid || /^[()']?$/.test(literal)) throw bad;

    const propertyOf = FILTER_PROPERTIES[name as keyof typeof FILTER_PROPERTIES];
    const text = literal.replaceAll("'", '');
    const wanted = name === 'MessageId' ? withoutVersion(text) : text;
    return (event) => (propertyOf(event) === wanted) === (operator === 'eq');
  }

  function both(): EventFilter {
    const terms = [term()];
    while (take('and')) terms.push(term());
    return (event) => terms.every((passes) => passes(event));
  }

  function either(): EventFilter {
    const choices = [both()];
    while (take('or')) choices.push(both());
    return (event) => choices.some((passes) => passes(event));
  }

  const filter = either();
  if (tokens.length > 0) throw bad;
  return filter;
}
