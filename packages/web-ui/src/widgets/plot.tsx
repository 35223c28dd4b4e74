import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { now } from '../clock.ts';
import { formatReading, limitsOf, scaleOf, unitOf } from '../model/sensors.ts';
import { HISTORY_MS } from '../model/trace.ts';
import { traceOf } from '../redfish/machine.ts';
import type { Sensor } from '../redfish/types.ts';

const HEIGHT = 260;
const SHORTEST_SPAN_MS = 60_000;
const BAND_OPACITY = 0.11;

/** A canvas knows no style sheet, so the theme's colours are read off an element. */
function colour({ root }: uPlot, name: string): string {
  root.style.outlineColor = `var(--${name})`;
  return getComputedStyle(root).outlineColor;
}

/** Each band reaches from its threshold to the next one out, or to the edge. */
function drawBands(plot: uPlot, sensor: Sensor): void {
  const { ctx, bbox } = plot;
  const limits = limitsOf(sensor);
  const yOf = (value: number): number => plot.valToPos(value, 'y', true);

  ctx.save();
  for (const [index, { value, health, isUpper }] of limits.entries()) {
    const next = limits[index + (isUpper ? 1 : -1)];
    const end = next ? yOf(next.value) : bbox.top + (isUpper ? 0 : bbox.height);

    ctx.fillStyle = colour(plot, health.toLowerCase());
    ctx.globalAlpha = BAND_OPACITY;
    ctx.fillRect(bbox.left, yOf(value), bbox.width, end - yOf(value));
    ctx.globalAlpha = 0.7;
    ctx.fillRect(bbox.left, Math.round(yOf(value)), bbox.width, devicePixelRatio);
  }
  ctx.restore();
}

const clockTime = (ms: number): string => new Date(ms).toTimeString().slice(0, 8);

function optionsFor(sensor: () => Sensor, width: number): uPlot.Options {
  const axis: uPlot.Axis = {
    font: '11px system-ui, sans-serif',
    stroke: (plot) => colour(plot, 'muted'),
    grid: { width: 1, stroke: (plot) => colour(plot, 'line') },
    ticks: { show: false },
  };

  return {
    width,
    height: HEIGHT,
    ms: 1,
    padding: [10, 4, 0, 0],
    cursor: { y: false, drag: { x: false, y: false } },
    scales: {
      x: { range: (_, first, last) => [Math.min(first, last - SHORTEST_SPAN_MS), last] },
      y: { range: (_, low, high) => scaleOf(sensor(), [low, high]) },
    },
    axes: [
      { ...axis, size: 28, space: 90, values: (_, times) => times.map(clockTime) },
      { ...axis, size: 48 },
    ],
    series: [
      { label: 'Time', value: (_, time) => (time ? clockTime(time) : '–') },
      {
        label: 'Reading',
        value: (_, reading) => (reading === null ? '–' : formatReading(sensor(), reading)),
        stroke: (plot) => colour(plot, 'accent'),
        width: 2,
        points: { show: false },
        paths: uPlot.paths.stepped?.({ align: 1 }),
      },
    ],
    hooks: { drawAxes: [(plot) => drawBands(plot, sensor())] },
  };
}

export function Plot({ sensor }: { sensor: Sensor }): VNode {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const latest = useRef(sensor);
  latest.current = sensor;

  useEffect(() => {
    const element = box.current;
    if (!element) return;

    const options = optionsFor(() => latest.current, element.clientWidth);
    const made = new uPlot(options, [[], []], element);
    const resizes = new ResizeObserver(() =>
      made.setSize({ width: element.clientWidth, height: HEIGHT }),
    );
    resizes.observe(element);
    plot.current = made;

    return () => {
      resizes.disconnect();
      made.destroy();
    };
  }, []);

  const data = traceOf(sensor).between(now.value - HISTORY_MS, now.value);
  useEffect(() => plot.current?.setData(data));

  const label = `Recent readings of ${sensor.Name} in ${unitOf(sensor)}, with its thresholds`;
  return <div ref={box} class="plot" role="img" aria-label={label} />;
}
