import type { Bus } from '../bus.ts';
import { BusError, StandardError } from '../errors.ts';
import { decodeProperties, type Interface, type Values } from '../interface.ts';
import { Listeners, type Unsubscribe } from '../listeners.ts';
import {
  getManagedObjects,
  type InterfaceMap,
  MAX_SINGLE_READS,
  managedObjectsIn,
} from '../managed-objects.ts';
import { ObjectManager, Properties } from '../standard.ts';
import type { Variant } from '../variant.ts';
import { MAPPER_SERVICE, ObjectMapperPrivate, type Subtree } from './interface.ts';

/** Reads in flight to one service; a bus limits the replies that a connection may wait for. */
const READS_PER_SERVICE = 8;

/** How long `settled` waits for a service that does not answer. */
const SETTLE_LIMIT_MS = 3000;

export interface MirrorScope {
  root: string;
  interfaces: readonly Interface[];
  descendants: boolean;
}

export interface MirrorChange {
  kind: 'added' | 'changed' | 'removed';
  path: string;
  interface: Interface;
  /** The properties that came or changed. */
  properties: string[];
}

type PropertyValues = Readonly<Record<string, unknown>>;

/** Path, then the unique name of each service that has the interface there, to its values. */
type Holdings = Map<string, Map<string, PropertyValues>>;

interface Wanted {
  path: string;
  declared: Interface;
}

/**
 * A copy of other services' properties that signals keep current. Services, the mapper and the
 * bus may start late or restart: their objects leave the copy and come back.
 */
export class Mirror {
  readonly #copies: Map<string, { declared: Interface; holdings: Holdings }>;
  readonly #changes: Listeners<MirrorChange>;
  readonly #work = new Set<Promise<void>>();
  readonly #reading = new Set<string>();
  #subscriptions: Unsubscribe[] = [];
  #discovery: 'idle' | 'running' | 'outdated' = 'idle';
  /** A service has appeared since the mapper was last asked. */
  #isBehind = false;
  #closed = false;

  static async open(bus: Bus, scope: MirrorScope, query: () => Promise<Subtree>): Promise<Mirror> {
    const mirror = new Mirror(bus, scope, query);
    await mirror.#subscribe();
    mirror.#refresh();
    await mirror.settled();
    return mirror;
  }

