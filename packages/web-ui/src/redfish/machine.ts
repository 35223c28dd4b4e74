// What the console knows of the machine at all times, whichever page is open.

import { effect, type Signal, signal } from '@preact/signals';
import { Trace } from '../model/trace.ts';
import { Live, LiveCollection, noticeChange, readAllAgain } from './live.ts';
import { isCutOff, listen } from './stream.ts';
import type * as Redfish from './types.ts';
import { CHASSIS, EVENT_LOG, MANAGER, SENSORS, SYSTEM } from './uris.ts';

/** However fast readings come, they are drawn at most this often. */
const REDRAW_MS = 250;

const traces = new Map<string, Trace>();
const pushedAt = new Map<string, number>();
const redraws: Signal<number> = signal(0);
let isRedrawDue = false;

function record(uri: string, reading: number | null): void {
  const trace = traces.get(uri) ?? new Trace();
  traces.set(uri, trace);
  trace.add(Date.now(), reading);

  if (isRedrawDue) return;
  isRedrawDue = true;
  setTimeout(() => {
    isRedrawDue = false;
    redraws.value++;
  }, REDRAW_MS);
}

/** A component that asks is drawn again when readings change. */
export function traceOf(sensor: Redfish.Sensor): Trace {
  void redraws.value;
  return traces.get(sensor['@odata.id']) ?? new Trace();
}

export const system = new Live<Redfish.System>(SYSTEM);
export const chassis = new Live<Redfish.Chassis>(CHASSIS);
export const manager = new Live<Redfish.Manager>(MANAGER);
export const protocols = new Live<Redfish.Protocols>(`${MANAGER}/NetworkProtocol`);
export const assembly = new Live<{ Assemblies: Redfish.Part[] }>(`${CHASSIS}/Assembly`);
export const log = new LiveCollection<Redfish.LogEntry>(`${EVENT_LOG}/Entries`);

export const sensors = new LiveCollection<Redfish.Sensor>(SENSORS, (sensor, askedAt) => {
  const uri = sensor['@odata.id'];
  // A reading that was pushed while this one was on its way is the newer.
  if ((pushedAt.get(uri) ?? 0) < askedAt) record(uri, sensor.Reading);
});

function hear({ MessageId, MessageArgs, OriginOfCondition }: Redfish.EventRecord): void {
  const origin = OriginOfCondition?.['@odata.id'];
  if (!origin) return;

  if (MessageId.endsWith('.ReadingChanged')) {
    const reading = Number(MessageArgs[0]);
    pushedAt.set(origin, performance.now());
    record(origin, Number.isNaN(reading) ? null : reading);
  } else {
    noticeChange(origin);
  }
}

function markGap(): void {
  for (const uri of traces.keys()) record(uri, null);
}

/** Follows the machine until the returned function is called. */
export function followMachine(): () => void {
  const stops = [
    ...[system, chassis, manager, protocols, assembly, log, sensors].map((live) => live.watch()),
    listen({ resync: readAllAgain, hear: (events) => events.forEach(hear) }),
    effect(() => {
      if (isCutOff()) markGap();
    }),
    markGap,
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
