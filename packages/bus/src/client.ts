import type { RawCall } from './connection.ts';
import { StandardError } from './errors.ts';
import {
  type ArgumentsOf,
  decodeProperties,
  type Interface,
  type MethodName,
  type PayloadOf,
  type PropertyName,
  type ResultOf,
  type SignalName,
  type ValueOf,
  type Values,
  type WritableName,
} from './interface.ts';
import type { Unsubscribe } from './listeners.ts';
import { Properties } from './standard.ts';
import { fromVariant, type Type, toVariant } from './types.ts';
import type { Variant } from './variant.ts';
import type { Message } from './wire/message.ts';

export interface CallOptions {
  timeoutMs?: number;
}

/** How a client reaches its object: at a fixed service, or wherever the mapper says it is. */
export interface Route {
  call(call: Omit<RawCall, 'destination' | 'path'>): Promise<Message>;
  on<I extends Interface, Name extends SignalName<I>>(
    declared: I,
    name: Name,
    listener: (payload: PayloadOf<I, Name>) => unknown,
  ): Promise<Unsubscribe>;
}

type CallArguments<Args> = [keyof Args] extends [never]
  ? [args?: Args, options?: CallOptions]
  : [args: Args, options?: CallOptions];

/** The member of a declaration. Its absence is a caller's way round the types. */
export function declaredMember<T>(members: ReadonlyMap<string, T>, name: string): T {
  const member = members.get(name);
  if (!member) throw new Error(`${name} is not declared`);
  return member;
}

/** One interface of one remote object. Making a client sends nothing. */
export class Client<I extends Interface> {
  constructor(
    private readonly declared: I,
    private readonly route: Route,
  ) {}

  call<Name extends MethodName<I>>(
    name: Name,
    ...[args, options]: CallArguments<ArgumentsOf<I, Name>>
  ): Promise<ResultOf<I, Name>> {
    return this.#invoke(this.declared, name, args, options) as Promise<ResultOf<I, Name>>;
  }

  async get<Name extends PropertyName<I>>(
    name: Name,
    options?: CallOptions,
  ): Promise<ValueOf<I, Name>> {
    const args = { interfaceName: this.declared.name, propertyName: name };
    const variant = (await this.#invoke(Properties, 'Get', args, options)) as Variant;
    return fromVariant(this.#typeOf(name), variant) as ValueOf<I, Name>;
  }

  async getAll(options?: CallOptions): Promise<Values<I>> {
    const args = { interfaceName: this.declared.name };
    const variants = await this.#invoke(Properties, 'GetAll', args, options);
    return decodeProperties(this.declared, variants as Record<string, Variant>) as Values<I>;
  }

  async set<Name extends WritableName<I>>(
    name: Name,
    value: ValueOf<I, Name>,
    options?: CallOptions,
  ): Promise<void> {
    const variant = toVariant(this.#typeOf(name), value);
    const args = { interfaceName: this.declared.name, propertyName: name, value: variant };
    await this.#invoke(Properties, 'Set', args, options);
  }

  on<Name extends SignalName<I>>(
    name: Name,
    listener: (payload: PayloadOf<I, Name>) => unknown,
  ): Promise<Unsubscribe> {
    return this.route.on(this.declared, name, listener);
  }

  /** Tells of changes only. To know the values at all times, use `Mapper.follow`. */
  onChange(listener: (changed: Partial<Values<I>>) => unknown): Promise<Unsubscribe> {
    return this.route.on(Properties, 'PropertiesChanged', ({ interfaceName, changed }) => {
      if (interfaceName !== this.declared.name) return;
      return listener(decodeProperties(this.declared, changed));
    });
  }

  #typeOf(name: string): Type {
    return declaredMember(this.declared.properties, name);
  }

  async #invoke(
    declared: Interface,
    member: string,
    args: unknown,
    options?: CallOptions,
  ): Promise<unknown> {
    const method = declaredMember(declared.methods, member);
    const reply = await this.route.call({
      interface: declared.name,
      member,
      signature: method.in.signature,
      body: method.in.toWire(args) as unknown[],
      timeoutMs: options?.timeoutMs,
    });

    if (reply.signature !== method.out.signature) {
      const text = `${member} returned "${reply.signature}", not "${method.out.signature}"`;
      throw StandardError.InvalidSignature(text);
    }
    return method.out.fromWire(reply.body);
  }
}
