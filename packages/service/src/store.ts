import { readdir, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { StorageFailure } from '@pilotlight/interfaces/errors';
import type { ZodType } from 'zod';
import { removeFileDurably, writeFileDurably } from './durable-file.ts';
import { errnoOf, messageOf, unlessMissing } from './errors.ts';
import { SerialQueue } from './serial-queue.ts';

/** How a kind of data is stored: as `{"version": N, "data": ...}`. */
export interface StoredFormat<T> {
  version: number;
  schema: ZodType<T>;
  /** By version: turns that version's data into the next one's. */
  migrations?: Record<number, (data: unknown) => unknown>;
}

export interface StorageProblem {
  kind: 'damaged' | 'unwritable';
  file: string;
  reason: string;
}

/** One text with a NUL would spoil every reply that it is part of. */
function refuseNul(key: string, value: unknown): unknown {
  if (!key.includes('\0') && !(typeof value === 'string' && value.includes('\0'))) return value;
  throw new Error('it holds text that D-Bus cannot carry');
}

function parseStored<T>(text: string, { version, schema, migrations }: StoredFormat<T>): T {
  const stored: { version?: unknown; data?: unknown } | null = JSON.parse(
    text,
    text.includes('\\u0000') ? refuseNul : undefined,
  );
  if (typeof stored?.version !== 'number') throw new Error('it has no format version');
  if (stored.version > version) throw new Error(`format ${stored.version} is from a later release`);

  let { data } = stored;
  for (let from = stored.version; from < version; from++) {
    const migrate = migrations?.[from];
    if (!migrate) throw new Error(`format ${from} is unknown`);
    data = migrate(data);
  }

  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Error(`${issue?.path.join('.')}: ${issue?.message}`);
}

/** One service's folder of versioned JSON files. */
export class Storage {
  readonly #queue = new SerialQueue();

  constructor(
    readonly directory: string,
    private readonly report: (problem: StorageProblem) => void,
  ) {}

  /** Undefined if the file does not exist. A damaged one is set aside, reported and not there. */
  async read<T>(name: string, format: StoredFormat<T>): Promise<T | undefined> {
    const file = join(this.directory, name);
    try {
      const text = await unlessMissing(readFile(file, 'utf8'));
      return text === undefined ? undefined : parseStored(text, format);
    } catch (error) {
      // The JSON parser quotes the text near a fault, and the text may be secret.
      const cause = error instanceof SyntaxError ? 'it is not valid JSON' : messageOf(error);
      const keptAs = `${file}.damaged-${Date.now()}`;
      const outcome = await rename(file, keptAs).then(
        () => `kept as ${keptAs}`,
        () => 'left in place',
      );
      this.report({ kind: 'damaged', file, reason: `${cause}; ${outcome}` });
      return undefined;
    }
  }

  /** Resolves once the data is on the disk. Otherwise it throws StorageFailure. */
  write<T>(name: string, { version, schema }: StoredFormat<T>, data: T): Promise<void> {
    const text = `${JSON.stringify({ version, data }, null, 2)}\n`;
    // What the next start would set aside as damaged must not be acknowledged now.
    parseStored(text, { version, schema });
    return this.#change(name, (file) => writeFileDurably(file, text));
  }

  remove(name: string): Promise<void> {
    return this.#change(name, (file) => unlessMissing(removeFileDurably(file)));
  }

  /** The names of the JSON files in a sub-folder, ready for `read`. */
  async list(folder: string): Promise<string[]> {
    const names = (await unlessMissing(readdir(join(this.directory, folder)))) ?? [];
    return names.filter((name) => name.endsWith('.json')).map((name) => join(folder, name));
  }

  /** Opens one file as a value. Nothing is written until the value changes. */
  async open<T>(name: string, format: StoredFormat<T>, initial: NoInfer<T>): Promise<Store<T>> {
    const value = (await this.read(name, format)) ?? initial;
    return new Store(value, async (next) => this.write(name, format, next));
  }

  /** Resolves when the writes begun so far have finished. */
  drained(): Promise<void> {
    return this.#queue.drained();
  }

  async #change(name: string, operation: (file: string) => Promise<unknown>): Promise<void> {
    const file = join(this.directory, name);
    try {
      await this.#queue.run(() => operation(file));
    } catch (error) {
      this.report({ kind: 'unwritable', file, reason: messageOf(error) });
      throw StorageFailure(`Cannot save ${name}: ${errnoOf(error) ?? messageOf(error)}`);
    }
  }
}

/** A value that changes only once the change is on the disk. */
export class Store<T> {
  readonly #queue = new SerialQueue();
  #value: T;

  constructor(
    value: T,
    private readonly save: (value: T) => Promise<void>,
  ) {
    this.#value = value;
  }

  get value(): Readonly<T> {
    return this.#value;
  }

  /** `change` sees every earlier update, and returns a new value rather than altering the old. */
  update(change: (current: Readonly<T>) => T): Promise<void> {
    return this.#queue.run(async () => {
      const next = change(this.#value);
      // Flash wears, so an unchanged value is not written again.
      if (JSON.stringify(next) !== JSON.stringify(this.#value)) await this.save(next);
      this.#value = next;
    });
  }
}
