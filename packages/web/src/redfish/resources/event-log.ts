import { leafOf } from '@pilotlight/bus';
import { AssociationDefinitions } from '@pilotlight/interfaces/association';
import { Delete, DeleteAll } from '@pilotlight/interfaces/common';
import { INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import { LOG_ENTRIES_PATH, LOGGING_PATH, LogEntry } from '@pilotlight/interfaces/logging';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { NO_PARAMETERS } from '../protocol/body.ts';
import { required } from '../protocol/messages.ts';
import {
  action,
  collection,
  dateTime,
  type Json,
  link,
  operation,
  type Resource,
} from '../protocol/resource.ts';
import { odataType, oem } from '../protocol/schemas.ts';
import { EVENT_LOG, LOG_ENTRIES, SYSTEM } from '../uris.ts';
import { messageOfEntry, originOfEntry, severityOf } from '../views/log-entries.ts';
import { inNaturalOrder } from '../views/order.ts';

const CLEAR = 'LogService.ClearLog';

const entryPath = (id: string): string => `${LOG_ENTRIES_PATH}/${id}`;

export function eventLog({ machine, mapper, clock, parts }: Redfish): Resource[] {
  async function describe(id: string): Promise<Json | undefined> {
    const log = await machine.view('log');
    const entry = log.get(entryPath(id), LogEntry);
    if (!entry) return undefined;

    const callouts = (log.get(entryPath(id), AssociationDefinitions)?.Associations ?? [])
      .filter(({ forward }) => forward === 'callout')
      .map(({ endpoint }) => endpoint);
    const origin = originOfEntry(entry, await parts());
    const { MessageId, Message, MessageArgs } = messageOfEntry(entry);

    return {
      '@odata.id': `${LOG_ENTRIES}/${id}`,
      '@odata.type': odataType('LogEntry'),
      Id: id,
      Name: 'Event Log Entry',
      EntryType: 'Event',
      Created: dateTime(entry.Timestamp),
      Modified: dateTime(entry.UpdateTimestamp),
      Severity: severityOf(entry),
      MessageId,
      Message,
      MessageArgs,
      Resolved: entry.Resolved,
      Resolution: entry.Resolution || undefined,
      Links: origin && { OriginOfCondition: link(origin) },
      Oem: oem('LogEntry', {
        Event: entry.Message,
        Level: entry.Severity,
        AdditionalData: Object.entries(entry.AdditionalData ?? {}).map((pair) => pair.join('=')),
        Callouts: callouts.map((path) => path.replace(`${INVENTORY_PATH}/`, '')),
      }),
    };
  }

  async function describeAll(): Promise<unknown[]> {
    const paths = (await machine.view('log')).paths(LogEntry);
    const found = await Promise.all(inNaturalOrder(paths.map(leafOf)).map(describe));
    return found.filter(Boolean);
  }

  /** With the entries themselves, which is how clients expect a log. */
  async function entries(): Promise<Json> {
    let Members = await describeAll();

    // An empty log and an absent one are not the same thing. It may also have come back meanwhile.
    if (Members.length === 0) {
      required((await mapper.has(LOGGING_PATH, [DeleteAll])) || undefined, 'logging');
      Members = await describeAll();
    }
    return { Name: 'Event Log Entries', 'Members@odata.count': Members.length, Members };
  }

  return [
    collection(`${SYSTEM}/LogServices`, 'LogService', 'Log Services', () => ['EventLog']),
    {
      path: EVENT_LOG,
      type: 'LogService',
      role: 'ReadOnly',
      read: () => ({
        Id: 'EventLog',
        Name: 'Event Log',
        ServiceEnabled: true,
        LogEntryType: 'Event',
        OverWritePolicy: 'WrapsWhenFull',
        DateTime: dateTime(clock.now()),
        DateTimeLocalOffset: '+00:00',
        Entries: link(LOG_ENTRIES),
        Actions: action(EVENT_LOG, CLEAR),
      }),
      actions: {
        [CLEAR]: operation({
          role: 'Operator',
          body: NO_PARAMETERS,
          run: () => mapper.client(DeleteAll, LOGGING_PATH).call('DeleteAll'),
        }),
      },
    },
    { path: LOG_ENTRIES, type: 'LogEntryCollection', role: 'ReadOnly', read: entries },
    {
      path: `${LOG_ENTRIES}/{id}`,
      type: 'LogEntry',
      role: 'ReadOnly',
      read: ({ id }) => describe(id),
      patch: operation({
        role: 'Operator',
        body: z.strictObject({ Resolved: z.boolean() }),
        run: ({ Resolved }, { id }) =>
          mapper.client(LogEntry, entryPath(id)).set('Resolved', Resolved),
      }),
      remove: {
        role: 'Operator',
        run: ({ id }) => mapper.client(Delete, entryPath(id)).call('Delete'),
      },
    },
  ];
}
