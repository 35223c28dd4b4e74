import type { Clock } from '@pilotlight/service';
import type { Policy } from './model.ts';

interface Failures {
  count: number;
  latestAt: number;
  /** Set while the account is locked. */
  cancelUnlock?: () => void;
}

/** Counts each account's failed logins in a row, at all doors together. Accounts go by number. */
export class Lockout {
  readonly #failures = new Map<number, Failures>();

  constructor(
    private readonly clock: Clock,
    private readonly policy: () => Policy,
    private readonly onChange: (id: number, isLocked: boolean) => void,
  ) {}

  isLocked(id: number): boolean {
    return this.#failures.get(id)?.cancelUnlock !== undefined;
  }

  /** Attempts on a locked account do not prolong its lock. */
  countFailure(id: number): void {
    const { MaxLoginAttemptBeforeLockout: limit, AccountUnlockTimeout: seconds } = this.policy();
    if (limit === 0 || this.isLocked(id)) return;

    const now = this.clock.monotonic();
    const earlier = this.#failures.get(id);
    const isRecent = earlier && (seconds === 0 || now - earlier.latestAt < seconds * 1000);
    const failures: Failures = { count: isRecent ? earlier.count + 1 : 1, latestAt: now };
    this.#failures.set(id, failures);
    if (failures.count < limit) return;

    failures.cancelUnlock = seconds
      ? this.clock.after(seconds * 1000, () => this.clear(id))
      : () => undefined;
    this.onChange(id, true);
  }

  clear(id: number): void {
    const cancelUnlock = this.#failures.get(id)?.cancelUnlock;
    this.#failures.delete(id);
    if (!cancelUnlock) return;

    cancelUnlock();
    this.onChange(id, false);
  }

  clearAll(): void {
    for (const id of [...this.#failures.keys()]) this.clear(id);
  }

  close(): void {
    for (const { cancelUnlock } of this.#failures.values()) cancelUnlock?.();
  }
}
