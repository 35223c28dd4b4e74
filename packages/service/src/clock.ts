/** Time as a port, so that logic can be tested without waiting. */
export interface Clock {
  /** Milliseconds since the epoch. It can jump, so it is only for stamping records. */
  now(): number;
  /** Milliseconds that only ever go forward, for measuring. All processes share its origin. */
  monotonic(): number;
  /** Runs `callback` after a delay of any length, unless the returned function is called first. */
  after(delayMs: number, callback: () => void): () => void;
}

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  // The kernel's count, not this process's, so that a deadline outlives a service's restart.
  monotonic: () => Number(process.hrtime.bigint()) / 1e6,
  after(delayMs, callback) {
    let timer: NodeJS.Timeout;
    const wait = (remainingMs: number): void => {
      timer =
        remainingMs > LONGEST_TIMER_MS
          ? setTimeout(wait, LONGEST_TIMER_MS, remainingMs - LONGEST_TIMER_MS)
          : setTimeout(callback, remainingMs);
    };
    wait(delayMs);
    return () => clearTimeout(timer);
  },
};

/** Resolves after a delay. If `signal` aborts first, it rejects with the signal's reason. */
export function sleep(clock: Clock, delayMs: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();

    const cancel = clock.after(delayMs, () => {
      signal.removeEventListener('abort', abort);
      resolve();
    });
    function abort(): void {
      cancel();
      reject(signal.reason);
    }
    signal.addEventListener('abort', abort, { once: true });
  });
}
