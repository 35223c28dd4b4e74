import { isDeepStrictEqual } from 'node:util';
import { StandardError } from '../errors.ts';
import type {
  ArgumentsOf,
  Interface,
  MethodName,
  PayloadOf,
  PropertyName,
  PropertyType,
  ResultOf,
  SignalName,
  ValueOf,
  Values,
  WritableName,
} from '../interface.ts';
import { Properties } from '../standard.ts';
import { fromVariant, toVariant } from '../types.ts';
import type { Variant } from '../variant.ts';
import { encodeValues } from '../wire/encoder.ts';
import { Writer } from '../wire/writer.ts';

export type MaybePromise<T> = T | Promise<T>;

/** Who made a call, and on which object. */
export interface Caller {
  /** The caller's unique name. */
  readonly sender: string;
  readonly path: string;
  /** The well-known names that the caller owns. */
  names(): string[];
  credentials(): Promise<{ uid: number | undefined; pid: number | undefined }>;
}

/** A value to keep, or a function that is asked at every read. */
type Sources<V> = { [Name in keyof V]: V[Name] | (() => MaybePromise<V[Name]>) };

type Handlers<I extends Interface> = {
  [Name in MethodName<I>]: (
    args: ArgumentsOf<I, Name>,
    caller: Caller,
  ) => undefined extends ResultOf<I, Name> ? unknown : MaybePromise<ResultOf<I, Name>>;
};

type Setters<I extends Interface> = {
  [Name in WritableName<I>]?: (value: ValueOf<I, Name>, caller: Caller) => unknown;
};

export type Implementation<I extends Interface> = {
  /**
   * A writable property is read-only unless it has a setter. The setter refuses by throwing.
   * Once it has finished, the requested value is stored and signalled, unless `update` has given
   * the property a value meanwhile. Writes to one property run one at a time.
   */
  setters?: Setters<I>;
} & ([PropertyName<I>] extends [never] ? unknown : { values: Sources<Values<I>> }) &
  ([MethodName<I>] extends [never] ? unknown : { methods: Handlers<I> });

type Handler = (input: unknown, caller: Caller) => unknown;

interface UntypedImplementation {
  values?: Record<string, unknown>;
  setters?: Record<string, Handler | undefined>;
  methods?: Record<string, Handler>;
}

export type SignalSink = (declared: Interface, member: string, payload: unknown) => void;

/** Applies `next` at once if it can, so that replies and signals keep the order of their causes. */
export function whenReady<A, B>(value: MaybePromise<A>, next: (value: A) => B): MaybePromise<B> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Settles a record in place. A value that turns out to be undefined is left out. */
export function gather<T>(
  record: Record<string, MaybePromise<T | undefined>>,
): MaybePromise<Record<string, T>> {
  const waits: Promise<void>[] = [];

  for (const name in record) {
    const value = record[name];
    if (!(value instanceof Promise)) continue;

    waits.push(
      value.then((ready) => {
        if (ready === undefined) delete record[name];
        else record[name] = ready;
      }),
    );
  }

  const settled = record as Record<string, T>;
  return waits.length > 0 ? Promise.all(waits).then(() => settled) : settled;
}

const variantOf = (type: PropertyType, value: unknown): Variant | undefined =>
  value === undefined ? undefined : toVariant(type, value);

/** One interface of one object, as the dispatcher sees it: everything in wire terms. */
export class ServedInterface {
  /** Set while the interface is on a bus. */
  sink: SignalSink | undefined;

  protected readonly sources: Record<string, unknown>;
  readonly #setters: Record<string, Handler | undefined>;
  readonly #methods: Record<string, Handler>;
  readonly #writes = new Map<string, { queue: Promise<unknown>; overtaken: boolean }>();

  constructor(
    readonly declared: Interface,
    { values = {}, setters = {}, methods = {} }: UntypedImplementation,
  ) {
    this.sources = { ...values };
    this.#setters = setters;
    this.#methods = methods;
  }

  has(name: string): boolean {
    return this.declared.properties.has(name) && this.sources[name] !== undefined;
  }

  isWritable(name: string): boolean {
    return this.declared.properties.has(name) && this.#setters[name] !== undefined;
  }

