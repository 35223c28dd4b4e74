import {
  childOf,
  isWithin,
  leafOf,
  MAPPER_SERVICE,
  type Owners,
  ResourceNotFound,
} from '@pilotlight/bus';
import { type IndexNode, isBare, type ObjectIndex, type Offer } from './object-index.ts';

type Filter = readonly string[];

export interface SubtreeQuery {
  subtree: string;
  /** 1 is the direct children; 0 or less has no limit. */
  depth: number;
  interfaces: Filter;
}

export interface ByIdQuery {
  id: string;
  objectPath: string;
  subtreeInterfaces: Filter;
  association: string;
  endpointInterfaces: Filter;
}

/** Objects sorted by path, each with the services that passed the filter. */
export type Found = Map<string, Owners>;

export const pathsOf = (found: Found): string[] => [...found.keys()];

/** Gives a node's services that have any of these interfaces, each with all of its own. */
function selector(filter: Filter): (node: IndexNode) => Owners | undefined {
  const verdicts = new Map<Offer, boolean>();

  function passes(offer: Offer): boolean {
    let verdict = verdicts.get(offer);
    if (verdict === undefined) {
      verdict = filter.length === 0 || filter.some((name) => offer.interfaces.includes(name));
      verdicts.set(offer, verdict);
    }
    return verdict;
  }

  return ({ holdings }) => {
    const only = holdings.length === 1 ? holdings[0] : undefined;
    if (only) return passes(only.offer) ? only.offer.alone : undefined;

    let owners: Owners | undefined;
    for (const { offer } of holdings) {
      // Having an association below another service's object does not make it the mapper's.
      const isBystander = offer.service === MAPPER_SERVICE && isBare(offer);
      if (isBystander || !passes(offer)) continue;

      owners ??= {};
      owners[offer.service] = offer.interfaces;
    }
    return owners;
  };
}

function selected(nodes: readonly IndexNode[], filter: Filter): Found {
  const select = selector(filter);
  const found: Found = new Map();

  for (const node of nodes) {
    const owners = select(node);
    if (owners) found.set(node.path, owners);
  }
  return found;
}

const depthOf = (path: string): number => (path === '/' ? 0 : path.split('/').length - 1);

/** The mapper's questions, answered from the index alone. */
export class Queries {
  constructor(
    private readonly index: ObjectIndex,
    private readonly endpointsOf: (associationPath: string) => readonly string[],
  ) {}

  find(path: string, filter: Filter): Owners | undefined {
    const node = this.index.nodeAt(path);
    return node && selector(filter)(node);
  }

  object(path: string, filter: Filter): Owners {
    const owners = this.find(path, filter);
    if (owners) return owners;
    throw ResourceNotFound(`No service has ${filter.join(' or ') || 'an object'} at ${path}`);
  }

  ancestors(path: string, filter: Filter): Found {
    const above: IndexNode[] = [];
    for (let node = this.#root(path).parent; node; node = node.parent) above.unshift(node);
    return selected(above, filter);
  }

  subtree({ subtree, depth, interfaces }: SubtreeQuery): Found {
    const select = selector(interfaces);
    const found: Found = new Map();

    const visit = (parent: IndexNode, levelsLeft: number): void => {
      for (const node of parent.children) {
        const owners = select(node);
        if (owners) found.set(node.path, owners);
        if (levelsLeft > 1) visit(node, levelsLeft - 1);
      }
    };
    visit(this.#root(subtree), depth > 0 ? depth : Number.POSITIVE_INFINITY);
    return found;
  }

  /** The endpoints of an association that a subtree query would find too. */
  associated(associationPath: string, query: SubtreeQuery): Found {
    const endpoints = this.endpointsOf(associationPath);
    return endpoints.length > 0 ? this.#among(endpoints, query) : new Map();
  }

  /** Finds the objects whose last segment is `id`, and follows one association of each. */
  associatedById(query: ByIdQuery): Found {
    const { id, objectPath: subtree, association } = query;

    const sources = pathsOf(
      this.subtree({ subtree, depth: 0, interfaces: query.subtreeInterfaces }),
    ).filter((path) => leafOf(path) === id);
    if (sources.length === 0) throw ResourceNotFound(`No such object named ${id} below ${subtree}`);

    const endpoints = sources.flatMap((path) => this.endpointsOf(childOf(path, association)));
    return this.#among(endpoints, { subtree, depth: 0, interfaces: query.endpointInterfaces });
  }

  #among(paths: readonly string[], { subtree, depth, interfaces }: SubtreeQuery): Found {
    const root = this.#root(subtree).path;
    const isInReach = (path: string): boolean =>
      path !== root &&
      isWithin(path, root) &&
      (depth <= 0 || depthOf(path) - depthOf(root) <= depth);

    const inReach = paths.filter(isInReach).sort();
    return selected(
      inReach.flatMap((path) => this.index.nodeAt(path) ?? []),
      interfaces,
    );
  }

  #root(path: string): IndexNode {
    const node = this.index.nodeAt(path.replace(/\/$/, '') || '/');
    if (node) return node;
    throw ResourceNotFound(`There is no object at ${path}`);
  }
}
