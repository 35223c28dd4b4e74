import type { Unsubscribe } from '@pilotlight/bus';

/** The host's power, as the board's other parts feel it. */
export interface Rails {
  readonly isPowered: boolean;
  onChange(listener: (isPowered: boolean) => unknown): Unsubscribe;
}
