import { childOf, isObjectPath } from '@pilotlight/bus';
import type { Link } from '@pilotlight/interfaces/association';

/** One link that one service has declared on one object. */
interface Declared extends Link {
  source: string;
  isActive: boolean;
}

/** A service may declare links under today's interface and under the old one. */
export interface Declaration {
  service: string;
  path: string;
  interfaceName: string;
}

export interface AssociationPorts {
  exists(path: string): boolean;
  /** The endpoints of this association object have changed; perhaps to or from none. */
  onChange(associationPath: string): void;
}

/** The association objects that follow from all declarations. A link waits for its endpoint. */
export class Associations {
  /** By service, then by "path interface". */
  readonly #declarations = new Map<string, Map<string, Declared[]>>();
  readonly #byEndpoint = new Map<string, Set<Declared>>();
  /** By association object, then by endpoint: how many links say so. */
  readonly #counts = new Map<string, Map<string, number>>();

  constructor(private readonly ports: AssociationPorts) {}

  endpointsOf(associationPath: string): string[] {
    return [...(this.#counts.get(associationPath)?.keys() ?? [])];
  }

  has(associationPath: string): boolean {
    return this.#counts.has(associationPath);
  }

  /** Replaces a declaration's links. */
  declare({ service, path, interfaceName }: Declaration, links: readonly Link[]): void {
    const key = `${path} ${interfaceName}`;
    const ofService = this.#declarations.get(service) ?? new Map<string, Declared[]>();
    const previous = ofService.get(key) ?? [];
    const next = links
      .filter(({ endpoint }) => isObjectPath(endpoint))
      .map((link) => ({ ...link, source: path, isActive: false }));

    // New before old, so that an endpoint which stays never flickers.
    for (const link of next) this.#enlist(link);
    for (const link of previous) this.#retire(link);

    if (next.length > 0) ofService.set(key, next);
    else ofService.delete(key);
    this.#declarations.set(service, ofService);
  }

  removeService(service: string): void {
    for (const links of this.#declarations.get(service)?.values() ?? []) {
      for (const link of links) this.#retire(link);
    }
    this.#declarations.delete(service);
  }

  /** To be called when an object may have come or gone. */
  recheck(endpoint: string): void {
    for (const link of this.#byEndpoint.get(endpoint) ?? []) {
      this.#setActive(link, this.ports.exists(endpoint));
    }
  }

  #enlist(link: Declared): void {
    const links = this.#byEndpoint.get(link.endpoint) ?? new Set();
    this.#byEndpoint.set(link.endpoint, links.add(link));
    this.#setActive(link, this.ports.exists(link.endpoint));
  }

  #retire(link: Declared): void {
    const links = this.#byEndpoint.get(link.endpoint);
    links?.delete(link);
    if (links?.size === 0) this.#byEndpoint.delete(link.endpoint);
    this.#setActive(link, false);
  }

  #setActive(link: Declared, isActive: boolean): void {
    if (link.isActive === isActive) return;

    link.isActive = isActive;
    this.#count(link.source, link.forward, link.endpoint, isActive ? 1 : -1);
    this.#count(link.endpoint, link.reverse, link.source, isActive ? 1 : -1);
  }

  #count(from: string, name: string, to: string, change: number): void {
    const path = childOf(from, name);
    // An empty name skips that direction, and so does one that no path can hold.
    if (name === '' || !isObjectPath(path)) return;

    const counts = this.#counts.get(path) ?? new Map<string, number>();
    const before = counts.get(to) ?? 0;
    const after = before + change;

    if (after > 0) counts.set(to, after);
    else counts.delete(to);
    if (counts.size > 0) this.#counts.set(path, counts);
    else this.#counts.delete(path);

    if (before === 0 || after === 0) this.ports.onChange(path);
  }
}
