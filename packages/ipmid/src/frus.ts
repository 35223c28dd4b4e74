import { Listeners, type Mirror } from '@pilotlight/bus';
import { Fru, INVENTORY_PATH, InventoryItem } from '@pilotlight/interfaces/inventory';
import type { Context } from './context.ts';
import { lazy } from './lazy.ts';

/** The parts of the inventory that have a FRU image and are present. */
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

  /** Call this before reading `paths`. */
  async settled(): Promise<void> {
    await (await this.#open()).settled();
  }

  /** By FRU id. */
  get paths(): Map<number, string> {
    const inventory = this.#inventory;
    return new Map(
      inventory
        ?.entries(Fru)
        .filter(([path]) => inventory.get(path, InventoryItem)?.Present !== false)
        .map(([path, { FruId }]) => [FruId, path]),
    );
  }
}
