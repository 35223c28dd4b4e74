import { BUILT_IN_INTERFACES, constant, type Owners, parentOf } from '@pilotlight/bus';
import { SortedSet } from './sorted-set.ts';

/** A service with a list of interfaces. Thousands of sensors share one, and so its encoding. */
export interface Offer {
  readonly service: string;
  /** Sorted, with the built-in ones. */
  readonly interfaces: readonly string[];
  /** The answer for a path that no other service has. */
  readonly alone: Owners;
}

/** What one service has at one path. */
export interface Holding {
  offer: Offer;
  /** How many of the path's children this service holds too. */
  children: number;
}

export class IndexNode {
  /** Nearly always one, for which a Map would be four times the size. */
  holdings: readonly Holding[] = [];
  #children: SortedSet<IndexNode> | undefined;

  constructor(
    readonly path: string,
    readonly parent: IndexNode | undefined,
  ) {}

  holdingOf(service: string): Holding | undefined {
    return this.holdings.find(({ offer }) => offer.service === service);
  }

  /** `/` sorts before all that a segment may hold, so a walk in this order is sorted by path. */
  get children(): readonly IndexNode[] {
    return this.#children?.list() ?? NO_CHILDREN;
  }

  adopt(child: IndexNode): void {
    this.#children ??= new SortedSet();
    this.#children.add(child);
  }

  disown(child: IndexNode): void {
    this.#children?.delete(child);
  }
}

const NO_CHILDREN: readonly IndexNode[] = [];

/** The interfaces of a path that only leads to others. */
const BARE: readonly string[] = [...BUILT_IN_INTERFACES].sort();

export const isBare = ({ interfaces }: Offer): boolean => interfaces.length === BARE.length;

interface ServiceRecord {
  nodes: Set<IndexNode>;
  /** By the interfaces as they were given, so that a list seen before is not sorted again. */
  offers: Map<string, Offer>;
}

/** Which service has which interfaces where. A service holds the ancestors of its objects too. */
export class ObjectIndex {
  readonly #nodes = new Map([['/', new IndexNode('/', undefined)]]);
  readonly #services = new Map<string, ServiceRecord>();

  /** `onHoldersChanged` is told each path that a service has begun or ceased to hold. */
  constructor(private readonly onHoldersChanged: (path: string) => void = () => undefined) {}

  nodeAt(path: string): IndexNode | undefined {
    return this.#nodes.get(path);
  }

  /** How many paths a service holds. */
  sizeOf(service: string): number {
    return this.#services.get(service)?.nodes.size ?? 0;
  }

  /** Makes these the service's only interfaces at the path. */
  set(service: string, path: string, interfaces: readonly string[]): void {
    const offer = this.#offer(service, interfaces);

    if (!isBare(offer)) {
      this.#hold(service, path).offer = offer;
      return;
    }

    const node = this.#nodes.get(path);
    const holding = node?.holdingOf(service);
    if (!node || !holding) return;
    holding.offer = offer;
    this.#releaseIfEmpty(service, node);
  }

  add(service: string, path: string, interfaces: readonly string[]): void {
    this.set(service, path, [...this.#interfacesOf(service, path), ...interfaces]);
  }

  remove(service: string, path: string, interfaces: readonly string[]): void {
    const kept = this.#interfacesOf(service, path).filter((name) => !interfaces.includes(name));
    this.set(service, path, kept);
  }

  removeService(service: string): void {
    for (const node of [...(this.#services.get(service)?.nodes ?? [])])
      this.set(service, node.path, []);
    this.#services.delete(service);
  }

  #interfacesOf(service: string, path: string): readonly string[] {
    return this.#nodes.get(path)?.holdingOf(service)?.offer.interfaces ?? [];
  }

  #recordOf(service: string): ServiceRecord {
    const record = this.#services.get(service) ?? { nodes: new Set(), offers: new Map() };
    this.#services.set(service, record);
    return record;
  }

  #offer(service: string, given: readonly string[]): Offer {
    const { offers } = this.#recordOf(service);
    const key = given.join();
    const known = offers.get(key);
    if (known) return known;

    const interfaces = [...new Set([...BARE, ...given])].sort();
    const offer = { service, interfaces, alone: constant({ [service]: interfaces }) };
    offers.set(key, offer);
    return offer;
  }

  #hold(service: string, path: string): Holding {
    const existing = this.#nodes.get(path)?.holdingOf(service);
    if (existing) return existing;

    if (path !== '/') this.#hold(service, parentOf(path)).children++;

    const node = this.#nodes.get(path) ?? new IndexNode(path, this.#nodes.get(parentOf(path)));
    if (node.holdings.length === 0) node.parent?.adopt(node);
    this.#nodes.set(path, node);

    const holding = { offer: this.#offer(service, []), children: 0 };
    node.holdings = node.holdings.concat(holding);
    this.#recordOf(service).nodes.add(node);
    this.onHoldersChanged(path);
    return holding;
  }

  #releaseIfEmpty(service: string, node: IndexNode): void {
    const holding = node.holdingOf(service);
    if (!holding || !isBare(holding.offer) || holding.children > 0) return;

    node.holdings = node.holdings.filter((other) => other !== holding);
    this.#services.get(service)?.nodes.delete(node);
    this.onHoldersChanged(node.path);

    const { parent } = node;
    if (!parent) return;
    if (node.holdings.length === 0) {
      parent.disown(node);
      this.#nodes.delete(node.path);
    }

    const parentHolding = parent.holdingOf(service);
    if (parentHolding) parentHolding.children--;
    this.#releaseIfEmpty(service, parent);
  }
}
