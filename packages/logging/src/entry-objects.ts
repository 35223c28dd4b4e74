import { type Bus, implement, type Served, type Values } from '@pilotlight/bus';
import { type Link, Links } from '@pilotlight/interfaces/association';
import { Delete, FilePath } from '@pilotlight/interfaces/common';
import {
  ErrorBlocksTransition,
  LOGGING_PATH,
  LogEntry,
  logEntryPath,
} from '@pilotlight/interfaces/logging';
import { SoftwareVersion } from '@pilotlight/interfaces/software';
import type { Entry } from './entry.ts';
import type { EventLog, LogView } from './event-log.ts';

const blockPath = (id: number): string => `${LOGGING_PATH}/block${id}`;

function valuesOf(entry: Entry): Values<typeof LogEntry> {
  return {
    Id: entry.id,
    Timestamp: BigInt(entry.created),
    UpdateTimestamp: BigInt(entry.updated),
    Severity: entry.severity,
    Message: entry.message,
    EventId: '',
    AdditionalData: Object.fromEntries(entry.data),
    Resolution: entry.resolution,
    Resolved: entry.resolved,
    ServiceProviderNotify: 'NotSupported',
  };
}

function linksOf({ resolved, callouts }: Entry): Link[] {
  if (resolved) return [];
  return callouts.map((endpoint) => ({ forward: 'callout', reverse: 'fault', endpoint }));
}

/** The entries on the bus, and the objects through which some of them block a power-on. */
export class EntryObjects implements LogView {
  readonly #shown = new Map<number, { properties: Served<typeof LogEntry>; links: Links }>();
  readonly #blocks = new Set<number>();

  constructor(
    private readonly bus: Bus,
    private readonly log: () => EventLog,
    private readonly fileOf: (id: number) => string,
  ) {}

  show(entry: Entry): void {
    const shown = this.#shown.get(entry.id);
    if (shown) {
      shown.links.update(linksOf(entry));
      shown.properties.update(valuesOf(entry));
    } else {
      this.#add(entry);
    }
    this.#setBlock(entry.id, entry.blocking && !entry.resolved);
  }

  hide(id: number): void {
    this.#setBlock(id, false);
    this.#shown.delete(id);
    this.bus.remove(logEntryPath(id));
  }

  #add(entry: Entry): void {
    const { id } = entry;
    const links = new Links(linksOf(entry));
    const properties = implement(LogEntry, {
      values: valuesOf(entry),
      setters: {
        Resolved: (resolved) => this.log().setResolved(id, resolved),
        Resolution: (text) => this.log().setResolution(id, text),
      },
    });

    this.#shown.set(id, { properties, links });
    this.bus.add(
      logEntryPath(id),
      properties,
      ...links.interfaces,
      implement(Delete, { methods: { Delete: () => this.log().delete(id) } }),
      implement(SoftwareVersion, { values: { Version: entry.firmwareVersion, Purpose: 'BMC' } }),
      implement(FilePath, { values: { Path: this.fileOf(id) } }),
    );
  }

  #setBlock(id: number, blocks: boolean): void {
    if (!blocks) {
      if (this.#blocks.delete(id)) this.bus.remove(blockPath(id));
    } else if (!this.#blocks.has(id)) {
      const endpoint = logEntryPath(id);
      const links = new Links([{ forward: 'blocking_error', reverse: 'blocking_obj', endpoint }]);
      this.#blocks.add(id);
      this.bus.add(blockPath(id), implement(ErrorBlocksTransition, {}), ...links.interfaces);
    }
  }
}
