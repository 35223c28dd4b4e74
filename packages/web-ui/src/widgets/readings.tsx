import type { VNode } from 'preact';
import { now } from '../clock.ts';
import { formatReading, limitsOf, scaleOf } from '../model/sensors.ts';
import { traceOf } from '../redfish/machine.ts';
import type { Sensor } from '../redfish/types.ts';

const SPARK_MS = 60_000;

export const readingOf = (sensor: Sensor): number | null => traceOf(sensor).latest;

export const Reading = ({ sensor }: { sensor: Sensor }): VNode => (
  <span class="reading" data-tone={sensor.Status.Health}>
    {formatReading(sensor, readingOf(sensor))}
  </span>
);

/** How near a reading is to its upper thresholds. */
export function Gauge({ sensor }: { sensor: Sensor }): VNode {
  const reading = readingOf(sensor);
  const [low, high] = scaleOf(sensor, [reading]);
  const percent = (value: number): string => `${(100 * (value - low)) / (high - low)}%`;

  return (
    <span class="gauge" data-tone={sensor.Status.Health}>
      <span style={{ width: percent(reading ?? low) }} />
      {limitsOf(sensor)
        .filter(({ isUpper }) => isUpper)
        .map(({ value, health }) => (
          <i key={health} data-tone={health} style={{ left: percent(value) }} />
        ))}
    </span>
  );
}

/** The last minute, in a box of 100 by 100 that is stretched to fit. */
export function Sparkline({ sensor }: { sensor: Sensor }): VNode {
  const trace = traceOf(sensor);
  const from = now.value - SPARK_MS;
  const [times, values] = trace.between(from, now.value);
  const known = values.filter((value) => value !== null);

  const [low, high] = [Math.min(...known), Math.max(...known)];
  // Noise in the last digit should not look like a storm.
  const span = Math.max(high - low, Math.abs(high) / 10) || 1;

  const steps = values.map((value, index) => {
    const x = Math.min((100 * ((times[index] ?? from) - from)) / SPARK_MS, 100);
    const isJoined = typeof values[index - 1] === 'number';
    if (value === null) return isJoined ? `H${x}` : '';

    const y = 50 - (80 * (value - (low + high) / 2)) / span;
    return isJoined ? `H${x}V${y}` : `M${x} ${y}`;
  });

  return (
    <svg class="sparkline" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
      <path d={steps.join('')} data-tone={sensor.Status.Health} />
    </svg>
  );
}
