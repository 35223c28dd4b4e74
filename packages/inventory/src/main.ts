import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { BOARD_INVENTORY_FILE, INVENTORY_SERVICE } from '@pilotlight/interfaces/inventory';
import { defineService, messageOf, type ServiceContext } from '@pilotlight/service';
import { ConfigFile } from '@pilotlight/service/config';
import { type FruConfig, readInventoryConfig } from './config.ts';
import { readImageFile } from './fru-file.ts';
import { Inventory } from './inventory.ts';
import { serveInventory } from './objects.ts';
import { followPresence } from './presence.ts';
import { SAVED_FORMAT } from './saved.ts';

/** An EEPROM may be blank or gone with its part, so failing to read one stops nothing. */
async function seed(context: ServiceContext, inventory: Inventory, fru: FruConfig): Promise<void> {
  const { board, paths, log } = context;
  if (fru.image === undefined) return;

  try {
    const file = isAbsolute(fru.image) ? paths.onMachine(fru.image) : board.path(fru.image);
    const image = await readImageFile(file);
    fru.size = Math.max(fru.size, image.length);
    inventory.seedFru(fru, image);
  } catch (error) {
    log.warn(`FRU ${fru.id}: ${messageOf(error)}`);
  }
}

export default defineService({
  busNames: [INVENTORY_SERVICE],
  async start(context) {
    const { bus, board, storage, log } = context;
    const path = board.path(BOARD_INVENTORY_FILE);
    const [file, store] = await Promise.all([
      existsSync(path) ? ConfigFile.read(path) : new ConfigFile(path, ''),
      storage.open('inventory.json', SAVED_FORMAT, { parts: {}, images: {} }),
    ]);
    const { value: config, warnings } = readInventoryConfig(file);
    board.warn(warnings);

    const inventory = new Inventory(config, store, bus.report);
    await Promise.all([
      ...config.frus.map((fru) => seed(context, inventory, fru)),
      followPresence(context, inventory, config),
    ]);
    serveInventory(bus, inventory, log);
  },
});
