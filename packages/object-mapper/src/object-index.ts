import { BUILT_IN_INTERFACES, parentOf } from '@pilotlight/bus';

/** What one service has at one path. */
export interface Holding {
  /** Sorted, with the built-in ones. Equal lists of a service are one array, to save memory. */
  interfaces: readonly string[];
  /** How many of the path's children this service holds too. */
  children: number;
}

export class IndexNode {
  readonly holders = new Map<string, Holding>();
  #children: Set<IndexNode> | undefined;
  #sorted: IndexNode[] | undefined;

  constructor(
    readonly path: string,
    readonly parent: IndexNode | undefined,
  ) {}

  /** `/` sorts before all that a segment may hold, so a walk in this order is sorted by path. */
  get children(): readonly IndexNode[] {
    if (!this.#children) return NO_CHILDREN;
    this.#sorted ??= [...this.#children].sort((a, b) => (a.path < b.path ? -1 : 1));
    return this.#sorted;
  }

  adopt(child: IndexNode): void {
    this.#children ??= new Set();
    this.#children.add(child);
    this.#sorted = undefined;
  }

  disown(child: IndexNode): void {
    this.#children?.delete(child);
    this.#sorted = undefined;
  }
}

const NO_CHILDREN: readonly IndexNode[] = [];

/** The interfaces of a path that only leads to others. */
export const BARE: readonly string[] = [...BUILT_IN_INTERFACES].sort();

interface ServiceRecord {
  nodes: Set<IndexNode>;
  lists: Map<string, readonly string[]>;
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
    const sorted = [...new Set([...BARE, ...interfaces])].sort();

    if (sorted.length > BARE.length) {
      this.#hold(service, path).interfaces = this.#shared(service, sorted);
      return;
    }

    const node = this.#nodes.get(path);
    const holding = node?.holders.get(service);
    if (!node || !holding) return;
    holding.interfaces = BARE;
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
    return this.#nodes.get(path)?.holders.get(service)?.interfaces ?? [];
  }

  #recordOf(service: string): ServiceRecord {
    const record = this.#services.get(service) ?? { nodes: new Set(), lists: new Map() };
    this.#services.set(service, record);
    return record;
  }

  #shared(service: string, interfaces: readonly string[]): readonly string[] {
    const { lists } = this.#recordOf(service);
    const key = interfaces.join();
    if (!lists.has(key)) lists.set(key, interfaces);
    return lists.get(key) ?? interfaces;
  }

  #hold(service: string, path: string): Holding {
    const existing = this.#nodes.get(path)?.holders.get(service);
    if (existing) return existing;

    if (path !== '/') this.#hold(service, parentOf(path)).children++;

    const node = this.#nodes.get(path) ?? new IndexNode(path, this.#nodes.get(parentOf(path)));
    if (node.holders.size === 0) node.parent?.adopt(node);
    this.#nodes.set(path, node);

    const holding = { interfaces: BARE, children: 0 };
    node.holders.set(service, holding);
    this.#recordOf(service).nodes.add(node);
    this.onHoldersChanged(path);
    return holding;
  }

  #releaseIfEmpty(service: string, node: IndexNode): void {
    const holding = node.holders.get(service);
    if (holding?.interfaces !== BARE || holding.children > 0) return;

    node.holders.delete(service);
    this.#services.get(service)?.nodes.delete(node);
    this.onHoldersChanged(node.path);

    const { parent } = node;
    if (!parent) return;
    if (node.holders.size === 0) {
      parent.disown(node);
      this.#nodes.delete(node.path);
    }

    const parentHolding = parent.holders.get(service);
    if (parentHolding) parentHolding.children--;
    this.#releaseIfEmpty(service, parent);
  }
}
