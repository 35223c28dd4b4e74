import type { Clock } from '@pilotlight/service';
import type { Policy } from './model.ts';

/** Counts each account's failed logins in a row, at all doors together. Accounts go by number. */
export class Lockout {
  readonly #failures = new Map<number, { count: number; latestAt: number }>();
  /** For each locked account, the way to cancel its unlocking. */
  readonly #locks = new Map<number, () => void>();

  constructor(
    private readonly clock: Clock,
    private readonly policy: () => Policy,
    private readonly onChange: (id: number, isLocked: boolean) => void,
  ) {}

  isLocked(id: number): boolean {
    return this.#locks.has(id);
  }

  /** How many more failures lock the account. Infinity if lockout is off, or it is locked. */
  attemptsLeft(id: number): number {
    const { MaxLoginAttemptBeforeLockout: limit } = this.policy();
    if (limit === 0 || this.isLocked(id)) return Number.POSITIVE_INFINITY;
    return Math.max(limit - this.#recentFailures(id), 1);
  }

  /** Attempts on a locked account do not prolong its lock. */
  countFailure(id: number): void {
    const attemptsLeft = this.attemptsLeft(id);
    if (attemptsLeft === 1) this.lock(id);
    if (attemptsLeft === 1 || !Number.isFinite(attemptsLeft)) return;

    const count = this.#recentFailures(id) + 1;
    this.#failures.set(id, { count, latestAt: this.clock.monotonic() });
  }

  lock(id: number, elapsedMs = 0): void {
    const lockMs = this.policy().AccountUnlockTimeout * 1000;
    const cancelUnlock = lockMs
      ? this.clock.after(Math.max(lockMs - elapsedMs, 0), () => this.clear(id))
      : () => undefined;

    this.#locks.set(id, cancelUnlock);
    this.onChange(id, true);
  }

  clear(id: number): void {
    this.#failures.delete(id);
    this.#locks.get(id)?.();
    if (this.#locks.delete(id)) this.onChange(id, false);
  }

  clearAll(): void {
    for (const id of [...this.#failures.keys(), ...this.#locks.keys()]) this.clear(id);
  }

  close(): void {
    for (const cancelUnlock of this.#locks.values()) cancelUnlock();
  }

  /** Failures are forgotten after as long as a lock lasts. */
  #recentFailures(id: number): number {
    const lockMs = this.policy().AccountUnlockTimeout * 1000;
    const { count = 0, latestAt = 0 } = this.#failures.get(id) ?? {};
    return lockMs === 0 || this.clock.monotonic() - latestAt < lockMs ? count : 0;
  }
}
