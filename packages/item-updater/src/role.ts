import type { Interface } from '@pilotlight/bus';
import type { BootRecord, Slot } from '@pilotlight/firmware/boot-record';
import type { Purpose } from '@pilotlight/firmware/manifest';
import type { Flash } from './flash/flash.ts';
import type { Placement } from './image/inspect.ts';
import type { Updater } from './updater.ts';

/** What differs between the BMC's firmware and the host's. */
export interface Role {
  readonly busName: string;
  readonly purposes: readonly Purpose[];
  /** The object whose associations list this item's versions alone. */
  readonly collectionPath: string;
  /** Marks the inventory item that the firmware belongs to. */
  readonly inventoryInterface: Interface;
  readonly flash: Flash;
  readonly place: Placement;

  /** The slot that the item runs from, which is never written. */
  running(record: BootRecord): Slot;
  /** Completes a change of the record with what a new primary entails. */
  switched(before: BootRecord, after: BootRecord): BootRecord;
  isFieldMode(): Promise<boolean>;
  /** Restarts the item so that it runs the primary version. */
  restart(): Promise<void>;
  /** Serves the item's own interfaces, and starts whatever it watches. */
  start(updater: Updater): Promise<void>;
}
