import { OperationalStatus } from '@pilotlight/interfaces/common';
import { SENSORS_PATH, SensorValue } from '@pilotlight/interfaces/sensor';
import type { Context } from '../context.ts';
import { readSensor } from '../sdr/live-sensor.ts';

/** DCMI states the period in 32 bits of milliseconds, so after 49 days a new one starts. */
const MAX_PERIOD_MS = 0xffff_ffff;

export interface PowerSummary {
  current: number;
  minimum: number;
  maximum: number;
  average: number;
  periodMs: number;
}

/** The statistics of a reading that holds until the next. Time without one does not count. */
export class PowerStatistics {
  #watts: number | undefined;
  #sinceMs = 0;
  #minimum = Number.POSITIVE_INFINITY;
  #maximum = Number.NEGATIVE_INFINITY;
  #millijoules = 0;
  #periodMs = 0;

  record(watts: number | undefined, atMs: number): void {
    if (this.#watts !== undefined) {
      this.#millijoules += this.#watts * (atMs - this.#sinceMs);
      this.#periodMs += atMs - this.#sinceMs;
    }
    if (this.#periodMs > MAX_PERIOD_MS) {
      this.#minimum = Number.POSITIVE_INFINITY;
      this.#maximum = Number.NEGATIVE_INFINITY;
      this.#millijoules = this.#periodMs = 0;
    }

    this.#watts = watts;
    this.#sinceMs = atMs;
    this.#minimum = Math.min(this.#minimum, watts ?? this.#minimum);
    this.#maximum = Math.max(this.#maximum, watts ?? this.#maximum);
  }

  /** Undefined while there is no reading. */
  summary(atMs: number): PowerSummary | undefined {
    const current = this.#watts;
    this.record(current, atMs);
    if (current === undefined) return undefined;

    const periodMs = this.#periodMs;
    const average = periodMs > 0 ? this.#millijoules / periodMs : current;
    return { current, minimum: this.#minimum, maximum: this.#maximum, average, periodMs };
  }
}

export interface PowerMeter {
  /** Whether the board has any of the sensors. */
  exists(): Promise<boolean>;
  summary(): Promise<PowerSummary | undefined>;
}

/** Follows the sum of the board's power sensors from now on. */
export async function openPowerMeter({ mapper, config, clock }: Context): Promise<PowerMeter> {
  const folder = `${SENSORS_PATH}/power`;
  const mirror = await mapper.mirror(folder, [SensorValue, OperationalStatus]);
  const statistics = new PowerStatistics();

  // A supply that has been pulled draws nothing, but one that cannot be read spoils the sum.
  const present = () =>
    config.powerSensors.flatMap((name) => readSensor(mirror, `${folder}/${name}`) ?? []);

  function sample(): void {
    const sensors = present();
    const watts = sensors.reduce((sum, { value }) => sum + (value ?? Number.NaN), 0);
    const isKnown = sensors.length > 0 && Number.isFinite(watts);
    statistics.record(isKnown ? watts : undefined, clock.monotonic());
  }
  sample();
  mirror.onChange(sample);

  return {
    exists: () => mirror.settled().then(() => present().length > 0),
    summary: () => mirror.settled().then(() => statistics.summary(clock.monotonic())),
  };
}
