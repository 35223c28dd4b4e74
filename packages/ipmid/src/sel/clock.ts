// The SEL's time: the BMC's clock plus an offset, so that no client can move the clock itself.

import { toTimestamp } from '@pilotlight/ipmi/sel';
import type { Clock, Storage, Store } from '@pilotlight/service';
import * as z from 'zod';

/** Firmware sets the time at every boot. A second either way is rounding, not worth a write. */
const TOLERANCE_SECONDS = 1;

const MAX_ADJUSTMENTS = 64;

/** Oldest first. The earlier ones are kept so that records keep the time they were given. */
const Adjustments = z.array(z.object({ sinceMs: z.number(), offsetSeconds: z.int() }));

export class SelClock {
  static async open(storage: Storage, clock: Pick<Clock, 'now'>): Promise<SelClock> {
    const store = await storage.open('sel-time.json', { version: 1, schema: Adjustments }, []);
    return new SelClock(store, clock);
  }

  private constructor(
    private readonly store: Store<z.infer<typeof Adjustments>>,
    private readonly clock: Pick<Clock, 'now'>,
  ) {}

  now(): number {
    return toTimestamp(this.clock.now() + (this.store.value.at(-1)?.offsetSeconds ?? 0) * 1000);
  }

  /** What this clock said when the BMC's said `milliseconds`. */
  at(milliseconds: number): number {
    const inForce = this.store.value.findLast(({ sinceMs }) => sinceMs <= milliseconds);
    return toTimestamp(milliseconds + (inForce?.offsetSeconds ?? 0) * 1000);
  }

  async set(timestamp: number): Promise<void> {
    if (Math.abs(timestamp - this.now()) <= TOLERANCE_SECONDS) return;

    const sinceMs = this.clock.now();
    const difference = timestamp - toTimestamp(sinceMs);
    const offsetSeconds = Math.abs(difference) > TOLERANCE_SECONDS ? difference : 0;
    await this.store.update((all) => [...all, { sinceMs, offsetSeconds }].slice(-MAX_ADJUSTMENTS));
  }
}
