// A request's body, checked whole. Every fault is reported, and nothing runs if there is one.

import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod/mini';
import { isRecord } from '../../http/json.ts';
import { type Message, message, RedfishError, reason } from './messages.ts';
import type { Json } from './resource.ts';

const MAX_REPORTED_FAULTS = 16;
export const MAX_URL_CHARACTERS = 4096;
const MAX_QUOTED_CHARACTERS = 80;

/** A reply never repeats these. A URL may have a password in it. */
const SECRET = /Password|CertificateString|HttpHeaders|^(Image|ImageURI|Destination)$/;

type Path = readonly PropertyKey[];
type Issue = z.core.$ZodIssue;

/** An object of which any subset may be sent. */
export const anyOf = <Shape extends z.core.$ZodShape>(shape: Shape) =>
  z.partial(z.strictObject(shape));

export const NO_PARAMETERS = z.strictObject({});

/** One line that D-Bus, a header and a log can all carry. */
export const text = (maxLength: number) =>
  z.string().check(z.maxLength(maxLength), z.regex(/^[^\p{Cc}\p{Cs}]*$/u));

export const integer = (min: number, max: number) => z.int().check(z.gte(min), z.lte(max));

export const url = (...protocols: string[]) =>
  text(MAX_URL_CHARACTERS).check(
    z.refine((given) => URL.canParse(given) && protocols.includes(new URL(given).protocol)),
  );

export const httpUrl = url('http:', 'https:');

/** A reference to a resource, as its URI. */
export const reference = z.pipe(
  z.strictObject({ '@odata.id': z.string() }),
  z.transform((link) => link['@odata.id'].replace(/\/$/, '')),
);

const valueAt = (root: unknown, path: Path): unknown =>
  path.reduce<unknown>(
    (value, key) =>
      typeof value === 'object' && value && Object.hasOwn(value, key)
        ? Reflect.get(value, key)
        : undefined,
    root,
  );

const nameOf = (path: Path): string => path.map(String).join('/');

const about = (path: Path, fault: Message): Message => ({
  ...fault,
  RelatedProperties: [`#/${nameOf(path)}`],
});

function quoted(value: unknown, name: string): string {
  if (SECRET.test(name)) return '(hidden)';
  const shown = typeof value === 'string' ? value : JSON.stringify(value);
  return shown.slice(0, MAX_QUOTED_CHARACTERS);
}

function faultOf({ code }: Issue) {
  if (code === 'invalid_type') return 'TypeError';
  if (code === 'invalid_value') return 'NotInList';
  return code === 'too_big' || code === 'too_small' ? 'OutOfRange' : 'FormatError';
}

const UNITS: Record<string, string> = { string: ' characters', array: ' entries' };

/** The registry's texts say that a value will not do, but not what would. */
function adviceFor(issue: Issue): string | undefined {
  if (issue.code === 'invalid_value') return `Use one of: ${issue.values.join(', ')}.`;
  if (issue.code === 'too_big') return `Use at most ${issue.maximum}${UNITS[issue.origin] ?? ''}.`;
  if (issue.code !== 'too_small') return undefined;
  return `Use at least ${issue.minimum}${UNITS[issue.origin] ?? ''}.`;
}

interface Subject {
  /** The action whose parameters these are. Otherwise they are properties. */
  action?: string;
  /** The resource that a PATCH is for. */
  current?: Json;
}

function describe(issue: Issue, body: Json, { action, current }: Subject): Message[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => {
      const path = [...issue.path, key];
      if (action) return about(path, message('ActionParameterUnknown', action, nameOf(path)));
      const exists = valueAt(current, path) !== undefined;
      return about(path, message(exists ? 'PropertyNotWritable' : 'PropertyUnknown', nameOf(path)));
    });
  }

  const { path } = issue;
  const name = nameOf(path);
  const value = valueAt(body, path);
  if (value === undefined) {
    const fault = action
      ? message('ActionParameterMissing', action, name)
      : message('PropertyMissing', name);
    return [about(path, fault)];
  }

  const fault = action
    ? message(`ActionParameterValue${faultOf(issue)}`, quoted(value, name), name, action)
    : message(`PropertyValue${faultOf(issue)}`, quoted(value, name), name);
  const Resolution = adviceFor(issue);
  return [about(path, { ...fault, ...(Resolution && { Resolution }) })];
}

function refuse(faults: Message[]): never {
  throw new RedfishError(400, ...faults.slice(0, MAX_REPORTED_FAULTS));
}

export function parseBody<T>(schema: z.ZodMiniType<T>, body: unknown, subject: Subject = {}): T {
  if (!isRecord(body)) refuse([message('UnrecognizedRequestBody')]);

  const result = schema.safeParse(body);
  if (result.success) return result.data;
  return refuse(result.error.issues.flatMap((issue) => describe(issue, body, subject)));
}

/** The schemas of an object's members, if this is the schema of an object. */
function shapeOf(schema: z.core.$ZodType | undefined): z.core.$ZodShape | undefined {
  const inner = schema instanceof z.ZodMiniOptional ? schema.def.innerType : schema;
  return inner instanceof z.ZodMiniObject ? inner.def.shape : undefined;
}

/** The values in a resource that a PATCH could set. */
export function writablePart(schema: z.core.$ZodType, resource: unknown): unknown {
  if (schema instanceof z.ZodMiniTuple && Array.isArray(resource)) {
    return schema.def.items.map((item, index) => writablePart(item, resource[index]));
  }
  const shape = shapeOf(schema);
  if (!shape || !isRecord(resource)) return resource;
  return Object.keys(shape).map((key) => writablePart(shape[key] ?? schema, resource[key]));
}

/** Clients send back what they have read. What is read-only and unchanged asks for nothing. */
function withoutEchoes(schema: z.core.$ZodType | undefined, body: unknown, now: unknown): unknown {
  const shape = shapeOf(schema);
  if (!shape || !isRecord(body)) return body;

  const kept = Object.entries(body).flatMap(([key, value]) => {
    const current = valueAt(now, [key]);
    if (Object.hasOwn(shape, key)) return [[key, withoutEchoes(shape[key], value, current)]];
    return key.includes('@odata.') || isDeepStrictEqual(value, current) ? [] : [[key, value]];
  });
  return Object.fromEntries(kept);
}

/** What the schema allows but this machine lacks, such as the LED of a board without one. */
function absentPaths(schema: z.core.$ZodType | undefined, body: unknown, now: unknown): Path[] {
  const shape = shapeOf(schema);
  if (!shape || !isRecord(body)) return [];

  return Object.entries(body).flatMap(([key, value]) => {
    const current = valueAt(now, [key]);
    if (current === undefined) return [[key]];
    return absentPaths(shape[key], value, current).map((path) => [key, ...path]);
  });
}

export function parsePatch<T>(schema: z.ZodMiniType<T>, body: unknown, current: Json): T {
  const asked = withoutEchoes(schema, body, current);
  const changes = parseBody(schema, asked, { current });

  const absent = absentPaths(schema, asked, current);
  if (absent.length > 0) {
    refuse(absent.map((path) => about(path, message('PropertyUnknown', nameOf(path)))));
  }
  if (Object.keys(asked as Json).length === 0) refuse([message('NoOperation')]);
  return changes;
}

/** For a value of the right form that still cannot be taken. */
export const badValue = (property: string, why: string): RedfishError =>
  new RedfishError(400, about([property], message('PropertyValueError', property)), reason(why));

export const badParameter = (action: string, parameter: string, why: string): RedfishError =>
  new RedfishError(
    400,
    about([parameter], message('ActionParameterValueError', parameter, action)),
    reason(why),
  );
