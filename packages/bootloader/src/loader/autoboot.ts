import type { Clock } from '@pilotlight/service';
import type { Choice } from './catalog.ts';

const SECOND_MS = 1000;

export interface AutobootPorts {
  clock: Clock;
  /** The best default option of those found so far. */
  best(): Choice | undefined;
  boot(choice: Choice): void;
  changed(): void;
}

/** The countdown. It starts with the first option that it could boot, and waits for no other. */
export class Autoboot {
  /** Undefined until it is allowed, and again once it is over. */
  #timeoutSeconds: number | undefined;
  #secondsLeft = 0;
  #wasCancelled = false;
  #stopTimer: (() => void) | undefined;

  constructor(private readonly ports: AutobootPorts) {}

  get countdown(): { secondsLeft: number; choice: Choice } | undefined {
    const choice = this.#stopTimer && this.ports.best();
    return choice && { secondsLeft: this.#secondsLeft, choice };
  }

  allow(timeoutSeconds: number): void {
    if (!this.#wasCancelled) this.#timeoutSeconds = timeoutSeconds;
  }

  /** To be called whenever options have come or gone. */
  reconsider(): void {
    if (this.#timeoutSeconds === undefined) return;
    if (!this.ports.best()) this.#pause();
    else if (!this.#stopTimer) this.#wait(this.#timeoutSeconds);
  }

  /** For good. Tells whether a countdown was running. */
  cancel(): boolean {
    const wasCounting = this.#stopTimer !== undefined;
    this.#wasCancelled = true;
    this.#timeoutSeconds = undefined;
    this.#pause();
    return wasCounting;
  }

  #pause(): void {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
  }

  #wait(secondsLeft: number): void {
    this.#secondsLeft = secondsLeft;
    this.#stopTimer = this.ports.clock.after(secondsLeft > 0 ? SECOND_MS : 0, () => {
      if (secondsLeft > 1) {
        this.#wait(secondsLeft - 1);
        return this.ports.changed();
      }
      const choice = this.ports.best();
      this.cancel();
      if (choice) this.ports.boot(choice);
    });
  }
}
