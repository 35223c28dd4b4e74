import { TimerUse, WatchdogAction } from '@pilotlight/interfaces/watchdog';
import type { Clock } from '@pilotlight/service';
import * as z from 'zod';
import type { Action, Settings, Use } from './settings.ts';

const use = z.enum(TimerUse.members);

export const TimerState = z.object({
  initialized: z.boolean(),
  enabled: z.boolean(),
  logTimeout: z.boolean(),
  action: z.enum(WatchdogAction.members),
  /** Whether a client chose the action, as Set Watchdog Timer does. */
  actionChosen: z.boolean(),
  intervalMs: z.int().min(0),
  use,
  expiredUse: use,
  expiredUses: z.array(use),
  /** On the monotonic clock. If there is one although disabled, it is the fallback's. */
  deadline: z.number().optional(),
});

export type TimerState = z.infer<typeof TimerState>;

export interface Expiry {
  action: Action;
  use: Use;
  intervalMs: number;
  logTimeout: boolean;
  /** False if the action is only the default that nobody has changed. */
  actionChosen: boolean;
}

export interface TimerPorts {
  clock: Pick<Clock, 'monotonic' | 'after'>;
  /** Called when time is up. If it disables the timer and says so, there is no expiry. */
  excuse?(): boolean;
  onExpiry(expiry: Expiry): void;
  onChange(): void;
}

type Adjustable = Omit<TimerState, 'enabled' | 'deadline'>;

/** The countdown of xyz.openbmc_project.State.Watchdog. */
export class Timer {
  #state: TimerState;
  #cancel: (() => void) | undefined;
  #isClosed = false;

  constructor(
    private readonly settings: Settings,
    private readonly ports: TimerPorts,
  ) {
    this.#state = {
      initialized: false,
      enabled: false,
      logTimeout: true,
      action: 'HardReset',
      actionChosen: false,
      intervalMs: Math.max(settings.intervalMs, settings.minIntervalMs),
      use: 'Reserved',
      expiredUse: 'Reserved',
      expiredUses: [],
    };
  }

  get state(): Readonly<TimerState> {
    return this.#state;
  }

  get remainingMs(): number {
    const { deadline } = this.#state;
    if (deadline === undefined) return 0;

    const remainingMs = Math.round(deadline - this.ports.clock.monotonic());
    return Math.min(Math.max(remainingMs, 0), Number.MAX_SAFE_INTEGER);
  }

  /** Takes up an earlier process's state. A deadline that has passed meanwhile expires now. */
  resume(state: TimerState): void {
    this.#change(state);
  }

  /** Changes settings. A new interval counts from the next reload. */
  adjust(changes: Partial<Adjustable>): void {
    const { intervalMs = this.#state.intervalMs } = changes;
    this.#change({ ...changes, intervalMs: Math.max(intervalMs, this.settings.minIntervalMs) });
  }

  enable(): void {
    const deadline = this.#state.enabled ? this.#state.deadline : this.#in(this.#state.intervalMs);
    this.#change({ enabled: true, deadline });
  }

  disable(): void {
    const { fallback } = this.settings;
    const deadline = fallback?.always ? this.#in(fallback.intervalMs) : undefined;
    this.#change({ enabled: false, deadline });
  }

  /** A stopped timer ignores this, and the fallback can only be started over. */
  setRemaining(remainingMs: number): void {
    const { fallback, minIntervalMs } = this.settings;
    const { enabled, deadline } = this.#state;

    if (enabled) this.#change({ deadline: this.#in(Math.max(remainingMs, minIntervalMs)) });
    else if (fallback && deadline !== undefined) {
      this.#change({ deadline: this.#in(fallback.intervalMs) });
    } else this.#change({ deadline: undefined });
  }

  reload(): void {
    this.setRemaining(this.#state.intervalMs);
  }

  /** Lets go of the clock, and leaves the state for a successor. */
  close(): void {
    this.#isClosed = true;
    this.#cancel?.();
  }

  #expire(): void {
    if (this.ports.excuse?.()) return;

    const { fallback } = this.settings;
    const { enabled, action, actionChosen, intervalMs, use, logTimeout } = this.#state;
    const cause =
      fallback && !enabled
        ? { action: fallback.action, intervalMs: fallback.intervalMs, actionChosen: true }
        : { action, intervalMs, actionChosen };

    const fallsBack = fallback && (enabled || fallback.always);
    this.#change({
      enabled: false,
      expiredUse: use,
      expiredUses: [...new Set([...this.#state.expiredUses, use])],
      deadline: fallsBack ? this.#in(fallback.intervalMs) : undefined,
    });
    this.ports.onExpiry({ ...cause, use, logTimeout });
  }

  #in(delayMs: number): number {
    return this.ports.clock.monotonic() + delayMs;
  }

  #change(changes: Partial<TimerState>): void {
    this.#state = { ...this.#state, ...changes };

    this.#cancel?.();
    if (this.#state.deadline !== undefined && !this.#isClosed) {
      this.#cancel = this.ports.clock.after(this.remainingMs, () => this.#expire());
    }
    this.ports.onChange();
  }
}
