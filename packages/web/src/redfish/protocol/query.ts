// DSP0266, "Query parameters".

import { isRecord } from '../../http/json.ts';
import { message, RedfishError } from './messages.ts';
import type { Json, Link } from './resource.ts';

export const MAX_EXPAND_LEVELS = 3;
export const MAX_EXPANDED_RESOURCES = 10_000;
const MAX_PAGE_SIZE = 1000;

const SUPPORTED = ['$expand', '$select', '$skip', '$top'];
const EXPAND = /^([*.~])(?:\(\$levels=(\d+)\))?$/;
const SELECT = /^(\*|[\w@.#]+(\/[\w@.#]+)*)$/;

/** These identify a resource, so `$select` keeps them. */
const IDENTITY = ['@odata.id', '@odata.type'];

export type Reader = (uri: string) => Promise<Json | undefined>;

const badForm = (name: string, value: string): RedfishError =>
  new RedfishError(400, message('QueryParameterValueFormatError', value, name));

const outOfRange = (name: string, value: string, range: string): RedfishError =>
  new RedfishError(400, message('QueryParameterOutOfRange', value, name, range));

/** An unknown parameter is ignored unless it begins with `$`. */
export function refuseUnknown(query: URLSearchParams, supported: readonly string[]): void {
  for (const name of query.keys()) {
    if (!name.startsWith('$') || supported.includes(name)) continue;
    throw new RedfishError(501, message('QueryParameterUnsupported', name));
  }
}

function count(query: URLSearchParams, name: string): number | undefined {
  const value = query.get(name);
  if (value === null) return undefined;
  if (!/^\d{1,9}$/.test(value)) throw badForm(name, value);
  return Number(value);
}

function page(body: Json, members: unknown[], query: URLSearchParams): Json {
  const skip = count(query, '$skip') ?? 0;
  const top = count(query, '$top') ?? MAX_PAGE_SIZE;
  if (top > MAX_PAGE_SIZE) throw outOfRange('$top', String(top), `0 to ${MAX_PAGE_SIZE}`);

  const end = skip + top;
  if (top === 0 || end >= members.length) return { ...body, Members: members.slice(skip, end) };

  const next = new URLSearchParams(query);
  next.set('$skip', String(end));
  const nextLink = `${body['@odata.id']}?${String(next).replaceAll('%24', '$')}`;
  return { ...body, Members: members.slice(skip, end), 'Members@odata.nextLink': nextLink };
}

const isLink = (value: Json): value is Json & Link =>
  typeof value['@odata.id'] === 'string' && Object.keys(value).length === 1;

/** A copy in which `replace` has had its way with the links that `kind` asks for. */
function mapLinks(
  value: unknown,
  kind: string,
  replace: (link: Link) => unknown,
  inLinks = false,
): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLinks(item, kind, replace, inLinks));
  if (!isRecord(value)) return value;
  if (isLink(value)) return kind === '*' || inLinks === (kind === '~') ? replace(value) : value;

  const entries = Object.entries(value).map(([key, item]) => [
    key,
    mapLinks(item, kind, replace, inLinks || key === 'Links'),
  ]);
  return Object.fromEntries(entries);
}

async function expand(body: Json, option: string, read: Reader): Promise<unknown> {
  const [, kind = '', depth = '1'] = EXPAND.exec(option) ?? [];
  if (!kind) throw badForm('$expand', option);
  if (Number(depth) < 1 || Number(depth) > MAX_EXPAND_LEVELS) {
    throw outOfRange('$levels', depth, `1 to ${MAX_EXPAND_LEVELS}`);
  }

  const reads = new Map<string, Promise<Json | undefined>>();
  function readOnce({ '@odata.id': uri }: Link): Promise<Json | undefined> {
    const reading = reads.get(uri) ?? read(uri);
    reads.set(uri, reading);
    return reading;
  }

  /** A whole level at a time, so that its size is known before it is read. */
  async function descend(level: unknown[], levelsLeft: number, room: number): Promise<unknown[]> {
    if (levelsLeft === 0) return level;

    const links: Link[] = [];
    mapLinks(level, kind, (link) => links.push(link));
    if (links.length > room)
      throw outOfRange('$expand', option, `${MAX_EXPANDED_RESOURCES} resources`);

    const next = await Promise.all(links.map(readOnce));
    const found = (await descend(next, levelsLeft - 1, room - links.length)).values();
    // A link stays a link if its resource cannot be had.
    return mapLinks(level, kind, (link) => found.next().value ?? link) as unknown[];
  }

  const [expanded] = await descend([body], Number(depth), MAX_EXPANDED_RESOURCES);
  return expanded;
}

function select(value: unknown, paths: string[][]): unknown {
  if (paths.some(([first = '*']) => first === '*')) return value;
  if (Array.isArray(value)) return value.map((item) => select(item, paths));
  if (!isRecord(value)) return value;

  const kept = Object.entries(value).flatMap(([key, item]) => {
    const [property] = key.split('@');
    const below = paths.filter(([first]) => first === key || first === property);
    if (below.length > 0) {
      const rests = below.map((path) => path.slice(1));
      return [[key, select(item, rests)]];
    }
    return IDENTITY.includes(key) ? [[key, item]] : [];
  });
  return Object.fromEntries(kept);
}

function selection(option: string, isCollection: boolean): string[][] {
  const names = option.split(',').map((name) => name.trim());
  if (!names.every((name) => SELECT.test(name))) throw badForm('$select', option);

  const paths = names.map((name) => name.split('/'));
  // On a collection, the names are also those of its members' properties.
  return isCollection ? [...paths, ...paths.map((path) => ['Members', ...path])] : paths;
}

async function only(body: Json, query: URLSearchParams, read: Reader): Promise<Json> {
  if (query.get('only')) throw badForm('only', query.get('only') ?? '');
  if (SUPPORTED.some((name) => query.has(name))) {
    throw new RedfishError(400, message('QueryCombinationInvalid'));
  }
  const [first, ...others] = body.Members as Link[];
  return (first && others.length === 0 && (await read(first['@odata.id']))) || body;
}

export async function applyQuery(body: Json, query: URLSearchParams, read: Reader): Promise<Json> {
  refuseUnknown(query, SUPPORTED);

  const members = Array.isArray(body.Members) ? body.Members : undefined;
  if (!members && ['$skip', '$top', 'only'].some((name) => query.has(name))) {
    throw new RedfishError(400, message('QueryNotSupportedOnResource'));
  }
  if (query.has('only')) return only(body, query, read);

  const [expanding, selecting] = [query.get('$expand'), query.get('$select')];
  let result: unknown = members ? page(body, members, query) : body;
  if (expanding !== null) result = await expand(result as Json, expanding, read);
  if (selecting !== null) result = select(result, selection(selecting, members !== undefined));
  return result as Json;
}
