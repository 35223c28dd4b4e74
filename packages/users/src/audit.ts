import { StorageFailure } from '@pilotlight/interfaces/errors';
import type { AuditEntry } from '@pilotlight/interfaces/users';
import type { Clock, Storage, StoredFormat } from '@pilotlight/service';
import { StoredTime } from '@pilotlight/service/stored-time';
import * as z from 'zod';

export const MAX_ENTRIES_PER_KIND = 250;
const MAX_TEXT_LENGTH = 200;

/** A monitor logs in for every poll. Within this time, its logins are one entry with a count. */
const REPEAT_MS = 3600_000;

/**
 * Each kind has its own file and cap, so that a flood of one cannot push the others out. To spare
 * the flash, entries that come within `pauseMs` of a write wait for the end of that time.
 */
const KINDS = {
  changes: { pauseMs: 1000, foldsRepeats: false },
  logins: { pauseMs: 10_000, foldsRepeats: true },
  failures: { pauseMs: 60_000, foldsRepeats: true },
} as const;
type Kind = keyof typeof KINDS;

const FORMAT: StoredFormat<AuditEntry[]> = {
  version: 1,
  schema: z.array(
    z.object({
      time: StoredTime,
      user: z.string(),
      source: z.string(),
      action: z.string(),
      succeeded: z.boolean(),
      count: z.uint32(),
    }),
  ),
};

export type Deed = Omit<AuditEntry, 'time' | 'count'>;

const isSameDeed = (a: Deed, b: Deed): boolean =>
  a.user === b.user && a.source === b.source && a.action === b.action;

// Cutting may split a surrogate pair, which the round trip through UTF-8 mends.
const clipped = (text: string): string => Buffer.from(text.slice(0, MAX_TEXT_LENGTH)).toString();

class AuditFile {
  readonly #name: string;
  #entries: Promise<AuditEntry[]> | undefined;
  #isUnsaved = false;
  #isWriteDue = false;
  #endPause: (() => void) | undefined;

  constructor(
    private readonly kind: Kind,
    private readonly storage: Storage,
    private readonly clock: Clock,
  ) {
    this.#name = `audit/${kind}.json`;
  }

  /** Read when first needed, which keeps start-up cheap. */
  entries(): Promise<AuditEntry[]> {
    this.#entries ??= this.storage.read(this.#name, FORMAT).then((stored) => stored ?? []);
    return this.#entries;
  }

  async add(deed: Deed): Promise<void> {
    const time = this.clock.now();
    const entries = await this.entries();
    this.#isUnsaved = true;

    const repeated = KINDS[this.kind].foldsRepeats
      ? entries.findLast((entry) => isSameDeed(entry, deed))
      : undefined;
    if (repeated && Math.abs(time - repeated.time) < REPEAT_MS) {
      // A count is not worth a write: it is saved with the next entry, or at the end.
      Object.assign(repeated, { time, count: Math.min(repeated.count + 1, 0xffff_ffff) });
      return;
    }

    entries.push({ time, ...deed, count: 1 });
    if (entries.length > MAX_ENTRIES_PER_KIND) entries.shift();
    this.#isWriteDue = true;
    if (!this.#endPause) await this.#writeIfDue();
  }

  async close(): Promise<void> {
    await this.#entries;
    this.#endPause?.();
    await (this.#isUnsaved ? this.#write() : this.storage.drained());
  }

  async #writeIfDue(): Promise<void> {
    this.#endPause = undefined;
    if (!this.#isWriteDue) return;

    this.#endPause = this.clock.after(KINDS[this.kind].pauseMs, () => void this.#writeIfDue());
    await this.#write();
  }

  async #write(): Promise<void> {
    this.#isUnsaved = this.#isWriteDue = false;
    try {
      await this.storage.write(this.#name, FORMAT, await this.entries());
    } catch (error) {
      // The storage has reported it, and a full disk must not stop logins.
      if (!StorageFailure.is(error)) throw error;
      this.#isUnsaved = true;
    }
  }
}

/** Who logged in, who failed to, and who changed what. */
export class AuditLog {
  readonly #files: Record<Kind, AuditFile>;

  constructor(storage: Storage, clock: Clock) {
    const file = (kind: Kind): AuditFile => new AuditFile(kind, storage, clock);
    this.#files = { changes: file('changes'), logins: file('logins'), failures: file('failures') };
  }

  /** A refused change goes with the failed logins: any account can make those without end. */
  change(deed: Deed): Promise<void> {
    return this.#add(deed.succeeded ? 'changes' : 'failures', deed);
  }

  login(deed: Deed): Promise<void> {
    return this.#add(deed.succeeded ? 'logins' : 'failures', deed);
  }

  async read(): Promise<AuditEntry[]> {
    const kinds = await Promise.all(Object.values(this.#files).map((file) => file.entries()));
    return kinds.flat().sort((a, b) => a.time - b.time);
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.#files).map((file) => file.close()));
  }

  #add(kind: Kind, { user, source, action, succeeded }: Deed): Promise<void> {
    const texts = { user: clipped(user), source: clipped(source), action: clipped(action) };
    return this.#files[kind].add({ ...texts, succeeded });
  }
}
