import {
  childOf,
  constant,
  isWithin,
  leafOf,
  MAPPER_SERVICE,
  type Owners,
  ResourceNotFound,
  type Subtree,
} from '@pilotlight/bus';
import { BARE, type IndexNode, type ObjectIndex } from './object-index.ts';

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
export type Found = [path: string, owners: Owners][];

export const pathsOf = (found: Found): string[] => found.map(([path]) => path);

export function subtreeOf(found: Found): Subtree {
  const subtree: Subtree = Object.create(null);
  for (const [path, owners] of found) subtree[path] = owners;
  return subtree;
}

/** Gives a node's services that have any of these interfaces, each with all of its own. */
function selector(filter: Filter, isMany = true): (node: IndexNode) => Owners | undefined {
  // Thousands of sensors share one list of interfaces, so each list is judged once.
  const verdicts = new Map<readonly string[], boolean>();
  const passes = (interfaces: readonly string[]): boolean => {
    let verdict = verdicts.get(interfaces);
    if (verdict === undefined) {
      verdict = filter.length === 0 || filter.some((name) => interfaces.includes(name));
      verdicts.set(interfaces, verdict);
    }
    return verdict;
  };

  // And most have one service, so they share their answer too. A list is one service's, BARE apart.
  const answers = new Map<readonly string[], Owners>();
  const shared = (service: string, interfaces: readonly string[]): Owners => {
    let owners = answers.get(interfaces);
    if (!owners) {
      owners = constant({ [service]: interfaces });
      answers.set(interfaces, owners);
    }
    return owners;
  };

  return ({ holders }) => {
    let owners: Owners | undefined;
    for (const [service, { interfaces }] of holders) {
      // Having an association below another service's object does not make it the mapper's.
      const isBystander = service === MAPPER_SERVICE && interfaces === BARE && holders.size > 1;
      if (isBystander || !passes(interfaces)) continue;
      if (isMany && holders.size === 1 && interfaces !== BARE) return shared(service, interfaces);

      owners ??= {};
      owners[service] = interfaces;
    }
    return owners;
  };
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
    return node && selector(filter, false)(node);
  }

  object(path: string, filter: Filter): Owners {
    const owners = this.find(path, filter);
    if (owners) return owners;
    throw ResourceNotFound(`No service has ${filter.join(' or ') || 'an object'} at ${path}`);
  }

  ancestors(path: string, filter: Filter): Found {
    const select = selector(filter);
    const found: Found = [];

    for (let node = this.#root(path).parent; node; node = node.parent) {
      const owners = select(node);
      if (owners) found.unshift([node.path, owners]);
    }
    return found;
  }

  subtree({ subtree, depth, interfaces }: SubtreeQuery): Found {
    const select = selector(interfaces);
    const found: Found = [];

    const visit = (parent: IndexNode, levelsLeft: number): void => {
      for (const node of parent.children) {
        const owners = select(node);
        if (owners) found.push([node.path, owners]);
        if (levelsLeft > 1) visit(node, levelsLeft - 1);
      }
    };
    visit(this.#root(subtree), depth > 0 ? depth : Number.POSITIVE_INFINITY);
    return found;
  }

  /** The endpoints of an association that a subtree query would find too. */
  associated(associationPath: string, query: SubtreeQuery): Found {
    const endpoints = this.endpointsOf(associationPath);
    return endpoints.length > 0 ? this.#among(endpoints, query) : [];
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
    const select = selector(interfaces);
    const isInReach = (path: string): boolean =>
      path !== root &&
      isWithin(path, root) &&
      (depth <= 0 || depthOf(path) - depthOf(root) <= depth);

    return [...new Set(paths)]
      .filter(isInReach)
      .sort()
      .flatMap((path): Found => {
        const node = this.index.nodeAt(path);
        const owners = node && select(node);
        return owners ? [[path, owners]] : [];
      });
  }

  #root(path: string): IndexNode {
    const node = this.index.nodeAt(path.replace(/\/$/, '') || '/');
    if (node) return node;
    throw ResourceNotFound(`There is no object at ${path}`);
  }
}
