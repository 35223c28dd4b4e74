// How a resource is declared. `routes.ts` gives it the protocol: ETags, queries, validation.

import type { MaybePromise } from '@pilotlight/bus';
import type { Role } from '@pilotlight/interfaces/users';
import type * as z from 'zod/mini';
import type { Call } from '../../http/call.ts';
import type { Access, Reply } from '../../http/route.ts';
import type { ResourceType, Schema } from './schemas.ts';

export type Json = Record<string, unknown>;

export interface Link {
  '@odata.id': string;
}

/** Which resource is meant, and who asks. */
export interface Target {
  readonly uri: string;
  /** What `{id}` in the resource's path stands for. */
  readonly id: string;
  readonly call: Pick<Call, 'login' | 'may'>;
}

export interface Request extends Target {
  readonly call: Call;
}

/** An operation on a resource that exists, with a body that has passed its schema whole. */
export interface Operation<Body = unknown> {
  readonly role: Access;
  readonly body: z.ZodMiniType<Body>;
  /** Without a reply of its own, an action answers 204 and a PATCH with the resource. */
  run(body: Body, request: Request): MaybePromise<Reply | undefined> | MaybePromise<void>;
}

export interface Resource {
  readonly path: string;
  readonly type: ResourceType;
  /** The least role that may read it. */
  readonly role: Access;
  /** For a resource that belongs to one user: whether this one may read or change it. */
  permits?(target: Target): boolean;
  /** Its properties but for `@odata.id` and `@odata.type`, or undefined if it does not exist. */
  read(target: Target): MaybePromise<Json | undefined | false>;
  readonly patch?: Operation;
  /** A POST to a collection. */
  readonly create?: Operation;
  readonly remove?: { readonly role: Role; run(request: Request): MaybePromise<unknown> };
  /** By name, such as `ComputerSystem.Reset`. */
  readonly actions?: Readonly<Record<string, Operation>>;
}

/** Infers the body's type from its schema. */
export const operation = <Body>(declared: Operation<Body>): Operation => declared;

export const link = (uri: string): Link => ({ '@odata.id': uri });

export const actionUri = (uri: string, name: string): string => `${uri}/Actions/${name}`;

/** One member of `Actions`, with the choices for its parameters. */
export function action(
  uri: string,
  name: string,
  choices: Record<string, readonly string[]> = {},
): Json {
  const allowed = Object.entries(choices).map(([parameter, values]) => [
    `${parameter}@Redfish.AllowableValues`,
    values,
  ]);
  return { [`#${name}`]: { target: actionUri(uri, name), ...Object.fromEntries(allowed) } };
}

export function collection(
  path: string,
  member: Schema,
  name: string,
  ids: (target: Target) => MaybePromise<readonly string[] | undefined>,
): Resource {
  return {
    path,
    type: `${member}Collection`,
    role: 'ReadOnly',
    async read(target) {
      const Members = (await ids(target))?.map((id) => link(`${target.uri}/${id}`));
      return Members && { Name: name, 'Members@odata.count': Members.length, Members };
    },
  };
}

/** Milliseconds since the epoch as Redfish writes a time. */
export function dateTime(epochMs: number | bigint): string | undefined {
  const date = new Date(Number(epochMs));
  return Number.isNaN(date.getTime()) ? undefined : `${date.toISOString().slice(0, -5)}+00:00`;
}

export const keysOf = <Key extends string>(table: Partial<Record<Key, unknown>>): Key[] =>
  Object.keys(table) as Key[];

/** The key under which a table has this value. */
export const keyFor = <Key extends string, Value>(
  table: Record<Key, Value>,
  value: Value,
): Key | undefined => keysOf(table).find((key) => table[key] === value);
