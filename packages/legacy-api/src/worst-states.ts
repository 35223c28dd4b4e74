import type { Storage, Store } from '@pilotlight/service';
import * as z from 'zod';

/** From best to worst. */
const STATES = ['NORMAL', 'WARNING', 'CRITICAL'] as const;

export type ThresholdState = (typeof STATES)[number];

type Saved = Record<string, ThresholdState>;

const FORMAT = { version: 1, schema: z.record(z.string(), z.enum(STATES)) };

/**
 * The worst state that each sensor has been in, which today's API does not keep. A sensor can get
 * worse only twice between resets, so a reading that hovers wears no flash.
 */
export class WorstStates {
  readonly #states: Map<string, ThresholdState>;
  #isSaveWaiting = false;

  static async open(storage: Storage): Promise<WorstStates> {
    return new WorstStates(await storage.open<Saved>('worst-states.json', FORMAT, {}));
  }

  private constructor(private readonly store: Store<Saved>) {
    this.#states = new Map(Object.entries(store.value));
  }

  /** Notes a sensor's present state, and returns its worst. */
  observe(sensor: string, state: ThresholdState): ThresholdState {
    const worst = this.#states.get(sensor) ?? 'NORMAL';
    if (STATES.indexOf(state) <= STATES.indexOf(worst)) return worst;

    this.#states.set(sensor, state);
    if (!this.#isSaveWaiting) {
      this.#isSaveWaiting = true;
      // The storage reports its own failures, and the state still holds in memory.
      this.#save().catch(() => undefined);
    }
    return state;
  }

  async reset(sensor: string): Promise<void> {
    const worst = this.#states.get(sensor);
    this.#states.delete(sensor);

    await this.#save().catch((error: unknown) => {
      if (worst) this.observe(sensor, worst);
      throw error;
    });
  }

  #save(): Promise<void> {
    return this.store.update(() => {
      this.#isSaveWaiting = false;
      return Object.fromEntries(this.#states);
    });
  }
}
