// How a board's sensors answer to power and airflow.

import type { ChannelSettings } from '@pilotlight/hwmon/conf';
import type { Channel } from '@pilotlight/hwmon/kinds';
import * as z from 'zod';

/** In a board folder. */
export const SIMULATION_FILE = 'simulation.yaml';

const Behaviour = z.object({
  /** The reading while the host is off, and while it is on with the fans as they start. */
  off: z.number(),
  on: z.number().optional(),
  /** Whether the rise from `off` to `on` depends on the fans. */
  cooled: z.boolean().default(false),
});

export type Behaviour = z.infer<typeof Behaviour>;

export const Simulation = z.object({
  /** Percent by which readings wander. Without it a settled board does no work at all. */
  noise: z.number().min(0).max(50).default(0),
  sensors: z.record(z.string(), Behaviour).default({}),
});

/** The duty at which fans start, and turn at their `on` speed. */
export const USUAL_PWM = 128;

/** Air moves a little even when every fan has stopped. */
const LEAST_AIRFLOW = 0.15;

/** Forced convection: heat transfer grows with about this power of the air's speed. */
const CONVECTION_EXPONENT = 0.6;

const TYPICAL: Record<Channel['type'], number> = {
  temp: 30,
  in: 3.3,
  curr: 2,
  power: 50,
  energy: 1000,
  fan: 6000,
  humidity: 40,
  freq: 50,
};

/** For a sensor that the board does not describe: a steady reading that raises no alarm. */
export function steadyBehaviour({ type, kind }: Channel, settings: ChannelSettings): Behaviour {
  const low = (settings.WARNLO ?? settings.CRITLO ?? -Infinity) / kind.perUnit;
  const high = (settings.WARNHI ?? settings.CRITHI ?? Infinity) / kind.perUnit;

  const candidates = [
    TYPICAL[type],
    (low + high) / 2,
    high - Math.abs(high) / 4,
    low + Math.abs(low) / 4,
  ];
  return {
    off: candidates.find((value) => value > low && value < high) ?? TYPICAL[type],
    cooled: false,
  };
}

/** Where a reading is heading. `airflow` is 1 with the fans as they start. */
export function settledValue(
  { off, on = off, cooled }: Behaviour,
  isPowered: boolean,
  airflow: number,
): number {
  if (!isPowered) return off;
  return cooled ? off + (on - off) / Math.max(airflow, LEAST_AIRFLOW) ** CONVECTION_EXPONENT : on;
}

/** Degrees within which a temperature has arrived. */
const CLOSE_ENOUGH = 0.25;

/** One step of a temperature towards where it is heading. */
export function approach(value: number, target: number): number {
  return Math.abs(target - value) < CLOSE_ENOUGH ? target : (value + target) / 2;
}
