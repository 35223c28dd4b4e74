import { Listeners, type Mirror } from '@pilotlight/bus';
import { Fru, INVENTORY_PATH, InventoryItem } from '@pilotlight/interfaces/inventory';
import type { Context } from './context.ts';
import { lazy } from './lazy.ts';

export interface Part {
  readonly fruId: number;
  readonly path: string;
  readonly isPresent: boolean;
}

/** The parts of the inventory that have a FRU image. */
export class Frus {
  readonly changes: Listeners<void>;
  readonly #open: () => Promise<Mirror>;
  #inventory: Mirror | undefined;

  constructor({ bus, mapper }: Context) {
    this.changes = new Listeners(bus.report);
    this.#open = lazy(async () => {
      this.#inventory = await mapper.mirror(INVENTORY_PATH, [Fru, InventoryItem]);
      this.#inventory.onChange(() => this.changes.emit());
      return this.#inventory;
    });
  }

  /** Call this before reading `parts`. */
  async settled(): Promise<void> {
    await (await this.#open()).settled();
  }

  /** In the order of their ids. Of two with the same id, only one can be reached. */
  get parts(): Part[] {
    const inventory = this.#inventory;
    const all = (inventory?.entries(Fru) ?? []).map(([path, { FruId: fruId }]) => {
      const isPresent = inventory?.get(path, InventoryItem)?.Present !== false;
      return [fruId, { fruId, path, isPresent }] as const;
    });
    return [...new Map(all).values()].sort((a, b) => a.fruId - b.fruId);
  }
}
