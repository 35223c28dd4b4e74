import type { Clock } from '@pilotlight/service';

/** Runs `work` at each multiple of the interval, so that all timers wake the process together. */
export function every(clock: Clock, intervalMs: number, work: () => void): () => void {
  let cancel: () => void;
  const schedule = (): void => {
    // A timer may fire a moment early, and the same beat must not come twice.
    const leftMs = intervalMs - (clock.monotonic() % intervalMs);
    cancel = clock.after(Math.ceil(leftMs < intervalMs / 10 ? leftMs + intervalMs : leftMs), () => {
      schedule();
      work();
    });
  };
  schedule();
  return () => cancel();
}

export function pause(clock: Clock, delayMs: number): Promise<void> {
  return new Promise((resolve) => clock.after(delayMs, resolve));
}

/** Waits for `work`, but no longer than the limit. The work goes on regardless. */
export function atMost(clock: Clock, limitMs: number, work: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(limitMs, () => resolve(undefined));
    work.finally(cancel).then(resolve, reject);
  });
}
