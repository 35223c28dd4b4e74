import { isDeepStrictEqual } from 'node:util';
import { type Clock, type Log, messageOf, SerialQueue } from '@pilotlight/service';
import type { LedState } from './model.ts';

const RETRY_MS = 1000;

export type WriteLed = (led: string, state: LedState) => Promise<void>;

/** Brings LEDs to their wanted states: writes only those that differ, and retries failures. */
export class Driver {
  readonly #written = new Map<string, LedState>();
  readonly #failing = new Set<string>();
  readonly #passes = new SerialQueue();
  #wanted = new Map<string, LedState>();
  #cancelRetry: (() => void) | undefined;
  #isStopped = false;

  constructor(
    private readonly write: WriteLed,
    private readonly clock: Pick<Clock, 'after'>,
    private readonly log: Pick<Log, 'warn' | 'info'>,
  ) {}

  /** Resolves after one attempt at each LED, whatever came of it. */
  drive(wanted: Map<string, LedState>): Promise<void> {
    this.#wanted = wanted;
    return this.#passes.run(() => this.#pass());
  }

  /** Writes an LED again, because its service has restarted and may have lost its state. */
  refresh(led: string): Promise<void> {
    return this.#passes.run(() => {
      this.#written.delete(led);
      return this.#pass();
    });
  }

  stop(): Promise<void> {
    this.#isStopped = true;
    this.#cancelRetry?.();
    return this.#passes.drained();
  }

  async #pass(): Promise<void> {
    if (this.#isStopped) return;
    this.#cancelRetry?.();

    const outdated = [...this.#wanted].filter(
      ([led, state]) => !isDeepStrictEqual(this.#written.get(led), state),
    );
    await Promise.all(outdated.map(([led, state]) => this.#attempt(led, state)));

    if (this.#failing.size > 0 && !this.#isStopped) {
      this.#cancelRetry = this.clock.after(RETRY_MS, () => void this.drive(this.#wanted));
    }
  }

  async #attempt(led: string, state: LedState): Promise<void> {
    this.#written.delete(led);
    try {
      await this.write(led, state);
      this.#written.set(led, state);
      if (this.#failing.delete(led)) this.log.info(`LED ${led} no longer fails`);
    } catch (error) {
      if (!this.#failing.has(led)) this.log.warn(`Cannot set LED ${led}: ${messageOf(error)}`);
      this.#failing.add(led);
    }
  }
}
