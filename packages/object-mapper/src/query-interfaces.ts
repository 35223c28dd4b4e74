import {
  asDictionary,
  type Bus,
  type Caller,
  implement,
  type MaybePromise,
  ObjectMapper,
  type Owners,
  type ServedInterface,
  type Subtree,
} from '@pilotlight/bus';
import { legacyCaughtUp } from '@pilotlight/interfaces/legacy';
import { LegacyObjectMapper } from '@pilotlight/interfaces/legacy-mapper';
import type { Catalogue } from './catalogue.ts';
import { type Found, pathsOf } from './queries.ts';
import type { Scanner } from './scanner.ts';

/** Today's mapper interface and that of 2016, over the same queries. */
export function queryInterfaces(
  bus: Bus,
  { queries, answers }: Catalogue,
  scanner: Scanner,
): { current: ServedInterface; legacy: ServedInterface } {
  /** An answer given in the middle of a scan would show half of a service. */
  const afterScans = <T>({ sender }: Caller, answer: () => T): MaybePromise<T> =>
    scanner.caughtUp(sender)?.then(answer) ?? answer();

  const objects = (caller: Caller, find: () => Found): MaybePromise<Subtree> =>
    afterScans(caller, () => asDictionary(find()));

  const paths = (caller: Caller, find: () => Found): MaybePromise<string[]> =>
    afterScans(caller, () => pathsOf(find()));

  const current = implement(ObjectMapper, {
    methods: {
      GetObject: ({ path, interfaces }, caller) =>
        queries.find(path, interfaces) ??
        afterScans(caller, () => queries.object(path, interfaces)),
      GetAncestors: ({ path, interfaces }, caller) =>
        objects(caller, () => queries.ancestors(path, interfaces)),
      GetSubTree: (query, caller) =>
        afterScans(caller, () =>
          answers.to(['objects', query], () => asDictionary(queries.subtree(query))),
        ),
      GetSubTreePaths: (query, caller) =>
        afterScans(caller, () =>
          answers.to(['paths', query], () => pathsOf(queries.subtree(query))),
        ),
      GetAssociatedSubTree: (query, caller) =>
        objects(caller, () => queries.associated(query.associatedPath, query)),
      GetAssociatedSubTreePaths: (query, caller) =>
        paths(caller, () => queries.associated(query.associatedPath, query)),
      GetAssociatedSubTreeById: (query, caller) =>
        objects(caller, () => queries.associatedById(query)),
      GetAssociatedSubTreePathsById: (query, caller) =>
        paths(caller, () => queries.associatedById(query)),
    },
  });

  const byUniqueName = (owners: Owners): Owners =>
    Object.fromEntries(
      Object.entries(owners).map(([name, list]) => [bus.names.ownerOf(name) ?? name, list]),
    );

  const allByUniqueName = (found: Found): Found =>
    new Map([...found].map(([path, owners]) => [path, byUniqueName(owners)]));

  const below = (subtree: string, depth: number): Found =>
    queries.subtree({ subtree, depth, interfaces: [] });

  /** Its clients ask about the old objects, which follow today's by a moment. */
  const afterViews = async <T>(caller: Caller, answer: () => T): Promise<T> => {
    await legacyCaughtUp(bus);
    return afterScans(caller, answer);
  };

  const legacy = implement(LegacyObjectMapper, {
    methods: {
      GetObject: ({ path }, caller) =>
        afterViews(caller, () => byUniqueName(queries.object(path, []))),
      GetAncestors: ({ path }, caller) =>
        afterViews(caller, () => asDictionary(allByUniqueName(queries.ancestors(path, [])))),
      GetSubTree: ({ path, depth }, caller) =>
        afterViews(caller, () => asDictionary(allByUniqueName(below(path, depth)))),
      GetSubTreePaths: ({ path, depth }, caller) =>
        afterViews(caller, () => pathsOf(below(path, depth))),
    },
  });

  return { current, legacy };
}
