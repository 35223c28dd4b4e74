import type { PowerWiring } from '@pilotlight/gpio/power-wiring';
import type { Clock, Events, Log } from '@pilotlight/service';
import type { Hardware } from './hardware.ts';
import type { State } from './state.ts';
import type { Hook } from './targets.ts';

/** What the power sequence needs of the other services. */
export interface Neighbours {
  /** Runs whatever is hooked into a target, and says why if that fails. It never rejects. */
  reach(hook: Hook): Promise<string | undefined>;
  /** Resolves when nothing forbids a boot, and meanwhile tells what does. */
  untilBootIsAllowed(signal: AbortSignal, waitingFor: (reason: string) => void): Promise<void>;
  /** Queues a soft off for the host's firmware. `fetched` tells later if it took it. */
  askHostToHalt(signal: AbortSignal): Promise<{ fetched: Promise<boolean> }>;
  /** Whether the settings allow a reboot now. It uses up the one-time setting. */
  takeAutoReboot(signal: AbortSignal): Promise<boolean>;
}

export interface Ports {
  readonly state: State;
  readonly hardware: Hardware;
  readonly wiring: PowerWiring;
  readonly neighbours: Neighbours;
  readonly clock: Clock;
  readonly events: Pick<Events, 'record'>;
  readonly log: Log;
}
