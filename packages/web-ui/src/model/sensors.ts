import type { Health, Sensor, ThresholdName } from '../redfish/types.ts';
import { spaced } from './format.ts';

/** By UCUM's symbol: ours, and the decimals worth showing. */
const UNITS: Record<string, [symbol: string, decimals: number]> = {
  Cel: ['°C', 1],
  RPM: ['RPM', 0],
  W: ['W', 0],
  'A.h': ['Ah', 2],
  '[ft_i]3/min': ['CFM', 1],
};

export const THRESHOLDS: Record<ThresholdName, { label: string; health: Health }> = {
  LowerCritical: { label: 'Lower critical', health: 'Critical' },
  LowerCaution: { label: 'Lower warning', health: 'Warning' },
  UpperCaution: { label: 'Upper warning', health: 'Warning' },
  UpperCritical: { label: 'Upper critical', health: 'Critical' },
};

export const THRESHOLD_NAMES = Object.keys(THRESHOLDS) as ThresholdName[];

export interface Limit {
  value: number;
  health: Health;
  isUpper: boolean;
}

export const unitOf = ({ ReadingUnits = '' }: Sensor): string =>
  UNITS[ReadingUnits]?.[0] ?? ReadingUnits;

export const kindOf = ({ ReadingType = 'Other' }: Sensor): string =>
  ReadingType === 'Rotational' ? 'Fan' : spaced(ReadingType);

/** A sensor that has no reading, and no fault either, is not known to be well. */
export const toneOf = ({ Status: { State, Health = 'OK' } }: Sensor): Health | 'Unknown' =>
  Health === 'OK' && State !== 'Enabled' ? 'Unknown' : Health;

export function formatReading(sensor: Sensor, reading: number | null): string {
  if (reading === null) return 'No reading';
  return `${reading.toFixed(UNITS[sensor.ReadingUnits ?? '']?.[1] ?? 2)} ${unitOf(sensor)}`;
}

export const limitsOf = ({ Thresholds }: Sensor): Limit[] =>
  THRESHOLD_NAMES.flatMap((name) => {
    const value = Thresholds?.[name]?.Reading;
    if (typeof value !== 'number') return [];
    return { value, health: THRESHOLDS[name].health, isUpper: name.startsWith('Upper') };
  });

/** A scale with room for these readings and for every threshold. */
export function scaleOf(sensor: Sensor, readings: (number | null)[]): [low: number, high: number] {
  const limits = limitsOf(sensor);
  const points = [...limits.map(({ value }) => value), ...readings.filter((one) => one !== null)];
  if (limits.every(({ isUpper }) => isUpper)) points.push(0);

  const [low, high] = [Math.min(...points), Math.max(...points)];
  const margin = (high - low) / 8 || 1;
  return [low === 0 ? 0 : low - margin, high + margin];
}

/** From the hottest down. */
export const hottest = (all: Sensor[], readingOf: (sensor: Sensor) => number | null): Sensor[] =>
  all
    .filter((sensor) => sensor.ReadingType === 'Temperature' && readingOf(sensor) !== null)
    .sort((a, b) => (readingOf(b) ?? 0) - (readingOf(a) ?? 0));
