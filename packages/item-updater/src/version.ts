import type { Infer } from '@pilotlight/bus';
import { type BootRecord, otherSlot, type Slot } from '@pilotlight/firmware/boot-record';
import { type Release, versionId } from '@pilotlight/firmware/manifest';
import { type ActivationState, UpdateError } from '@pilotlight/interfaces/software';

export interface Version {
  readonly id: string;
  readonly release: Release;
  state: Infer<typeof ActivationState>;
  isRequested: boolean;
  /** Why it is Invalid or Failed. */
  failure?: { cause: string; reason: string };
  progress: number;
  /** Set if it is in the flash. */
  readonly slot?: Slot;
  readonly priority?: number;
  readonly isRunning?: boolean;
}

/** A version that the image manager holds. */
export interface Staged {
  readonly id: string;
  readonly release: Release;
  readonly folder: string;
}

/** The running version comes last, and so wins in a map if both slots hold the same. */
export function flashedVersions(record: BootRecord, running: Slot): Version[] {
  return [otherSlot(running), running].flatMap((slot): Version[] => {
    const label = record.labels[slot];
    if (!label) return [];

    const { failure, priority } = label;
    const common = { id: versionId(label), release: label, slot, isRequested: false, progress: 0 };
    if (failure === undefined) {
      return [{ ...common, state: 'Active', priority, isRunning: slot === running }];
    }
    const cause = UpdateError.RolledBack.errorName;
    return [{ ...common, state: 'Failed', failure: { cause, reason: failure } }];
  });
}
