import type { Clock } from '@pilotlight/service';
import type { Account } from './model.ts';

export const PROOF_LIMIT_MS = 3000;
const MAX_OPEN = 1024;

export interface Challenge {
  readonly account: Account;
  readonly source: string;
  /** False once the account has logged in since, which starts its count of failures anew. */
  counts: boolean;
}

/**
 * The RMCP+ logins that await the client's proof. The BMC proves itself first, so a client with a
 * wrong password finds out by itself and goes away: silence is all that shows such a failure.
 */
export class Challenges {
  readonly #open = new Map<number, Challenge & { cancelTimer(): void }>();
  readonly #waiting: (() => void)[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly onUnanswered: (challenge: Challenge) => void,
  ) {}

  add(sessionId: number, account: Account, source: string): void {
    this.remove(sessionId);
    const [oldest] = this.#open.keys();
    if (oldest !== undefined && this.#open.size >= MAX_OPEN) this.#giveUp(oldest);

    const cancelTimer = this.clock.after(PROOF_LIMIT_MS, () => this.#giveUp(sessionId));
    this.#open.set(sessionId, { account, source, counts: true, cancelTimer });
  }

  remove(sessionId: number): void {
    this.#open.get(sessionId)?.cancelTimer();
    if (this.#open.delete(sessionId)) for (const wake of this.#waiting.splice(0)) wake();
  }

  countFor(accountId: number): number {
    return this.#of(accountId).filter(({ counts }) => counts).length;
  }

  forgive(accountId: number): void {
    for (const challenge of this.#of(accountId)) challenge.counts = false;
  }

  /** Resolves when one of the open challenges has been answered or given up. */
  nextOutcome(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  close(): void {
    for (const { cancelTimer } of this.#open.values()) cancelTimer();
  }

  #of(accountId: number): Challenge[] {
    return [...this.#open.values()].filter(({ account }) => account.id === accountId);
  }

  #giveUp(sessionId: number): void {
    const challenge = this.#open.get(sessionId);
    this.remove(sessionId);
    if (challenge) this.onUnanswered(challenge);
  }
}
