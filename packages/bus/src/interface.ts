// An interface is declared once, as data. Server and client types are inferred from it.

import {
  type Fields,
  fromVariant,
  type Infer,
  type InferFields,
  sequence,
  type Type,
} from './types.ts';
import type { Variant } from './variant.ts';

export type PropertyType = Type & { readonly writable?: true; readonly optional?: true };

/** A property that clients may set. */
export function writable<T extends Type>(type: T): T & { readonly writable: true } {
  return { ...type, writable: true };
}

/** A property that a server leaves out when it does not know the value. */
export function optional<T extends Type>(type: T): T & { readonly optional: true } {
  return { ...type, optional: true };
}

export interface MethodDeclaration {
  readonly in?: Fields;
  /** One type for one result; named fields for several. */
  readonly out?: Type | Fields;
}

export interface Members {
  readonly properties?: Readonly<Record<string, PropertyType>>;
  readonly methods?: Readonly<Record<string, MethodDeclaration>>;
  readonly signals?: Readonly<Record<string, Fields>>;
}

/** A message body: its named parts, for introspection, and their conversion to and from values. */
export interface Body extends Type {
  readonly fields: Fields;
}

export interface Interface<M extends Members = Members> {
  readonly name: string;
  /** The declaration as written, e.g. `Host.members.properties.CurrentHostState`. */
  readonly members: M;
  readonly properties: ReadonlyMap<string, PropertyType>;
  readonly methods: ReadonlyMap<string, { readonly in: Body; readonly out: Body }>;
  readonly signals: ReadonlyMap<string, Body>;
}

const namedBody = (fields: Fields = {}): Body => ({ ...sequence(fields), fields });

const isType = (out: Type | Fields): out is Type => typeof out.signature === 'string';

function resultBody(out: Type | Fields | undefined): Body {
  if (!out) return { signature: '', fields: {}, toWire: () => [], fromWire: () => undefined };
  if (!isType(out)) return namedBody(out);

  return {
    signature: out.signature,
    fields: { result: out },
    toWire: (value) => [out.toWire(value)],
    fromWire: (wire) => out.fromWire((wire as unknown[])[0]),
  };
}

export function defineInterface<const M extends Members>(name: string, members: M): Interface<M> {
  const { properties = {}, methods = {}, signals = {} }: Members = members;

  return {
    name,
    members,
    properties: new Map(Object.entries(properties)),
    methods: new Map(
      Object.entries(methods).map(([member, method]) => [
        member,
        { in: namedBody(method.in), out: resultBody(method.out) },
      ]),
    ),
    signals: new Map(Object.entries(signals).map(([member, args]) => [member, namedBody(args)])),
  };
}

type Section<I extends Interface, Key extends keyof Members> = I['members'] extends {
  readonly [K in Key]: infer Declared;
}
  ? Declared
  : Record<never, never>;

type Properties<I extends Interface> = Section<I, 'properties'>;

type Marked<I extends Interface, Mark> = {
  [Name in keyof Properties<I>]: Properties<I>[Name] extends Mark ? Name : never;
}[keyof Properties<I>];

type OptionalName<I extends Interface> = Marked<I, { optional: true }>;

export type PropertyName<I extends Interface> = keyof Properties<I> & string;
export type WritableName<I extends Interface> = Marked<I, { writable: true }> & PropertyName<I>;
export type ValueOf<I extends Interface, Name extends keyof Properties<I>> = Infer<
  Properties<I>[Name]
>;

/** All the properties of an interface, as plain values. */
export type Values<I extends Interface> = {
  [Name in Exclude<keyof Properties<I>, OptionalName<I>>]: ValueOf<I, Name>;
} & { [Name in OptionalName<I>]?: ValueOf<I, Name> };

export type MethodName<I extends Interface> = keyof Section<I, 'methods'> & string;

export type ArgumentsOf<I extends Interface, Name extends MethodName<I>> = Section<
  I,
  'methods'
>[Name] extends { readonly in: infer In }
  ? InferFields<In>
  : Record<never, never>;

export type ResultOf<I extends Interface, Name extends MethodName<I>> = Section<
  I,
  'methods'
>[Name] extends { readonly out: infer Out }
  ? Out extends Type<infer Value>
    ? Value
    : InferFields<Out>
  : undefined;

export type SignalName<I extends Interface> = keyof Section<I, 'signals'> & string;

export type PayloadOf<I extends Interface, Name extends SignalName<I>> = InferFields<
  Section<I, 'signals'>[Name]
>;

/**
 * Properties as they came off the wire, as plain values. Daemons of other vintages have other
 * properties and enum members; those are left out rather than spoiling the rest.
 */
export function decodeProperties<I extends Interface>(
  declared: I,
  variants: Readonly<Record<string, Variant>>,
): Partial<Values<I>> {
  const values: Record<string, unknown> = {};

  for (const [name, variant] of Object.entries(variants)) {
    const type = declared.properties.get(name);
    if (!type) continue;
    try {
      values[name] = fromVariant(type, variant);
    } catch {
      values[name] = undefined;
    }
  }
  return values as Partial<Values<I>>;
}
