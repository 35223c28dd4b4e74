// The rules for what is in the two slots. The version with the lowest priority number is primary.

import {
  type BootRecord,
  type Label,
  otherSlot,
  type Slot,
} from '@pilotlight/firmware/boot-record';
import type { Release } from '@pilotlight/firmware/manifest';

const LOWEST_PRIORITY = 0xff;

export function withLabel(record: BootRecord, slot: Slot, label: Label | undefined): BootRecord {
  return { ...record, labels: { ...record.labels, [slot]: label } };
}

/** The slot's label, unless it is empty or was rolled back. */
function installedIn(record: BootRecord, slot: Slot): Label | undefined {
  const label = record.labels[slot];
  return label?.failure === undefined ? label : undefined;
}

/** The other version makes way if it has that priority. */
export function withPriority(record: BootRecord, slot: Slot, priority: number): BootRecord {
  const label = record.labels[slot];
  if (!label) return record;

  const changed = withLabel(record, slot, { ...label, priority });
  const other = installedIn(record, otherSlot(slot));
  if (!other) return { ...changed, primary: slot };

  const next = priority === LOWEST_PRIORITY ? priority - 1 : priority + 1;
  const rival = other.priority === priority ? next : other.priority;
  return {
    ...withLabel(changed, otherSlot(slot), { ...other, priority: rival }),
    primary: priority < rival ? slot : otherSlot(slot),
  };
}

export function withInstalled(record: BootRecord, slot: Slot, release: Release): BootRecord {
  return withPriority(withLabel(record, slot, { ...release, priority: 0 }), slot, 0);
}

/** The other slot becomes primary, so nothing points at this one any more. */
export function withEmptied(record: BootRecord, slot: Slot): BootRecord {
  const primary = otherSlot(slot);
  const emptied = { ...withLabel(record, slot, undefined), primary };
  return record.primary === slot ? withPriority(emptied, primary, 0) : emptied;
}

/** Makes the priorities tell the truth after the boot loader, or a person, has changed the primary. */
export function withPrimaryFirst(record: BootRecord): BootRecord {
  const first = installedIn(record, record.primary);
  const second = installedIn(record, otherSlot(record.primary));
  const isWrong = first && second && first.priority >= second.priority;
  return isWrong ? withPriority(record, record.primary, 0) : record;
}

/** The running system knows its version better than a label does: a programmer may have written it. */
export function withRunning(record: BootRecord, slot: Slot, running: Release): BootRecord {
  const label = record.labels[slot];
  const priority = label?.priority ?? (slot === record.primary ? 0 : 1);
  const known = label?.version === running.version ? label : running;
  return withLabel(record, slot, { ...known, priority, failure: undefined });
}
