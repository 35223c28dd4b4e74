import { leafOf, type Mirror, parentOf, type Values } from '@pilotlight/bus';
import { AssociationDefinitions } from '@pilotlight/interfaces/association';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import {
  CriticalThreshold,
  SENSORS_PATH,
  SensorValue,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';
import { SENSORS } from '../uris.ts';
import type { Status } from './health.ts';
import { inNaturalOrder } from './order.ts';

/** The whole machine's draw. */
export const TOTAL_POWER_PATH = `${SENSORS_PATH}/power/total_power`;

export type ThresholdName = `${'Warning' | 'Critical'}${'High' | 'Low'}`;

export interface Sensor {
  readonly path: string;
  readonly kind: string;
  readonly name: string;
  readonly unit: Values<typeof SensorValue>['Unit'];
  /** Null while there is no good reading. */
  readonly reading: number | null;
  readonly min: number | undefined;
  readonly max: number | undefined;
  /** Null where one could be set and is not; undefined where it cannot. */
  readonly thresholds: Record<ThresholdName, number | null | undefined>;
  readonly status: Status;
  /** The inventory item that it measures. */
  readonly part: string | undefined;
}

/** `fan_tach/fan0` is `fantach_fan0`, as in bmcweb. */
export function sensorId(path: string): string {
  return `${leafOf(parentOf(path)).replaceAll('_', '')}_${leafOf(path)}`;
}

export const sensorUri = (path: string): string => `${SENSORS}/${sensorId(path)}`;

const known = (value: number | undefined): number | null | undefined =>
  value === undefined || Number.isFinite(value) ? value : null;

export function readSensor(mirror: Mirror, path: string): Sensor | undefined {
  const value = mirror.get(path, SensorValue);
  if (!value) return undefined;

  const warning = mirror.get(path, WarningThreshold);
  const critical = mirror.get(path, CriticalThreshold);
  const hasFailed = mirror.get(path, OperationalStatus)?.Functional === false;
  const reading = hasFailed ? null : (known(value.Value) ?? null);

  const isCritical = hasFailed || critical?.CriticalAlarmHigh || critical?.CriticalAlarmLow;
  const isWarning = warning?.WarningAlarmHigh || warning?.WarningAlarmLow;

  return {
    path,
    kind: leafOf(parentOf(path)),
    name: leafOf(path),
    unit: value.Unit,
    reading,
    min: known(value.MinValue) ?? undefined,
    max: known(value.MaxValue) ?? undefined,
    thresholds: {
      WarningHigh: known(warning?.WarningHigh),
      WarningLow: known(warning?.WarningLow),
      CriticalHigh: known(critical?.CriticalHigh),
      CriticalLow: known(critical?.CriticalLow),
    },
    part: mirror
      .get(path, AssociationDefinitions)
      ?.Associations.find(({ forward }) => forward === 'inventory')?.endpoint,
    status: {
      State: reading === null ? 'UnavailableOffline' : 'Enabled',
      Health: isCritical ? 'Critical' : isWarning ? 'Warning' : 'OK',
    },
  };
}

export const allSensors = (mirror: Mirror): Sensor[] =>
  inNaturalOrder(mirror.paths(SensorValue)).flatMap((path) => readSensor(mirror, path) ?? []);
