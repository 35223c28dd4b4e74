import type { Unsubscribe } from '@pilotlight/bus';
import type { Clock } from '@pilotlight/service';

/** Starts listening for something, and calls `finish` when it comes. */
export type Source<T> = (finish: (outcome: T) => void) => Unsubscribe;

/** The outcome of whichever source finishes first. Rejects if `signal` aborts before that. */
export async function firstOf<T>(signal: AbortSignal, ...sources: Source<T>[]): Promise<T> {
  signal.throwIfAborted();
  const subscriptions: Unsubscribe[] = [];

  try {
    return await new Promise<T>((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      signal.addEventListener('abort', abort);
      subscriptions.push(
        () => signal.removeEventListener('abort', abort),
        ...sources.map((source) => source(resolve)),
      );
    });
  } finally {
    for (const unsubscribe of subscriptions) unsubscribe();
  }
}

export const timeOut =
  <const T>(clock: Clock, delayMs: number, outcome: T): Source<T> =>
  (finish) =>
    clock.after(delayMs, () => finish(outcome));

/** For work that cannot be called off, and that never rejects. */
export const completion =
  <T>(work: Promise<T>): Source<T> =>
  (finish) => {
    void work.then(finish);
    return () => undefined;
  };
