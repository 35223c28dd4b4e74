import { StandardError } from '@pilotlight/bus';
import { TooManyResources } from '@pilotlight/interfaces/errors';
import type { Clock } from '@pilotlight/service';

const MAX_WAITING_READERS = 256;

/** Less than the 25 s after which a D-Bus call times out. */
const LONGEST_WAIT_MS = 20_000;

/** The readers that have seen everything and wait for more. Each is known by its connection. */
export class WaitingReaders {
  readonly #waiting = new Map<() => void, string>();
  #isClosed = false;

  constructor(private readonly clock: Clock) {}

  wait(connection: string): Promise<void> {
    if (this.#isClosed) throw StandardError.NoReply('The console is stopping');
    if (this.#waiting.size >= MAX_WAITING_READERS) {
      throw TooManyResources(`The console can have ${MAX_WAITING_READERS} readers`);
    }

    return new Promise((resolve) => {
      const wake = (): void => {
        cancelTimer();
        this.#waiting.delete(wake);
        resolve();
      };
      const cancelTimer = this.clock.after(LONGEST_WAIT_MS, wake);
      this.#waiting.set(wake, connection);
    });
  }

  /** Wakes one connection's readers, or all. */
  wake(connection?: string): void {
    for (const [wake, owner] of this.#waiting) if (owner === (connection ?? owner)) wake();
  }

  close(): void {
    this.#isClosed = true;
    this.wake();
  }
}
