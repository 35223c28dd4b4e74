import type { Clock } from '@pilotlight/service';
import type { Watcher } from '../backend.ts';

/** Passes a change of level on once it has lasted. To or from unknown, it is passed on at once. */
export function debounced(clock: Clock, delayMs: number, watcher: Watcher): Watcher {
  let seen: boolean | undefined;
  let told: boolean | undefined;
  let cancel: (() => void) | undefined;

  function tell(): void {
    told = seen;
    watcher(told);
  }

  return (isHigh) => {
    if (isHigh === seen) return;
    seen = isHigh;
    cancel?.();

    if (seen === told) return;
    if (seen === undefined || told === undefined || delayMs === 0) tell();
    else cancel = clock.after(delayMs, tell);
  };
}
