// What U-Boot does on a board, given the boot script in docs/firmware.md.

import {
  decodeRecord,
  type Label,
  otherSlot,
  recordChanges,
  type Slot,
  Variable,
} from '@pilotlight/firmware/boot-record';
import { readRange } from '@pilotlight/firmware/chunks';
import { unlessMissing } from '@pilotlight/service';
import type { Chip } from './chip.ts';

/** Trial boots that a new image gets. */
const BOOT_LIMIT = 3;

/** An image that starts with this hangs until the watchdog resets the chip: a fault on demand. */
const HANGS = 'PILOTLIGHT-HANG';

async function boots(file: string): Promise<boolean> {
  const start = await unlessMissing(readRange(file, { offset: 0, length: HANGS.length }));
  return Boolean(start?.length) && start?.toString() !== HANGS;
}

/** Picks the slot to run, counting trial boots and falling back when they are used up. */
export async function boot({ environment, fileOf }: Chip): Promise<{ slot: Slot; label?: Label }> {
  for (;;) {
    const variables = await environment.read();
    const record = decodeRecord('bmc', variables);
    const chosen = { slot: record.primary, label: record.labels[record.primary] };
    if (variables.get(Variable.CountBoots) !== '1') return chosen;

    const count = (Number(variables.get(Variable.BootCount)) || 0) + 1;
    if (count > BOOT_LIMIT) {
      const fallback = { ...record, primary: otherSlot(record.primary) };
      const changes = recordChanges('bmc', fallback, variables);
      await environment.write({ ...changes, [Variable.CountBoots]: '0' });
    } else {
      await environment.write({ [Variable.BootCount]: String(count) });
      if (await boots(fileOf(chosen.slot))) return chosen;
    }
  }
}
