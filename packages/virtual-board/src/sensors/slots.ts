import { existsSync } from 'node:fs';
import { isWithin } from '@pilotlight/bus';
import { presenceWiring } from '@pilotlight/gpio/presence-wiring';
import type { SocketChip } from '@pilotlight/gpio/socket-chip';
import { BOARD_INVENTORY_FILE, INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import type { ServiceContext } from '@pilotlight/service';
import { ConfigFile } from '@pilotlight/service/config';
import * as z from 'zod';
import { put } from './chips.ts';

const Presence = z.object({ file: z.string(), activeLow: z.boolean().default(false) });

/** Judging the rest of the file is left to the inventory. */
const Parts = z.record(z.string(), z.object({ presence: Presence.optional() }).prefault({}));

/** The parts that have a presence line, and so can be pulled out. All start plugged in. */
export class Slots {
  readonly #lines = new Map<string, (isPresent: boolean) => void>();
  readonly #pulled = new Set<string>();

  static async place({ board, paths }: ServiceContext, chip: SocketChip): Promise<Slots> {
    const slots = new Slots();
    const file = board.path(BOARD_INVENTORY_FILE);
    const parts = existsSync(file) ? (await ConfigFile.read(file)).parse(Parts).value : {};

    for (const [path, { presence }] of Object.entries(parts)) {
      if (!presence) continue;
      const line = paths.onMachine(presence.file);
      slots.#add(path, (isPresent) => put(line, Number(isPresent !== presence.activeLow)));
    }
    for (const [path, line] of await presenceWiring(board)) slots.#add(path, chip.input(line));
    return slots;
  }

  get names(): string[] {
    return [...this.#lines.keys()];
  }

  /** `part` is a full inventory path. */
  isPulled(part: string | undefined): boolean {
    if (part === undefined) return false;
    return [...this.#pulled].some((name) => isWithin(part, `${INVENTORY_PATH}/${name}`));
  }

  set(name: string, isPresent: boolean): void {
    this.#lines.get(name)?.(isPresent);
    if (isPresent) this.#pulled.delete(name);
    else this.#pulled.add(name);
  }

  #add(path: string, setLine: (isPresent: boolean) => void): void {
    this.#lines.set(path.replace(INVENTORY_PATH, '').replace(/^\//, ''), setLine);
    setLine(true);
  }
}
