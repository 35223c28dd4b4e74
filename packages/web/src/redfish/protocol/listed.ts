import type { MaybePromise } from '@pilotlight/bus';
import { collection, type Json, type Resource } from './resource.ts';
import type { Schema } from './schemas.ts';

/** A read-only collection and its members, from one list. */
export function listed<Item extends { readonly id: string }>(
  { path, type, name }: { path: string; type: Schema; name: string },
  list: () => MaybePromise<readonly Item[]>,
  describe: (item: Item, uri: string) => MaybePromise<Json>,
): [collection: Resource, member: Resource] {
  return [
    collection(path, type, name, async () => (await list()).map(({ id }) => id)),
    {
      path: `${path}/{id}`,
      type,
      role: 'ReadOnly',
      async read({ id, uri }) {
        const item = (await list()).find((candidate) => candidate.id === id);
        return item && describe(item, uri);
      },
    },
  ];
}
