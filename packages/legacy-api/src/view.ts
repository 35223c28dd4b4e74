// Turns mapping tables into objects on the bus.

import {
  type ArgumentsOf,
  type Bus,
  type Caller,
  type Implementation,
  type Interface,
  implement,
  isAbsent,
  type MaybePromise,
  type MethodName,
  type Mirror,
  type PayloadOf,
  type ResultOf,
  type Served,
  type SignalName,
  type ValueOf,
  type Values,
  type WritableName,
} from '@pilotlight/bus';
import { Unavailable } from '@pilotlight/interfaces/errors';
import { messageOf } from '@pilotlight/service';

/** An old interface in today's terms. `source` is the path of the object that is being shown. */
export interface Mapping<I extends Interface> {
  values?(source: string): Values<I>;
  setters?: { [Name in WritableName<I>]: (value: ValueOf<I, Name>, source: string) => unknown };
  methods?: {
    [Name in MethodName<I>]: (
      args: ArgumentsOf<I, Name>,
      source: string,
    ) => undefined extends ResultOf<I, Name> ? unknown : MaybePromise<ResultOf<I, Name>>;
  };
}

type Handlers<Target> = Record<string, (input: unknown, target: Target) => unknown>;

interface Facet<Target = string> {
  declared: Interface;
  values?(source: string): object;
  setters?: Handlers<Target>;
  methods?: Handlers<Target>;
}

export function facet<I extends Interface>(declared: I, mapping: NoInfer<Mapping<I>>): Facet {
  return { declared, ...mapping } as Facet;
}

/** Moves a path from below one root to below another. */
export const rebase = (path: string, from: string, to: string): string =>
  to + path.slice(from.length);

/** Old objects of one kind. They share their handlers, so a thousand of them stay small. */
export class View {
  readonly #facets: Facet<Caller>[];
  readonly #shown = new Map<string, { path: string; served: Served<Interface>[] }>();
  readonly #sources = new Map<string, string>();

  constructor(
    private readonly bus: Bus,
    ...facets: Facet[]
  ) {
    this.#facets = facets.map(({ setters, methods, ...rest }) => ({
      ...rest,
      setters: this.#bind(setters),
      methods: this.#bind(methods),
    }));
  }

  /** Puts an object on the bus, or brings it up to date. */
  show(path: string, source = path): this {
    if (this.#shown.has(source)) {
      this.refresh(source);
    } else if (!this.#sources.has(path)) {
      const served = this.#facets.map(({ declared, values, setters, methods }) => {
        const implementation = { values: values?.(source), setters, methods };
        return implement(declared, implementation as Implementation<Interface>);
      });
      this.bus.add(path, ...served);
      this.#shown.set(source, { path, served });
      this.#sources.set(path, source);
    }
    return this;
  }

  /** Shows each object for as long as it has the `anchor` interface, if `pathOf` has a path for it. */
  follow(mirror: Mirror, anchor: Interface, pathOf: (source: string) => string | undefined): this {
    const check = (source: string): void => {
      const path = pathOf(source);
      if (path === undefined) return;
      if (mirror.get(source, anchor)) this.show(path, source);
      else this.#hide(source);
    };

    mirror.onChange(({ path }) => check(path));
    for (const source of mirror.paths(anchor)) check(source);
    return this;
  }

  /** Works the properties out again, and signals those that differ. */
  refresh(source: string): void {
    this.#shown.get(source)?.served.forEach((served, index) => {
      const values = this.#facets[index]?.values?.(source);
      if (values) served.update(values);
    });
  }

  emit<I extends Interface, Name extends SignalName<I>>(
    source: string,
    declared: I,
    name: Name,
    payload: PayloadOf<I, Name>,
  ): void {
    const served = this.#shown.get(source)?.served.find((one) => one.declared === declared);
    (served as Served<I> | undefined)?.emit(name, payload);
  }

  #hide(source: string): void {
    const shown = this.#shown.get(source);
    if (!shown) return;

    this.#shown.delete(source);
    this.#sources.delete(shown.path);
    this.bus.remove(shown.path);
  }

  #bind(handlers: Handlers<string> = {}): Handlers<Caller> {
    const bound: Handlers<Caller> = {};

    for (const [name, handler] of Object.entries(handlers)) {
      bound[name] = async (input, { path }) => {
        const source = this.#sources.get(path);
        if (source === undefined) throw Unavailable(`${path} has gone`);

        try {
          return await handler(input, source);
        } catch (error) {
          // The caller's own object is there, and must not be taken for missing.
          if (!isAbsent(error)) throw error;
          throw Unavailable(`The service behind ${path} is not there: ${messageOf(error)}`);
        } finally {
          // What is shown after a write is what the owner made of it, not what was asked.
          this.refresh(source);
        }
      };
    }
    return bound;
  }
}
