import {
  type Bus,
  BusError,
  getManagedObjects,
  Introspectable,
  type IntrospectedInterface,
  isObjectPath,
  isWithin,
  MAX_SINGLE_READS,
  type ManagedObjects,
  type Mapper,
  managedObjectsIn,
  type Owners,
  Properties,
  parseIntrospection,
  ResourceNotFound,
  StandardError,
  type Subtree,
  unlessAbsent,
} from '@pilotlight/bus';
import { LEGACY_PATH, legacyCaughtUp } from '@pilotlight/interfaces/legacy';
import { HttpError } from '../http/errors.ts';
import type { PropertyMap, Snapshot } from './dialect.ts';
import { isListable, isReachable, isVisibleInterface, withoutSecrets } from './policy.ts';

/** Objects read at a time. The system bus allows a connection 128 unanswered calls. */
const PARALLEL_READS = 8;

/** By service. */
type Prefetched = ReadonlyMap<string, ManagedObjects | undefined>;

/** One interface of an object, and the service that has it. */
export interface Facet extends IntrospectedInterface {
  service: string;
}

/** In the words that scripts for OpenBMC look for. */
export const notFound = (path: string): HttpError =>
  new HttpError(404, `org.freedesktop.DBus.Error.FileNotFound: path or object not found: ${path}`);

async function orNotFound<T>(path: string, query: Promise<T>): Promise<T> {
  try {
    return await query;
  } catch (error) {
    throw ResourceNotFound.is(error) ? notFound(path) : error;
  }
}

/** The part of the bus that REST may see. An object with several owners is shown as one. */
export class Objects {
  constructor(
    private readonly bus: Bus,
    private readonly mapper: Mapper,
  ) {}

  async owners(path: string): Promise<Owners> {
    if (!isObjectPath(path) || !isReachable(path)) throw notFound(path);
    await this.#catchUp(path);
    return orNotFound(path, this.mapper.getObject(path));
  }

  /** Depth 0 has no limit. */
  async below(root: string, depth: number): Promise<Subtree> {
    if (!isObjectPath(root) || !isListable(root)) throw notFound(root);
    await this.#catchUp(root);

    const query = this.mapper.raw.call('GetSubTree', { subtree: root, depth, interfaces: [] });
    const found = Object.entries(await orNotFound(root, query));
    return Object.fromEntries(found.filter(([path]) => isListable(path)));
  }

  async read(path: string, owners: Owners, prefetched?: Prefetched): Promise<Snapshot> {
    const snapshot: Record<string, PropertyMap> = {};

    const reads = Object.entries(owners).flatMap(([service, interfaces]) => {
      const known = prefetched?.get(service)?.(path);

      return interfaces.filter(isVisibleInterface).map(async (interfaceName) => {
        const properties =
          known?.[interfaceName] ??
          (await unlessAbsent(
            this.bus.client(Properties, service, path).call('GetAll', { interfaceName }),
          ));
        return { interfaceName, properties };
      });
    });
    for (const { interfaceName, properties } of await Promise.all(reads)) {
      if (!properties) continue;

      const [others, own] = [snapshot[interfaceName], withoutSecrets(properties)];
      snapshot[interfaceName] = others ? { ...others, ...own } : own;
    }
    return snapshot;
  }

  /** What `show` makes of each. Mere branches, and objects that have gone, are left out. */
  async readAll<T>(
    root: string,
    subtree: Subtree,
    show: (object: Snapshot) => T,
  ): Promise<Record<string, T>> {
    const waiting = Object.entries(subtree).filter(([path]) => isReachable(path));
    const prefetched = await this.#prefetch(
      root,
      waiting.map(([, owners]) => owners),
    );
    const shown: Record<string, T> = {};

    const work = async (): Promise<void> => {
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        const snapshot = await this.read(...next, prefetched);
        if (Object.keys(snapshot).length > 0) shown[next[0]] = show(snapshot);
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_READS }, work));
    return shown;
  }

  async facets(path: string, owners: Owners): Promise<Facet[]> {
    const byService = Object.keys(owners).map(async (service) => {
      const client = this.bus.client(Introspectable, service, path);
      const { interfaces } = parseIntrospection(
        (await unlessAbsent(client.call('Introspect'))) ?? '',
      );
      return interfaces.map((facet) => ({ ...facet, service }));
    });
    return (await Promise.all(byService)).flat().filter(({ name }) => isVisibleInterface(name));
  }

  async #prefetch(root: string, objects: readonly Owners[]): Promise<Prefetched> {
    const counts = new Map<string, number>();
    for (const service of objects.flatMap(Object.keys)) {
      counts.set(service, (counts.get(service) ?? 0) + 1);
    }

    const reads = [...counts]
      .filter(([, count]) => count > MAX_SINGLE_READS)
      .map(async ([service]) => {
        const managed = (await this.#managed(service, root)) ?? (await this.#managed(service, '/'));
        return [service, managed] as const;
      });
    return new Map(await Promise.all(reads));
  }

  /** Undefined if there is no object manager there, or it has too much for one message. */
  async #managed(service: string, path: string): Promise<ManagedObjects | undefined> {
    try {
      return managedObjectsIn(await this.bus.call(getManagedObjects(service, path)));
    } catch (error) {
      if (error instanceof BusError && !StandardError.Timeout.is(error)) return undefined;
      throw error;
    }
  }

  async #catchUp(path: string): Promise<void> {
    if (isWithin(path, LEGACY_PATH) || isWithin(LEGACY_PATH, path)) await legacyCaughtUp(this.bus);
  }
}

/** Those with exactly this name or, if there are none, with it in another letter case. */
export function named<T>(items: readonly T[], name: string, nameOf: (item: T) => string): T[] {
  const exact = items.filter((item) => nameOf(item) === name);
  if (exact.length > 0) return exact;
  return items.filter((item) => nameOf(item).toLowerCase() === name.toLowerCase());
}

export const noSuchProperty = (name: string): HttpError =>
  new HttpError(404, `The specified property cannot be found: '${name}'`);
