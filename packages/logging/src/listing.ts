// Entries as the operator's commands read and print them.

import { type Bus, decodeProperties, ObjectManager, type Variant } from '@pilotlight/bus';
import { AssociationDefinitions } from '@pilotlight/interfaces/association';
import { LOGGING_PATH, LOGGING_SERVICE, LogEntry } from '@pilotlight/interfaces/logging';
import { table } from '@pilotlight/service/cli';
import type { Entry } from './entry.ts';

export interface Listed {
  id: number;
  time: string;
  updated: string;
  severity: Entry['severity'];
  message: string;
  resolved: boolean;
  resolution: string;
  /** Empty once the entry is resolved. */
  callouts: string[];
  data: Record<string, string>;
}

const isoTime = (epochMs = 0n): string => new Date(Number(epochMs)).toISOString();

/** The entry among an object's interfaces, if there is one. */
export function entryIn(interfaces: Record<string, Record<string, Variant>>): Listed | undefined {
  const values = decodeProperties(LogEntry, interfaces[LogEntry.name] ?? {});
  if (values.Id === undefined) return undefined;

  const links = interfaces[AssociationDefinitions.name] ?? {};
  const { Associations = [] } = decodeProperties(AssociationDefinitions, links);
  return {
    id: values.Id,
    time: isoTime(values.Timestamp),
    updated: isoTime(values.UpdateTimestamp),
    severity: values.Severity ?? 'Error',
    message: values.Message ?? '',
    resolved: values.Resolved ?? false,
    resolution: values.Resolution ?? '',
    callouts: Associations.filter(({ forward }) => forward === 'callout').map(
      ({ endpoint }) => endpoint,
    ),
    data: values.AdditionalData ?? {},
  };
}

/** Oldest first. */
export async function readEntries(bus: Bus): Promise<Listed[]> {
  const manager = bus.client(ObjectManager, LOGGING_SERVICE, LOGGING_PATH);
  return Object.values(await manager.call('GetManagedObjects'))
    .flatMap((interfaces) => entryIn(interfaces) ?? [])
    .sort((a, b) => a.id - b.id);
}

export const HEADINGS = ['ID', 'TIME', 'SEVERITY', 'STATE', 'MESSAGE', 'CALLOUT'];

export function rowOf({ id, time, severity, resolved, message, callouts }: Listed): unknown[] {
  const parts = callouts.map((path) => path.split('/').at(-1));
  return [id, time, severity, resolved ? 'resolved' : 'open', message, parts.join(',')];
}

export function detailsOf(entry: Listed): string[] {
  return table([
    ['Id', entry.id],
    ['Time', entry.time],
    ['Updated', entry.updated],
    ['Severity', entry.severity],
    ['Message', entry.message],
    ['Resolved', entry.resolved ? 'yes' : 'no'],
    ...(entry.resolution ? [['Resolution', entry.resolution]] : []),
    ...entry.callouts.map((path) => ['Callout', path]),
    ...Object.entries(entry.data).map(([key, value]) => ['Data', `${key}=${value}`]),
  ]);
}