  private constructor(
    private readonly bus: Bus,
    private readonly scope: MirrorScope,
    private readonly query: () => Promise<Subtree>,
  ) {
    this.#changes = new Listeners(bus.report);
    this.#copies = new Map(
      scope.interfaces.map((declared) => [declared.name, { declared, holdings: new Map() }]),
    );
  }

  /** A change replaces the returned object rather than altering it. */
  get<I extends Interface>(path: string, declared: I): Readonly<Values<I>> | undefined {
    const holders = this.#copies.get(declared.name)?.holdings.get(path);
    return holders?.values().next().value as Values<I> | undefined;
  }

  /** The paths that have an interface, sorted. */
  paths(declared: Interface): string[] {
    return [...(this.#copies.get(declared.name)?.holdings.keys() ?? [])].sort();
  }

  entries<I extends Interface>(declared: I): [path: string, values: Readonly<Values<I>>][] {
    return this.paths(declared).map((path) => [path, this.get(path, declared) as Values<I>]);
  }

  /** Tells of changes from now on. What is there already is in `entries`. */
  onChange(listener: (change: MirrorChange) => unknown): Unsubscribe {
    return this.#changes.add(listener);
  }

  /** Waits for the objects of services that have just appeared. Free when there are none. */
  async settled(): Promise<void> {
    // The mapper answers once it has scanned the newcomer.
    if (this.#isBehind) this.#refresh();
    if (this.#work.size === 0) return;

    let timer: NodeJS.Timeout | undefined;
    const gaveUp = new Promise<boolean>((resolve) => {
      timer = setTimeout(resolve, SETTLE_LIMIT_MS, true);
    });
    while (this.#work.size > 0) {
      if (await Promise.race([gaveUp, Promise.all(this.#work).then(() => false)])) break;
    }
    clearTimeout(timer);
  }

  close(): void {
    this.#closed = true;
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  async #subscribe(): Promise<void> {
    const { bus } = this;
    const { root, descendants } = this.scope;
    const inScope = (path: string): boolean => descendants || path === root;
    const announcements = { arg0Namespace: root };

    this.#subscriptions = await Promise.all([
      bus.on(
        ObjectManager,
        'InterfacesAdded',
        announcements,
        ({ path, interfaces }, { sender }) => {
          if (inScope(path) && bus.names.isService(sender)) this.#put(sender, path, interfaces);
        },
      ),
      bus.on(
        ObjectManager,
        'InterfacesRemoved',
        announcements,
        ({ path, interfaces }, { sender }) =>
          this.#emit(interfaces.flatMap((name) => this.#take(sender, path, name))),
      ),
      ...this.scope.interfaces.map(({ name }) =>
        bus.on(
          Properties,
          'PropertiesChanged',
          { ...(descendants ? { pathNamespace: root } : { path: root }), arg0: name },
          ({ changed, invalidated }, { sender, path }) =>
            this.#change(sender, path, name, changed, invalidated),
        ),
      ),
      bus.on(ObjectMapperPrivate, 'IntrospectionComplete', {}, () => this.#refresh()),
      bus.names.onChange(({ name, oldOwner, newOwner }) => {
        if (newOwner) this.#isBehind = true;
        if (oldOwner && !bus.names.isService(oldOwner)) this.#forget(oldOwner);
        // After the bus has restarted, the mapper may have finished before we were back.
        if (name === MAPPER_SERVICE && !oldOwner) this.#refresh();
      }),
    ]);
  }

  #put(owner: string, path: string, interfaces: InterfaceMap): void {
    const changes: MirrorChange[] = [];

    for (const [name, variants] of Object.entries(interfaces)) {
      const copy = this.#copies.get(name);
      if (!copy) continue;

      const values = decodeProperties(copy.declared, variants);
      const holders = copy.holdings.get(path) ?? new Map();
      const kind = holders.size === 0 ? 'added' : 'changed';
      copy.holdings.set(path, holders.set(owner, values));
      changes.push({ kind, path, interface: copy.declared, properties: Object.keys(values) });
    }
    this.#emit(changes);
  }

  #change(
    owner: string,
    path: string,
    name: string,
    changed: Record<string, Variant>,
    invalidated: readonly string[],
  ): void {
    const copy = this.#copies.get(name);
    const holders = copy?.holdings.get(path);
    const previous = holders?.get(owner);
    if (!copy || !holders || !previous) return;

    const { declared } = copy;
    if (invalidated.length > 0) this.#track(this.#read(owner, { path, declared }));

    const values = decodeProperties(declared, changed);
    holders.set(owner, { ...previous, ...values });
    this.#emit([{ kind: 'changed', path, interface: declared, properties: Object.keys(values) }]);
  }

  #take(owner: string, path: string, name: string): MirrorChange[] {
    const copy = this.#copies.get(name);
    const holders = copy?.holdings.get(path);
    if (!copy || !holders?.delete(owner)) return [];

    if (holders.size === 0) copy.holdings.delete(path);
    const properties = Object.keys(this.get(path, copy.declared) ?? {});
    const kind = holders.size === 0 ? 'removed' : 'changed';
    return [{ kind, path, interface: copy.declared, properties }];
  }

  #forget(owner: string): void {
    this.#emit(
      [...this.#copies].flatMap(([name, { holdings }]) =>
        [...holdings.keys()].flatMap((path) => this.#take(owner, path, name)),
      ),
    );
  }

  #emit(changes: MirrorChange[]): void {
    if (!this.#closed) for (const change of changes) this.#changes.emit(change);
  }

  #track(work: Promise<unknown>): void {
    const tracked = work.then(() => undefined, this.bus.report);
    this.#work.add(tracked);
    void tracked.then(() => this.#work.delete(tracked));
  }

  /** Asks the mapper what there is. A burst of requests costs one query more, not one each. */
  #refresh(): void {
    const wasIdle = this.#discovery === 'idle';
    this.#isBehind = false;
    this.#discovery = 'outdated';
    if (wasIdle) this.#track(this.#discover());
  }

  async #discover(): Promise<void> {
    while (this.#discovery === 'outdated' && !this.#closed) {
      this.#discovery = 'running';
      const found = await this.query().catch((error: unknown): Subtree => {
        // A mapper that is not there yet says IntrospectionComplete when it is; a slow one has.
        if (StandardError.Timeout.is(error)) this.#discovery = 'outdated';
        return {};
      });

      for (const [owner, wanted] of this.#missing(found)) this.#track(this.#fetch(owner, wanted));
    }
    this.#discovery = 'idle';
  }

  /** What each service has that is neither in the copy nor being read. */
  #missing(found: Subtree): Map<string, Wanted[]> {
    const missing = new Map<string, Wanted[]>();

    for (const [path, owners] of Object.entries(found)) {
      for (const [service, names] of Object.entries(owners)) {
        const owner = this.bus.names.ownerOf(service) ?? service;

        for (const name of names) {
          const copy = this.#copies.get(name);
          const key = `${owner} ${path} ${name}`;
          if (!copy || copy.holdings.get(path)?.has(owner) || this.#reading.has(key)) continue;

          this.#reading.add(key);
          const wanted = missing.get(owner) ?? [];
          wanted.push({ path, declared: copy.declared });
          missing.set(owner, wanted);
        }
      }
    }
    return missing;
  }

  async #fetch(owner: string, wanted: Wanted[]): Promise<void> {
    const left = wanted.length > MAX_SINGLE_READS ? await this.#readManaged(owner, wanted) : wanted;
    const lanes = Math.min(READS_PER_SERVICE, left.length);
    await Promise.all(Array.from({ length: lanes }, () => this.#readAll(owner, left)));
  }

  /** Returns what is still to be read: all of it, if the service has no manager at the root. */
  #readManaged(owner: string, wanted: Wanted[]): Promise<Wanted[]> {
    return new Promise((resolve) => {
      this.bus.callInOrder(getManagedObjects(owner, this.scope.root), (reply) => {
        const managed = managedObjectsIn(reply);
        if (!managed || reply instanceof BusError) return resolve(wanted);

        const byPath = new Map<string, Wanted[]>();
        for (const one of wanted) byPath.set(one.path, [...(byPath.get(one.path) ?? []), one]);

        // First, so that a value of the wrong type cannot leave the caller waiting.
        const left: Wanted[] = [];
        resolve(left);

        for (const [path, ofPath] of byPath) {
          const all = managed(path);
          const interfaces: InterfaceMap = {};

          for (const one of ofPath) {
            const { name } = one.declared;
            const variants = all?.[name];
            if (variants) {
              interfaces[name] = variants;
              this.#reading.delete(`${owner} ${path} ${name}`);
            } else left.push(one);
          }
          this.#put(reply.sender, path, interfaces);
        }
      });
    });
  }

  /** One of several lanes that work through the same list. */
  async #readAll(owner: string, wanted: Wanted[]): Promise<void> {
    for (let next = wanted.shift(); next && !this.#closed; next = wanted.shift()) {
      const error = await this.#read(owner, next);
      // A service that is only slow is asked again, for as long as it stays on the bus.
      if (StandardError.Timeout.is(error)) wanted.push(next);
      else this.#reading.delete(`${owner} ${next.path} ${next.declared.name}`);
    }
  }

  #read(owner: string, { path, declared: { name } }: Wanted): Promise<BusError | undefined> {
    const call = { interface: Properties.name, member: 'GetAll', signature: 's', body: [name] };

    return new Promise((resolve) => {
      this.bus.callInOrder({ ...call, destination: owner, path }, (reply) => {
        resolve(reply instanceof BusError ? reply : undefined);
        if (reply instanceof BusError || reply.signature !== 'a{sv}') return;
        this.#put(reply.sender, path, { [name]: reply.body[0] as Record<string, Variant> });
      });
    });
  }
}
