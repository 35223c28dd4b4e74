// A sensor as it is on the bus now.

import type { Infer, Mirror } from '@pilotlight/bus';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import {
  CriticalThreshold,
  type SensorUnit,
  SensorValue,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';
import { type Scale, toRaw } from '@pilotlight/ipmi/scale';
import { THRESHOLDS, type Threshold } from '@pilotlight/ipmi/sdr';

export const SENSOR_INTERFACES = [
  SensorValue,
  WarningThreshold,
  CriticalThreshold,
  OperationalStatus,
];

export interface LiveSensor {
  readonly path: string;
  readonly unit: Infer<typeof SensorUnit>;
  /** Undefined while there is no good reading. */
  readonly value: number | undefined;
  /** Infinite or NaN if unknown. */
  readonly min: number;
  readonly max: number;
  /** Those that the sensor has, though it may not have set them. */
  readonly settable: readonly Threshold[];
  readonly thresholds: ReadonlyMap<Threshold, number>;
  readonly alarms: readonly Threshold[];
}

export function readSensor(sensors: Mirror, path: string): LiveSensor | undefined {
  const reading = sensors.get(path, SensorValue);
  if (!reading) return undefined;

  const warning = sensors.get(path, WarningThreshold);
  const critical = sensors.get(path, CriticalThreshold);
  const limits = { ...warning, ...critical };
  const raised = {
    WarningLow: warning?.WarningAlarmLow,
    WarningHigh: warning?.WarningAlarmHigh,
    CriticalLow: critical?.CriticalAlarmLow,
    CriticalHigh: critical?.CriticalAlarmHigh,
  };
  const works = sensors.get(path, OperationalStatus)?.Functional !== false;
  const levels = THRESHOLDS.map((name) => [name, limits[name] ?? Number.NaN] as const);

  return {
    path,
    unit: reading.Unit,
    value: works && Number.isFinite(reading.Value) ? reading.Value : undefined,
    min: reading.MinValue,
    max: reading.MaxValue,
    settable: THRESHOLDS.filter((name) => name in limits),
    thresholds: new Map(levels.filter(([, level]) => Number.isFinite(level))),
    alarms: THRESHOLDS.filter((name) => raised[name]),
  };
}

export const rawThresholds = (
  { thresholds }: LiveSensor,
  scale: Scale,
): Partial<Record<Threshold, number>> =>
  Object.fromEntries([...thresholds].map(([name, level]) => [name, toRaw(scale, level)]));
