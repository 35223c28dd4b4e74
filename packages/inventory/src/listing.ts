// The inventory as its operator's commands see it.

import { type Interface, leafOf, type Mapper } from '@pilotlight/bus';
import {
  Fru,
  INVENTORY_PATH,
  InventoryItem,
  InventoryManager,
} from '@pilotlight/interfaces/inventory';
import { UserError } from '@pilotlight/service';
import { INTERFACES, KINDS } from './catalog.ts';
import { partPath } from './config.ts';

export interface ListedPart {
  /** Below the inventory's root, without the first slash. */
  path: string;
  kind: string | undefined;
  properties: Record<string, unknown>;
}

export function kindOf(has: (declared: Interface) => boolean): string | undefined {
  // A motherboard is also a board, and comes after it.
  const fits = ([name, own]: [string, readonly Interface[]]): boolean =>
    own.some((declared) => has(declared) && declared.name.endsWith(`.Item.${name}`)) ||
    own.every(has);
  return Object.entries(KINDS).findLast(fits)?.[0];
}

export async function readParts(mapper: Mapper): Promise<ListedPart[]> {
  if (!(await mapper.has(INVENTORY_PATH, [InventoryManager]))) {
    throw new UserError('The inventory service is not running');
  }

  const interfaces = [...INTERFACES.values(), Fru];
  const mirror = await mapper.mirror(INVENTORY_PATH, interfaces);
  return mirror.paths(InventoryItem).map((path) => ({
    path: partPath(path).slice(1),
    kind: kindOf((declared) => mirror.get(path, declared) !== undefined),
    properties: Object.assign({}, ...interfaces.map((declared) => mirror.get(path, declared))),
  }));
}

/** By its path, or by the last word of it. */
export async function findPart(mapper: Mapper, name: string): Promise<ListedPart> {
  const parts = await readParts(mapper);
  const exact = parts.find(({ path }) => `/${path}` === partPath(name));
  const [first, ...others] = exact ? [exact] : parts.filter(({ path }) => leafOf(path) === name);

  if (!first) throw new UserError(`There is no part "${name}"; "list" shows them all`);
  if (others.length === 0) return first;
  throw new UserError(
    `"${name}" could be ${[first, ...others].map(({ path }) => path).join(', ')}`,
  );
}
