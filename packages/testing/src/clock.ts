import type { Clock } from '@pilotlight/service';

/** A clock that moves only when a test says so. */
export class ManualClock implements Clock {
  readonly #timers = new Set<{ due: number; callback(): void }>();
  #elapsed = 0;

  constructor(private readonly startedAt = Date.now()) {}

  now = (): number => this.startedAt + this.#elapsed;
  monotonic = (): number => this.#elapsed;

  after(delayMs: number, callback: () => void): () => void {
    const timer = { due: this.#elapsed + delayMs, callback };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  get pending(): number {
    return this.#timers.size;
  }

  /** Fires each timer at its own time, also one that another has set on the way. */
  advance(ms: number): void {
    const end = this.#elapsed + ms;

    for (;;) {
      const [next] = [...this.#timers]
        .filter(({ due }) => due <= end)
        .sort((a, b) => a.due - b.due);
      if (!next) break;
      this.#timers.delete(next);
      this.#elapsed = Math.max(this.#elapsed, next.due);
      next.callback();
    }
    this.#elapsed = end;
  }
}
