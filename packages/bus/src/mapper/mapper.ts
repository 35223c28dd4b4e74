import type { Bus } from '../bus.ts';
import { Client, type Route } from '../client.ts';
import { addressed } from '../connection.ts';
import { isAbsent, ResourceNotFound, StandardError, unlessAbsent } from '../errors.ts';
import type { Interface, Values } from '../interface.ts';
import type { Unsubscribe } from '../listeners.ts';
import { ObjectManager } from '../standard.ts';
import {
  MAPPER_PATH,
  MAPPER_SERVICE,
  ObjectMapper,
  ObjectMapperPrivate,
  type Owners,
  type Subtree,
} from './interface.ts';
import { Mirror } from './mirror.ts';

const MAX_CACHED_OWNERS = 4096;

/** An interface to filter by: its declaration or its name. */
export type InterfaceFilter = readonly (Interface | string)[];

/** One interface of one object, kept current. */
export interface Followed<I extends Interface> {
  /** Undefined while nobody serves the object. */
  readonly values: Readonly<Values<I>> | undefined;
  onChange(listener: (values: Readonly<Values<I>> | undefined) => unknown): Unsubscribe;
  /** See `Mirror.settled`. */
  settled(): Promise<void>;
  close(): void;
}

const namesOf = (filter: InterfaceFilter): string[] =>
  filter.map((entry) => (typeof entry === 'string' ? entry : entry.name));

/** Finds objects through the object mapper. */
export class Mapper {
  /** The mapper's own interface, for the queries that have no method here. */
  readonly raw: Client<typeof ObjectMapper>;

  /** "path interface" to the service that was last found to have it. */
  readonly #owners = new Map<string, string>();

  constructor(private readonly bus: Bus) {
    this.raw = bus.client(ObjectMapper, MAPPER_SERVICE, MAPPER_PATH);

    bus.names.onChange(({ name }) => {
      for (const [key, service] of this.#owners) if (service === name) this.#owners.delete(key);
    });
  }

  /** Throws ResourceNotFound if no service has the object. */
  getObject(path: string, filter: InterfaceFilter = []): Promise<Owners> {
    return this.raw.call('GetObject', { path, interfaces: namesOf(filter) });
  }

  has(path: string, filter: InterfaceFilter = []): Promise<boolean> {
    return orIfNotFound(this.getObject(path, filter).then(Boolean), false);
  }

  /** The objects below `root`; none if it does not exist. Depth 0 has no limit. */
  subtree(root: string, filter: InterfaceFilter = [], depth = 0): Promise<Subtree> {
    const query = { subtree: root, depth, interfaces: namesOf(filter) };
    return orIfNotFound(this.raw.call('GetSubTree', query), {});
  }

  subtreePaths(root: string, filter: InterfaceFilter = [], depth = 0): Promise<readonly string[]> {
    const query = { subtree: root, depth, interfaces: namesOf(filter) };
    return orIfNotFound(this.raw.call('GetSubTreePaths', query), []);
  }

  /** A client that finds its object's service when first used, and again when that changes. */
  client<I extends Interface>(declared: I, path: string): Client<I> {
    const key = `${path} ${declared.name}`;

    const call: Route['call'] = async (request) => {
      const cached = this.#owners.get(key);
      if (cached) {
        try {
          return await this.bus.call(addressed(request, cached, path));
        } catch (error) {
          // The object has left that service, so the call did nothing and may be made again.
          if (!isAbsent(error) || ResourceNotFound.is(error)) throw error;
          this.#owners.delete(key);
        }
      }

      const [service] = Object.keys(await this.getObject(path, [declared]));
      if (!service) throw ResourceNotFound(`No service has ${declared.name} at ${path}`);
      if (this.#owners.size >= MAX_CACHED_OWNERS) this.#owners.clear();
      this.#owners.set(key, service);
      return this.bus.call(addressed(request, service, path));
    };

    return new Client(declared, {
      call,
      on: (source, name, listener) =>
        this.bus.on(source, name, { path }, (payload, { sender }) =>
          this.bus.names.isService(sender) ? listener(payload) : undefined,
        ),
    });
  }

  /** Keeps a copy of these interfaces on `root` and everything below it. */
  mirror(root: string, interfaces: readonly Interface[]): Promise<Mirror> {
    return Mirror.open(this.bus, { root, interfaces, descendants: true }, async () => {
      const [below, own] = await Promise.all([
        this.subtree(root, interfaces),
        orIfNotFound(this.getObject(root, interfaces), {}),
      ]);
      return { [root]: own, ...below };
    });
  }

  /** Keeps a copy of one interface of one object. */
  async follow<I extends Interface>(declared: I, path: string): Promise<Followed<I>> {
    const scope = { root: path, interfaces: [declared], descendants: false };
    const mirror = await Mirror.open(this.bus, scope, async () => ({
      [path]: await this.getObject(path, [declared]),
    }));

    return {
      get values() {
        return mirror.get(path, declared);
      },
      onChange: (listener) => mirror.onChange(() => listener(mirror.get(path, declared))),
      settled: () => mirror.settled(),
      close: () => mirror.close(),
    };
  }

  /** Waits until the mapper itself knows the object, so a query that follows will find it. */
  waitFor(path: string, filter: InterfaceFilter = [], signal?: AbortSignal): Promise<Owners> {
    return this.until(() => unlessAbsent(this.getObject(path, filter)), signal);
  }

  /** Runs `check` now and whenever objects come or go, until it gives something. */
  async until<T>(check: () => Promise<T | undefined | false>, signal?: AbortSignal): Promise<T> {
    const { bus } = this;
    let wake = (): void => {};
    const changed = (): void => wake();

    signal?.addEventListener('abort', changed);
    const subscriptions = await Promise.all([
      () => signal?.removeEventListener('abort', changed),
      bus.names.onChange(changed),
      bus.onDisconnect(changed),
      bus.subscribe({ interface: ObjectManager.name }, changed),
      bus.on(ObjectMapperPrivate, 'IntrospectionComplete', {}, changed),
    ]);

    try {
      for (;;) {
        signal?.throwIfAborted();
        const nextChange = new Promise<void>((resolve) => {
          wake = resolve;
        });
        const result = await check().catch((error: unknown) => {
          if (!this.#mayPass(error)) throw error;
        });
        if (result) return result;
        await nextChange;
      }
    } finally {
      for (const unsubscribe of subscriptions) unsubscribe();
    }
  }

  /** Whether a query failed only because the mapper, or a bus we will return to, is restarting. */
  #mayPass(error: unknown): boolean {
    if (StandardError.Disconnected.is(error)) return this.bus.willReconnect;
    return StandardError.NoReply.is(error) || StandardError.ServiceUnknown.is(error);
  }
}

async function orIfNotFound<T>(query: Promise<T>, fallback: T): Promise<T> {
  try {
    return await query;
  } catch (error) {
    if (ResourceNotFound.is(error)) return fallback;
    throw error;
  }
}
