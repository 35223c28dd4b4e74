import type { Clock } from '@pilotlight/service';

/** A timer that runs at most once at a time: starting it again replaces the earlier run. */
export class Alarm {
  #cancel: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly ring: () => void,
  ) {}

  get isRunning(): boolean {
    return this.#cancel !== undefined;
  }

  start(delayMs: number): void {
    this.stop();
    this.#cancel = this.clock.after(delayMs, () => {
      this.#cancel = undefined;
      this.ring();
    });
  }

  stop(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }
}
