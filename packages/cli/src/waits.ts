import type { Log } from '@pilotlight/service';

const NOTICE_INTERVAL_S = 10;

/** Says what a start or a stop is waiting for, once that has taken unusually long. */
export class Waits {
  readonly #open = new Set<() => string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly log: Log) {}

  /** `what` follows "waiting for". A function is asked anew for each notice. */
  async during<T>(what: string | (() => string), work: Promise<T>): Promise<T> {
    const describe = (): string => (typeof what === 'string' ? what : what());
    this.#open.add(describe);
    this.#timer ??= setInterval(() => this.#tell(), NOTICE_INTERVAL_S * 1000);

    try {
      return await work;
    } finally {
      this.#open.delete(describe);
      if (this.#open.size === 0) {
        clearInterval(this.#timer);
        this.#timer = undefined;
      }
    }
  }

  #tell(): void {
    this.log.info(`Still waiting for ${[...this.#open].map((describe) => describe()).join(', ')}`);
  }
}
