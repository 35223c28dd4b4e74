import { ResourceNotFound } from '@pilotlight/bus';
import { InvalidArgument, TooManyResources } from '@pilotlight/interfaces/errors';
import { type Clock, SerialQueue } from '@pilotlight/service';
import { blamesHardware, calloutsOf } from './callouts.ts';
import { type Entry, isInformational, MAX_ID, type Report, sizeOf } from './entry.ts';
import type { Options } from './options.ts';

const MAX_RESOLUTION_BYTES = 1024;

/** Events can arrive faster than flash takes them. */
const MAX_UNSAVED_EVENTS = 2048;

/** Every change resolves once it is durable. */
export interface Archive {
  save(entry: Entry): Promise<void>;
  remove(id: number): Promise<void>;
  /** Remembers the last id given out, for when no stored entry shows it. */
  saveLastId(id: number): Promise<void>;
}

export interface LogView {
  show(entry: Entry): void;
  hide(id: number): void;
}

export interface LogPorts {
  archive: Archive;
  view: LogView;
  clock: Pick<Clock, 'now'>;
  firmwareVersion(): Promise<string>;
  quiescesOnHardwareError(): boolean;
  quiesceHost(): void;
}

/** The entries and their rules. Nothing is shown or acknowledged before it is stored. */
export class EventLog {
  /** Oldest first. */
  readonly #entries = new Map<number, Entry>();
  readonly #changes = new SerialQueue();
  #lastId = 0;
  #unsaved = 0;

  constructor(
    private readonly options: Options,
    private readonly ports: LogPorts,
  ) {}

  async restore(entries: readonly Entry[], lastId: number): Promise<void> {
    this.#lastId = entries.reduce((last, { id }) => Math.max(last, id), lastId);
    for (const entry of entries.toSorted((a, b) => a.id - b.id)) this.#put(entry);
    await this.#evict();
  }

  async create(report: Report): Promise<Entry> {
    const size = sizeOf(report);
    const { maxEntryBytes } = this.options;
    if (size > maxEntryBytes) {
      throw InvalidArgument(`The event takes ${size} bytes, and the limit is ${maxEntryBytes}`);
    }
    if (this.#unsaved >= MAX_UNSAVED_EVENTS) {
      throw TooManyResources(`${MAX_UNSAVED_EVENTS} events are waiting to be saved`);
    }

    const created = this.ports.clock.now();
    this.#unsaved++;
    try {
      return await this.#changes.run(() => this.#append(report, created));
    } finally {
      this.#unsaved--;
    }
  }

  setResolved(id: number, resolved: boolean): Promise<void> {
    return this.#amend(id, 'resolved', resolved);
  }

  async setResolution(id: number, resolution: string): Promise<void> {
    if (Buffer.byteLength(resolution) > MAX_RESOLUTION_BYTES) {
      throw InvalidArgument(`A resolution is at most ${MAX_RESOLUTION_BYTES} bytes`);
    }
    await this.#amend(id, 'resolution', resolution);
  }

  delete(id: number): Promise<void> {
    return this.#changes.run(async () => {
      this.#find(id);
      await this.#remove(id);
    });
  }

  clear(): Promise<void> {
    return this.#changes.run(async () => {
      for (const id of [...this.#entries.keys()]) await this.#remove(id);
      await this.ports.archive.saveLastId(0);
      this.#lastId = 0;
    });
  }

  drained(): Promise<void> {
    return this.#changes.drained();
  }

  async #append(report: Report, created: number): Promise<Entry> {
    if (this.#lastId >= MAX_ID) throw TooManyResources('No entry id is left: clear the log');

    const { ports } = this;
    const isHardwareError = blamesHardware(report) && !isInformational(report);
    const entry: Entry = {
      id: this.#lastId + 1,
      created,
      updated: created,
      severity: report.severity,
      message: report.message,
      data: Object.entries(report.data),
      callouts: calloutsOf(report, this.options.deviceCallouts),
      blocking: isHardwareError && ports.quiescesOnHardwareError(),
      resolved: false,
      resolution: '',
      firmwareVersion: await ports.firmwareVersion(),
    };

    await ports.archive.save(entry);
    this.#lastId = entry.id;
    this.#put(entry);
    if (entry.blocking) ports.quiesceHost();
    await this.#evict();
    return entry;
  }

  #amend<Key extends keyof Entry>(id: number, key: Key, value: Entry[Key]): Promise<void> {
    return this.#changes.run(async () => {
      const entry = this.#find(id);
      if (entry[key] === value) return;

      const amended = { ...entry, [key]: value, updated: this.ports.clock.now() };
      await this.ports.archive.save(amended);
      this.#put(amended);
    });
  }

  async #evict(): Promise<void> {
    const entries = [...this.#entries.values()];
    const surplus = [
      ...entries.filter(isInformational).slice(0, -this.options.maxInformational),
      ...entries.filter((entry) => !isInformational(entry)).slice(0, -this.options.maxErrors),
    ];
    // The archive reports its own failures, and the next event makes another attempt.
    await Promise.allSettled(surplus.map(({ id }) => this.#remove(id)));
  }

  async #remove(id: number): Promise<void> {
    const { archive, view } = this.ports;
    // Deleting is how a full disk is mended, so it must not depend on a write.
    if (id === this.#lastId) await archive.saveLastId(id).catch(() => undefined);

    await archive.remove(id);
    this.#entries.delete(id);
    view.hide(id);
  }

  #put(entry: Entry): void {
    this.#entries.set(entry.id, entry);
    this.ports.view.show(entry);
  }

  #find(id: number): Entry {
    const entry = this.#entries.get(id);
    if (!entry) throw ResourceNotFound(`There is no entry ${id}`);
    return entry;
  }
}
