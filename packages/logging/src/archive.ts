import { join } from 'node:path';
import { isObjectPath } from '@pilotlight/bus';
import type { Storage, Store } from '@pilotlight/service';
import * as z from 'zod';
import { Entry, MAX_ID } from './entry.ts';
import type { Archive } from './event-log.ts';

const FOLDER = 'entries';
const ENTRY_NAME = /^entries\/([1-9]\d{0,9})\.json$/;

const LAST_ID_FORMAT = { version: 1, schema: z.int().min(0).max(MAX_ID) };

const nameOf = (id: number): string => join(FOLDER, `${id}.json`);

const formatOf = (id: number): { version: number; schema: z.ZodType<Entry> } => ({
  version: 1,
  schema: Entry.refine((entry) => entry.id === id, {
    path: ['id'],
    error: "differs from the file's name",
  }).refine(({ callouts }) => callouts.every(isObjectPath), {
    path: ['callouts'],
    error: 'must be object paths',
  }),
});

/** A file for each entry, so that an event costs one small write and damage loses one entry. */
export class FileArchive implements Archive {
  static async open(storage: Storage): Promise<FileArchive> {
    return new FileArchive(storage, await storage.open('last-id.json', LAST_ID_FORMAT, 0));
  }

  private constructor(
    private readonly storage: Storage,
    private readonly lastId: Store<number>,
  ) {}

  async load(): Promise<{ entries: Entry[]; lastId: number }> {
    const ids = (await this.storage.list(FOLDER))
      .map((name) => Number(ENTRY_NAME.exec(name)?.[1]))
      .filter((id) => id <= MAX_ID);

    const entries: Entry[] = [];
    // A few at a time: a large log must not use up the process's file descriptors.
    const waiting = ids.values();
    const readOn = async (): Promise<void> => {
      for (const id of waiting) {
        const entry = await this.storage.read(nameOf(id), formatOf(id));
        if (entry) entries.push(entry);
      }
    };
    await Promise.all([readOn(), readOn(), readOn(), readOn()]);

    // A damaged entry has used its id too.
    return { entries, lastId: Math.max(this.lastId.value, ...ids) };
  }

  fileOf(id: number): string {
    return join(this.storage.directory, nameOf(id));
  }

  save(entry: Entry): Promise<void> {
    return this.storage.write(nameOf(entry.id), formatOf(entry.id), entry);
  }

  remove(id: number): Promise<void> {
    return this.storage.remove(nameOf(id));
  }

  saveLastId(id: number): Promise<void> {
    return this.lastId.update(() => id);
  }
}
