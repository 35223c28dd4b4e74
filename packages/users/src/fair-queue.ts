import { Unavailable } from '@pilotlight/interfaces/errors';

export const MAX_WAITING_PER_LANE = 128;
const MAX_LANES = 64;

/**
 * Runs slow jobs one at a time, with lanes taking turns. A flood of logins then delays its own lane
 * only, and leaves Node's other worker threads free for the disk.
 */
export class FairQueue {
  readonly #lanes = new Map<string, (() => Promise<void>)[]>();
  #isRunning = false;

  async run<T>(lane: string, job: () => Promise<T>): Promise<T> {
    const waiting = this.#lanes.get(lane) ?? [];
    const isFull = waiting.length
      ? waiting.length >= MAX_WAITING_PER_LANE
      : this.#lanes.size >= MAX_LANES;
    if (isFull) throw Unavailable('Too many logins are waiting to be checked');

    return new Promise((resolve, reject) => {
      waiting.push(() => job().then(resolve, reject));
      this.#lanes.set(lane, waiting);
      if (!this.#isRunning) void this.#runAll();
    });
  }

  async #runAll(): Promise<void> {
    this.#isRunning = true;
    // A lane that is put back goes to the end of the map, where this loop meets it again.
    for (const [lane, waiting] of this.#lanes) {
      const next = waiting.shift();
      this.#lanes.delete(lane);
      if (waiting.length > 0) this.#lanes.set(lane, waiting);
      await next?.();
    }
    this.#isRunning = false;
  }
}
