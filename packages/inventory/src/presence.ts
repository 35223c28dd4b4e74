// Presence lines, which say whether a part is plugged in: GPIO lines, or files that hold 0 or 1.

import { watch } from 'node:fs';
import { readFile, statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import { openGpio } from '@pilotlight/gpio';
import { presenceWiring } from '@pilotlight/gpio/presence-wiring';
import {
  BOARD_INVENTORY_FILE,
  INVENTORY_PATH,
  NOT_PRESENT_EVENT,
} from '@pilotlight/interfaces/inventory';
import { messageOf, SerialQueue, type ServiceContext } from '@pilotlight/service';
import { type InventoryConfig, type PresenceLine, partPath } from './config.ts';
import type { Inventory } from './inventory.ts';

const POLL_INTERVAL_MS = 1000;
const SYSFS_MAGIC = 0x62656572;

/** Whether inotify will tell of changes in a folder. The kernel's own attributes never do. */
const canBeWatched = (folder: string): Promise<boolean> =>
  statfs(folder).then(
    ({ type }) => type !== SYSFS_MAGIC,
    () => false,
  );

/** Undefined, for a line that cannot be read, leaves the part as it was last seen. */
type Report = (isPresent: boolean | undefined) => void;

function reporter({ events }: ServiceContext, inventory: Inventory, part: string): Report {
  let wasPresent: boolean | undefined;

  return (isPresent) => {
    if (isPresent === undefined || isPresent === wasPresent) return;

    // A slot that was empty from the start is no fault.
    if (wasPresent) {
      const data = { CALLOUT_INVENTORY_PATH: INVENTORY_PATH + part };
      events.record({ message: NOT_PRESENT_EVENT, severity: 'Error', data });
    }
    wasPresent = isPresent;
    inventory.setPulled(part, !isPresent);
  };
}

async function followFile(
  { paths, clock, log, stopping, onStop }: ServiceContext,
  report: Report,
  { part, file: machineFile, activeLow }: PresenceLine,
): Promise<void> {
  const file = paths.onMachine(machineFile);
  const queue = new SerialQueue();
  let complaint: string | undefined;

  async function look(): Promise<void> {
    const level = await readFile(file, 'utf8').then(
      (text) => text.trim(),
      (error: unknown) => {
        if (complaint !== messageOf(error)) log.warn(`${part}: presence: ${messageOf(error)}`);
        complaint = messageOf(error);
      },
    );
    if ((level !== '0' && level !== '1') || stopping.aborted) return;
    report((level === '1') !== activeLow);
  }

  let cancel = (): void => {};
  async function poll(): Promise<void> {
    await queue.run(look);
    if (!stopping.aborted) cancel = clock.after(POLL_INTERVAL_MS, () => void poll());
  }
  onStop(() => cancel());

  if (!(await canBeWatched(dirname(file)))) return poll();
  try {
    const watcher = watch(dirname(file), () => void queue.run(look));
    cancel = () => watcher.close();
  } catch {
    return poll();
  }
  await queue.run(look);
}

async function followGpioLines(
  context: ServiceContext,
  inventory: Inventory,
  { parts, presence }: InventoryConfig,
): Promise<void> {
  const claimed = new Set(presence.map(({ part }) => part));
  const wiring = await presenceWiring(context.board, (written) => {
    const part = partPath(written);
    if (!(part in parts)) return `${BOARD_INVENTORY_FILE} has no such part`;
    if (claimed.has(part)) return 'this part already has a presence line';
    claimed.add(part);
    return undefined;
  });
  if (wiring.length === 0) return;

  const gpio = await openGpio(context);
  await Promise.all(
    wiring.map(async ([written, line]) => {
      const report = reporter(context, inventory, partPath(written));
      const input = await gpio.input(line);
      input.onChange(report);
      report(input.isActive);
    }),
  );
}

export async function followPresence(
  context: ServiceContext,
  inventory: Inventory,
  config: InventoryConfig,
): Promise<void> {
  await followGpioLines(context, inventory, config);
  await Promise.all(
    config.presence.map((line) =>
      followFile(context, reporter(context, inventory, line.part), line),
    ),
  );
}
