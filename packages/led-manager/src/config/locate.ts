import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { unlessAbsent } from '@pilotlight/bus';
import { Compatible, INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import { BOARD_LED_FILES } from '@pilotlight/interfaces/led';
import type { ServiceContext } from '@pilotlight/service';

const OVERRIDE_FOLDER = '/etc/phosphor-led-manager';
const SHIPPED_FOLDER = '/usr/share/phosphor-led-manager';
const UPSTREAM_FILE = 'led-group-config.json';

/** The board's own file, or else the one that upstream's daemon would take. */
export function findConfig({ board, paths }: ServiceContext): string | undefined {
  return [
    ...BOARD_LED_FILES.map((name) => board.path(name)),
    paths.onMachine(join(OVERRIDE_FOLDER, UPSTREAM_FILE)),
    paths.onMachine(join(SHIPPED_FOLDER, UPSTREAM_FILE)),
  ].find((file) => existsSync(file));
}

/** An image for several machines has a file for each. Waits until the inventory says which. */
export async function awaitCompatibleConfig(context: ServiceContext): Promise<string | undefined> {
  const { mapper, paths, stopping } = context;
  const folder = paths.onMachine(SHIPPED_FOLDER);
  if (!existsSync(folder)) return undefined;

  return mapper.until(async () => {
    const items = await mapper.subtreePaths(INVENTORY_PATH, [Compatible]);
    const names = await Promise.all(
      items.map((item) => unlessAbsent(mapper.client(Compatible, item).get('Names'))),
    );
    return names
      .flatMap((list) => list ?? [])
      .map((name) => join(folder, basename(`${name}.json`)))
      .find((file) => existsSync(file));
  }, stopping);
}
