import { isWithin, leafOf, parentOf, type Values } from '@pilotlight/bus';
import { Delete, DeleteAll } from '@pilotlight/interfaces/common';
import { INVENTORY_PATH, InventoryItem } from '@pilotlight/interfaces/inventory';
import {
  OLD_EVENTS_PATH,
  OLD_INVENTORY_PATH,
  OldDelete,
  OldRecord,
  OldRecordLog,
} from '@pilotlight/interfaces/legacy';
import {
  LOG_ENTRIES_PATH,
  LOGGING_PATH,
  LogEntry,
  LoggingCreate,
} from '@pilotlight/interfaces/logging';
import { calloutsOf } from './callouts.ts';
import { oldPartPath } from './inventory.ts';
import { entryFor, type HostMessage, recordOf } from './record-format.ts';
import type { Today } from './today.ts';
import { facet, rebase, View } from './view.ts';

const MAX_UINT16 = 0xffff;

export function serveRecords({ bus, mapper, mirrors: { events, parts } }: Today): void {
  function values(path: string): Values<typeof OldRecord> {
    const entry = events.get(path, LogEntry);
    // A resolved entry has no callout any more, but its data still names the part.
    const named = entry?.AdditionalData?.CALLOUT_INVENTORY_PATH ?? '';
    const blamed = [...new Set([named, ...calloutsOf(events, path)])];
    const known = blamed.filter((part) => isWithin(part, INVENTORY_PATH));
    return recordOf(entry ?? {}, known.map(oldPartPath));
  }

  async function acceptHostMessage(message: HostMessage): Promise<number> {
    const part = message.association
      .split(' ')
      .filter((path) => isWithin(path, OLD_INVENTORY_PATH))
      .map((path) => rebase(path, OLD_INVENTORY_PATH, INVENTORY_PATH))
      .find((path) => parts.get(path, InventoryItem));

    const log = mapper.client(LoggingCreate, LOGGING_PATH);
    const id = Number(leafOf(await log.call('Create', entryFor(message, part))));
    // An id that was cut to 16 bits would be another record's.
    return id <= MAX_UINT16 ? id : 0;
  }

  async function clear(): Promise<number> {
    await mapper.client(DeleteAll, LOGGING_PATH).call('DeleteAll');
    return 0;
  }

  // A log that is away is not an empty one, so nothing stays at this path without it.
  const log = facet(OldRecordLog, { methods: { acceptHostMessage, clear } });
  new View(bus, log).follow(events, LoggingCreate, (path) =>
    path === LOGGING_PATH ? OLD_EVENTS_PATH : undefined,
  );

  new View(
    bus,
    facet(OldRecord, { values }),
    facet(OldDelete, {
      methods: { delete: (_, entry) => mapper.client(Delete, entry).call('Delete') },
    }),
  ).follow(events, LogEntry, (entry) =>
    parentOf(entry) === LOG_ENTRIES_PATH ? `${OLD_EVENTS_PATH}/${leafOf(entry)}` : undefined,
  );
}
