// What IPMI says about a sensor or a part, worked out from what D-Bus says.

import { basename } from 'node:path/posix';
import { covers, type Scale, scaleFor } from '@pilotlight/ipmi/scale';
import { Entity, MAX_NAME_LENGTH, type RecordBase, SensorType } from '@pilotlight/ipmi/sdr';
import type { LiveSensor } from './live-sensor.ts';

export interface Quantity {
  readonly sensorType: number;
  /** Table 43-15. */
  readonly unit: number;
  readonly percentage: boolean;
  /** The least that the scale covers if the sensor does not state its range. */
  readonly usual: readonly [low: number, high: number];
}

const quantity = (sensorType: number, unit: number, high: number, low = 0): Quantity => ({
  sensorType,
  unit,
  percentage: false,
  usual: [low, high],
});

const UNNAMED = quantity(SensorType.OtherUnits, 0, 25);
const PERCENTAGE: Quantity = { ...UNNAMED, percentage: true, usual: [0, 100] };

const QUANTITIES: Partial<Record<LiveSensor['unit'], Quantity>> = {
  DegreesC: quantity(SensorType.Temperature, 1, 127, -128),
  Volts: quantity(SensorType.Voltage, 4, 2.5),
  Amperes: quantity(SensorType.Current, 5, 25),
  Watts: quantity(SensorType.OtherUnits, 6, 500),
  Joules: quantity(SensorType.OtherUnits, 7, 1e6),
  CFM: quantity(SensorType.OtherUnits, 17, 250),
  RPMS: quantity(SensorType.Fan, 18, 25_000),
  Hertz: quantity(SensorType.OtherUnits, 19, 100),
  Meters: quantity(SensorType.OtherUnits, 34, 5000),
  Radians: quantity(SensorType.OtherUnits, 39, 7),
  Percent: PERCENTAGE,
  PercentRH: PERCENTAGE,
};

export const quantityOf = ({ unit }: LiveSensor): Quantity => QUANTITIES[unit] ?? UNNAMED;

/** Room beyond a reading or threshold that stretches a scale, so that it is rarely redone. */
const HEADROOM = 1.2;

/**
 * A scale for the sensor's range, reading and thresholds. Clients keep a copy of the repository,
 * so the `previous` one stays for as long as it will do.
 */
export function scaleOf(sensor: LiveSensor, previous?: Scale): Scale {
  const { min, max, value, thresholds } = sensor;
  const stated = [min, max].filter(Number.isFinite);
  const levels = [...thresholds.values(), ...(value === undefined ? [] : [value])];
  if (previous && [...stated, ...levels].every((level) => covers(previous, level))) return previous;

  const range =
    stated.length === 2 && min < max ? stated : [...stated, ...quantityOf(sensor).usual];
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const beyond = levels
    .filter((level) => level < low || level > high)
    .flatMap((level) => [level, level * HEADROOM]);
  return scaleFor(Math.min(low, ...beyond), Math.max(high, ...beyond));
}

const ENTITIES: [pattern: RegExp, entity: number][] = [
  [/psu|power_?supply|^ps\d/i, Entity.PowerSupply],
  [/ambient|inlet/i, Entity.AirInlet],
  [/dimm|memory/i, Entity.MemoryDevice],
  [/fan/i, Entity.Fan],
  [/cpu|proc|core|^p\d+_/i, Entity.Processor],
  [/^(chassis|system)$/i, Entity.Chassis],
];

/** Higher instances mean something else (section 39.1). */
const MAX_INSTANCE = 0x5f;

/** Gives out the names and entity instances of one repository. */
export class Labels {
  readonly #names: Set<string>;
  readonly #instances = new Map<string, number>();

  constructor(taken: readonly string[] = []) {
    this.#names = new Set(taken);
  }

  /** Instances count from 1, for each `kind` of thing that an entity has. */
  next(path: string, number: number, kind = ''): Omit<RecordBase, 'recordId'> {
    const leaf = basename(path);
    const entity = ENTITIES.find(([pattern]) => pattern.test(leaf))?.[1] ?? Entity.SystemBoard;

    const series = `${entity} ${kind}`;
    const instance = Math.min((this.#instances.get(series) ?? 0) + 1, MAX_INSTANCE);
    this.#instances.set(series, instance);
    return { name: this.#name(leaf, number), entity, instance };
  }

  /** Clients find a sensor by its name, so one that is taken ends in `~` and the number. */
  #name(leaf: string, number: number): string {
    const plain = leaf.slice(0, MAX_NAME_LENGTH);
    const suffix = this.#names.has(plain) ? `~${number.toString(16)}` : '';
    this.#names.add(plain);
    return plain.slice(0, MAX_NAME_LENGTH - suffix.length) + suffix;
  }
}
