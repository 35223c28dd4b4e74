import type { Mapper, Mirror } from '@pilotlight/bus';
import { Delete, DeleteAll } from '@pilotlight/interfaces/common';
import { LOGGING_PATH, LogCapacity, LogEntry, LoggingCreate } from '@pilotlight/interfaces/logging';
import { Completion, IpmiError } from '@pilotlight/ipmi';
import type { SelRecord } from '@pilotlight/ipmi/sel';
import type { Clock } from '@pilotlight/service';
import { RecordList } from '../record-list.ts';
import { type Entry, entryFor } from './entries.ts';

/** Record ids run from 1 to this. */
const MAX_RECORD_ID = 0xfffe;

/** The caps of upstream's logging daemon, which does not publish them. */
const UPSTREAM_CAPACITY = { MaxErrors: 200, MaxInformational: 10 };

export interface SelEntry {
  readonly recordId: number;
  readonly path: string;
  readonly entry: Entry;
}

const recordIdOf = (entryId: number): number => ((entryId + MAX_RECORD_ID - 1) % MAX_RECORD_ID) + 1;

/** Oldest first. Entry ids have 32 bits; where two meet in 16, the newer takes the next free. */
export function numbered(entries: readonly (readonly [string, Entry])[]): SelEntry[] {
  const taken = new Set<number>();

  return entries
    .toSorted(([, a], [, b]) => a.Id - b.Id)
    .slice(-MAX_RECORD_ID)
    .map(([path, entry]) => {
      let recordId = recordIdOf(entry.Id);
      while (taken.has(recordId)) recordId = recordIdOf(recordId + 1);
      taken.add(recordId);
      return { recordId, path, entry };
    });
}

/** The event log, seen as a SEL. */
export class SelView {
  /** When an entry was last seen to go, on the BMC's clock. */
  erasedAtMs: number | undefined;

  #list: RecordList<SelEntry> | undefined;
  #reservation = 0;
  #isReserved = false;

  static async open(mapper: Mapper, clock: Pick<Clock, 'now'>): Promise<SelView> {
    const log = await mapper.mirror(LOGGING_PATH, [LogEntry, LoggingCreate, LogCapacity]);
    return new SelView(mapper, log, clock);
  }

  private constructor(
    private readonly mapper: Mapper,
    private readonly log: Mirror,
    clock: Pick<Clock, 'now'>,
  ) {
    log.onChange(({ kind }) => {
      // Nothing that a record shows can change.
      if (kind === 'changed') return;
      this.#list = undefined;

      // Section 31.4.1: nobody is to clear an event that they have not seen.
      if (kind === 'added') this.cancelReservation();
      else if (this.#isServed) this.erasedAtMs = clock.now();
    });
  }

  get #isServed(): boolean {
    return this.log.get(LOGGING_PATH, LoggingCreate) !== undefined;
  }

  /** How many entries the log holds before it drops the oldest. */
  get capacity(): number {
    const caps = this.log.get(LOGGING_PATH, LogCapacity) ?? UPSTREAM_CAPACITY;
    return caps.MaxErrors + caps.MaxInformational;
  }

  async list(): Promise<RecordList<SelEntry>> {
    await this.log.settled();
    // A log that is away is not an empty one.
    if (!this.#isServed) throw new IpmiError(Completion.Unspecified);

    this.#list ??= new RecordList(numbered(this.log.entries(LogEntry)));
    return this.#list;
  }

  reserve(): number {
    this.#reservation = (this.#reservation % 0xffff) + 1;
    this.#isReserved = true;
    return this.#reservation;
  }

  checkReservation(reservation: number): void {
    if (this.#isReserved && reservation === this.#reservation) return;
    throw new IpmiError(Completion.ReservationCancelled, { reservation });
  }

  cancelReservation(): void {
    this.#isReserved = false;
  }

  /** Gives the new record's id, once it is durable. */
  async add(record: SelRecord): Promise<number> {
    const logging = this.mapper.client(LoggingCreate, LOGGING_PATH);
    const created = await logging.call('Create', entryFor(record));

    const shown = this.#isServed ? (await this.list()).records : [];
    const recordId = shown.findLast(({ path }) => path === created)?.recordId;
    return recordId ?? recordIdOf(Number(created.split('/').at(-1)));
  }

  async delete(recordId: number): Promise<number> {
    const { record } = (await this.list()).find(recordId);
    await this.mapper.client(Delete, record.path).call('Delete');
    return record.recordId;
  }

  async clear(): Promise<void> {
    await this.mapper.client(DeleteAll, LOGGING_PATH).call('DeleteAll');
    this.cancelReservation();
  }
}
