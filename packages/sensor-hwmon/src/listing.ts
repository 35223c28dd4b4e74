// Sensors as an operator sees them, whichever service has them.

import type { Mapper, Mirror } from '@pilotlight/bus';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import {
  CriticalThreshold,
  SENSORS_PATH,
  SensorValue,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';
import type { Thresholds } from './alarms.ts';

export interface Listed {
  name: string;
  /** NaN, which JSON shows as null, while there is no reading. */
  value: number;
  unit: string;
  status: 'ok' | 'warning' | 'critical' | 'failed' | 'unavailable';
  thresholds: Thresholds;
}

export const mirrorSensors = (mapper: Mapper): Promise<Mirror> =>
  mapper.mirror(SENSORS_PATH, [
    SensorValue,
    WarningThreshold,
    CriticalThreshold,
    OperationalStatus,
  ]);

export const nameOf = (path: string): string => path.slice(SENSORS_PATH.length + 1);

export function describe(mirror: Mirror, path: string): Listed | undefined {
  const reading = mirror.get(path, SensorValue);
  const warning = mirror.get(path, WarningThreshold);
  const critical = mirror.get(path, CriticalThreshold);
  if (!reading) return undefined;

  function status(): Listed['status'] {
    if (mirror.get(path, OperationalStatus)?.Functional === false) return 'failed';
    if (Number.isNaN(reading?.Value)) return 'unavailable';
    if (critical?.CriticalAlarmHigh || critical?.CriticalAlarmLow) return 'critical';
    return warning?.WarningAlarmHigh || warning?.WarningAlarmLow ? 'warning' : 'ok';
  }

  return {
    name: nameOf(path),
    value: reading.Value,
    unit: reading.Unit,
    status: status(),
    thresholds: {
      CriticalLow: critical?.CriticalLow ?? Number.NaN,
      WarningLow: warning?.WarningLow ?? Number.NaN,
      WarningHigh: warning?.WarningHigh ?? Number.NaN,
      CriticalHigh: critical?.CriticalHigh ?? Number.NaN,
    },
  };
}
