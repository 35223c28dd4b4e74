import { type Bus, implement, type Served, type Values } from '@pilotlight/bus';
import { IpmiWatchdog, Watchdog, WatchdogExpiry } from '@pilotlight/interfaces/watchdog';
import type { Action } from './settings.ts';
import type { Timer } from './timer.ts';

/** 285,000 years is as good as any longer time. */
const toMs = (value: bigint): number => Math.min(Number(value), Number.MAX_SAFE_INTEGER);

function valuesOf({ state, remainingMs }: Timer): Values<typeof Watchdog> {
  return {
    Initialized: state.initialized,
    Enabled: state.enabled,
    LogTimeout: state.logTimeout,
    ExpireAction: state.action,
    Interval: BigInt(state.intervalMs),
    TimeRemaining: BigInt(remainingMs),
    CurrentTimerUse: state.use,
    ExpiredTimerUse: state.expiredUse,
  };
}

/** A timer on the bus. */
export class WatchdogObject {
  readonly #watchdog: Served<typeof Watchdog>;
  readonly #ipmi: Served<typeof IpmiWatchdog>;
  readonly #expiry = implement(WatchdogExpiry, {});

  constructor(
    bus: Bus,
    path: string,
    private readonly timer: Timer,
    onPing: () => void = () => undefined,
  ) {
    this.#watchdog = implement(Watchdog, {
      values: { ...valuesOf(timer), TimeRemaining: () => BigInt(timer.remainingMs) },
      setters: {
        Initialized: (initialized) => timer.adjust({ initialized }),
        Enabled: (enabled) => (enabled ? timer.enable() : timer.disable()),
        LogTimeout: (logTimeout) => timer.adjust({ logTimeout }),
        ExpireAction: (action) => timer.adjust({ action, actionChosen: true }),
        Interval: (interval) => timer.adjust({ intervalMs: toMs(interval) }),
        CurrentTimerUse: (use) => timer.adjust({ use }),
        ExpiredTimerUse: (expiredUse) => timer.adjust({ expiredUse }),
        TimeRemaining(remaining) {
          onPing();
          timer.setRemaining(toMs(remaining));
        },
      },
      methods: {
        ResetTimeRemaining({ EnableWatchdog }) {
          onPing();
          timer.reload();
          if (EnableWatchdog) timer.enable();
        },
      },
    });
    this.#ipmi = implement(IpmiWatchdog, {
      values: { ExpiredUses: timer.state.expiredUses },
      methods: {
        ClearExpiredUses: ({ uses }) =>
          timer.adjust({
            expiredUses: timer.state.expiredUses.filter((use) => !uses.includes(use)),
          }),
      },
    });

    bus.addObjectManager(path);
    bus.add(path, this.#watchdog, this.#ipmi, this.#expiry);
  }

  publish(): void {
    this.#ipmi.update({ ExpiredUses: this.timer.state.expiredUses });
    this.#watchdog.update(valuesOf(this.timer));
  }

  announceTimeout(Action: Action): void {
    this.#expiry.emit('Timeout', { Action });
  }
}
