import type { Clock } from '@pilotlight/service';

/** Warnings come first, as they do on the way out of range. */
export const LIMITS = ['WarningLow', 'WarningHigh', 'CriticalLow', 'CriticalHigh'] as const;

export type Limit = (typeof LIMITS)[number];

/** NaN for a threshold that is not set. */
export type Thresholds = Record<Limit, number>;

export const isLow = (limit: Limit): boolean => limit.endsWith('Low');

/** An alarm starts at its threshold, and lasts until the value is back by more than `slack`. */
export function isBeyond(limit: Limit, threshold: number, value: number, slack: number): boolean {
  return isLow(limit) ? value <= threshold + slack : value >= threshold - slack;
}

const FIRST_HOLD_MS = 3000;
const LONGEST_HOLD_MS = 10 * 60_000;

/** After this long without trouble, the hold is short again. */
const FORGIVEN_AFTER_MS = 60 * 60_000;

/**
 * Turns a condition that may flicker into episodes, each told once as it begins and once as it
 * ends. An episode ends when the condition has stayed away for a time that doubles with each relapse.
 */
export class Episodes {
  #holdMs = FIRST_HOLD_MS;
  #endedAt = Number.NEGATIVE_INFINITY;
  #isOpen = false;
  #cancelEnd: (() => void) | undefined;

  constructor(private readonly clock: Clock) {}

  /** The condition has come. True if that begins an episode. */
  raise(): boolean {
    if (this.#isOpen && !this.#cancelEnd) return false;

    const isRelapse = this.#isOpen || this.clock.monotonic() - this.#endedAt < FORGIVEN_AFTER_MS;
    this.#holdMs = isRelapse ? Math.min(this.#holdMs * 2, LONGEST_HOLD_MS) : FIRST_HOLD_MS;

    const begins = !this.#isOpen;
    this.close();
    this.#isOpen = true;
    return begins;
  }

  /** The condition has gone. `onEnd` is called if it stays away. */
  lower(onEnd?: () => void): void {
    if (!this.#isOpen || this.#cancelEnd) return;

    this.#cancelEnd = this.clock.after(this.#holdMs, () => {
      this.#cancelEnd = undefined;
      this.#isOpen = false;
      this.#endedAt = this.clock.monotonic();
      onEnd?.();
    });
  }

  close(): void {
    this.#cancelEnd?.();
    this.#cancelEnd = undefined;
  }
}