  read(name: string): MaybePromise<Variant> {
    return whenReady(this.#read(name, this.#typeOf(name)), (variant) => {
      if (!variant) throw this.#unknownProperty(name);
      return variant;
    });
  }

  readAll(): MaybePromise<Record<string, Variant>> {
    const variants: Record<string, MaybePromise<Variant | undefined>> = {};

    this.declared.properties.forEach((type, name) => {
      const variant = this.#read(name, type);
      if (variant) variants[name] = variant;
    });
    return gather(variants);
  }

  write(name: string, variant: Variant, caller: Caller): Promise<unknown> {
    const type = this.#typeOf(name);
    const setter = this.#setters[name];
    if (!setter) throw StandardError.PropertyReadOnly(`${name} is read-only`);
    const value = fromVariant(type, variant);

    const writes = this.#writes.get(name) ?? { queue: Promise.resolve(), overtaken: false };
    this.#writes.set(name, writes);

    const apply = async (): Promise<void> => {
      writes.overtaken = false;
      await setter(value, caller);
      if (!writes.overtaken) this.store({ [name]: value });
    };
    writes.queue = writes.queue.then(apply, apply);
    return writes.queue;
  }

  invoke(member: string, args: unknown, caller: Caller): unknown {
    const handler = this.#methods[member];
    if (!handler) throw StandardError.NotSupported(`${member} is not supported`);
    return handler(args, caller);
  }

  protected store(values: Record<string, unknown>): void {
    const changed: Record<string, Variant> = {};
    const invalidated: string[] = [];
    const differing = Object.entries(values).filter(
      ([name, value]) => !isDeepStrictEqual(this.sources[name], value),
    );

    for (const [name, value] of differing) {
      const type = this.#typeOf(name);
      if (value !== undefined) changed[name] = toVariant(type, value);
      else if (type.optional) invalidated.push(name);
      else throw StandardError.InvalidArgs(`${name} needs a value`);
    }
    // A value that cannot be sent must not be kept: it would fail every later read.
    if (differing.length > 0) encodeValues(new Writer(), 'a{sv}', [changed]);

    for (const name of Object.keys(values)) {
      const writes = this.#writes.get(name);
      if (writes) writes.overtaken = true;
    }
    if (differing.length === 0) return;

    for (const [name, value] of differing) {
      if (typeof this.sources[name] !== 'function') this.sources[name] = value;
    }
    const interfaceName = this.declared.name;
    this.sink?.(Properties, 'PropertiesChanged', { interfaceName, changed, invalidated });
  }

  #read(name: string, type: PropertyType): MaybePromise<Variant | undefined> {
    const source = this.sources[name];
    const value: unknown = typeof source === 'function' ? source() : source;
    if (value instanceof Promise) return value.then((ready) => variantOf(type, ready));
    return variantOf(type, value);
  }

  #typeOf(name: string): PropertyType {
    const type = this.declared.properties.get(name);
    if (!type) throw this.#unknownProperty(name);
    return type;
  }

  #unknownProperty(name: string): Error {
    return StandardError.UnknownProperty(`${this.declared.name} has no property ${name}`);
  }
}

/** One interface of one object, as its service sees it. */
export class Served<I extends Interface> extends ServedInterface {
  /** The current value of a property. One that is read asynchronously has none to give. */
  get<Name extends PropertyName<I> & keyof Values<I>>(name: Name): Values<I>[Name] {
    const source = this.sources[name];
    return (typeof source === 'function' ? source() : source) as Values<I>[Name];
  }

  /**
   * Stores new values and sends one PropertiesChanged for those that differ. A property that is
   * read through a function stays so; its new value is only signalled.
   */
  update(values: Partial<Values<I>>): void {
    this.store(values);
  }

  emit<Name extends SignalName<I>>(name: Name, payload: PayloadOf<I, Name>): void {
    this.sink?.(this.declared, name, payload);
  }
}

/** Gives an interface its values and behaviour. `Bus.add` then puts it on an object. */
export function implement<I extends Interface>(
  declared: I,
  implementation: NoInfer<Implementation<I>>,
): Served<I> {
  return new Served(declared, implementation as UntypedImplementation);
}
