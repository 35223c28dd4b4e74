import type { Storage } from '@pilotlight/service';
import { Facts, FIRST_FACTS, type State } from './state.ts';

const FORMAT = { version: 1, schema: Facts };

export interface Keeper {
  readonly saved: Facts;
  /** From now on, saves each change. A burst of them costs two writes. */
  keep(state: State): void;
  /** Resolves once the present state is on the disk, or has failed to get there. */
  flush(): Promise<void>;
}

export async function openKeeper(storage: Storage): Promise<Keeper> {
  const store = await storage.open('power.json', FORMAT, FIRST_FACTS);
  let lastSave: Promise<void> = Promise.resolve();

  return {
    saved: store.value,
    keep(state) {
      state.onSet(() => {
        // The storage reports its own failures, and a full disk must not keep the power on.
        lastSave = store.update(() => Facts.parse(state.now)).catch(() => undefined);
      });
    },
    flush: () => lastSave,
  };
}
