// Presence lines: files, such as a GPIO's value, that say whether a part is plugged in.

import { watch } from 'node:fs';
import { readFile, statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import { INVENTORY_PATH, NOT_PRESENT_EVENT } from '@pilotlight/interfaces/inventory';
import { messageOf, SerialQueue, type ServiceContext } from '@pilotlight/service';
import type { PresenceLine } from './config.ts';
import type { Inventory } from './inventory.ts';

const POLL_INTERVAL_MS = 1000;
const SYSFS_MAGIC = 0x62656572;

/** Whether inotify will tell of changes in a folder. The kernel's own attributes never do. */
const canBeWatched = (folder: string): Promise<boolean> =>
  statfs(folder).then(
    ({ type }) => type !== SYSFS_MAGIC,
    () => false,
  );

export async function followPresence(
  { paths, events, clock, log, stopping, onStop }: ServiceContext,
  inventory: Inventory,
  { part, file: machineFile, activeLow }: PresenceLine,
): Promise<void> {
  const file = paths.onMachine(machineFile);
  const queue = new SerialQueue();
  let wasPresent: boolean | undefined;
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

    const isPresent = (level === '1') !== activeLow;
    if (isPresent === wasPresent) return;

    // A slot that was empty from the start is no fault.
    if (wasPresent) {
      const data = { CALLOUT_INVENTORY_PATH: INVENTORY_PATH + part };
      events.record({ message: NOT_PRESENT_EVENT, severity: 'Error', data });
    }
    wasPresent = isPresent;
    inventory.setPulled(part, !isPresent);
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
