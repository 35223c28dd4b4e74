import { join } from 'node:path';
import type { ZodType } from 'zod';
import type { ConfigFile } from './config/config-file.ts';
import type { ConfigIssue } from './config/issues.ts';
import type { Log } from './log.ts';

export const BOARD_FILE = 'board.yaml';

/** A board's folder of config. Each service reads its own part; `board.yaml` is parsed once. */
export class Board {
  readonly #known = new Set<string>();
  #description: Promise<ConfigFile> | undefined;

  constructor(
    readonly directory: string,
    private readonly log: Log,
  ) {}

  path(...parts: string[]): string {
    return join(this.directory, ...parts);
  }

  /** One top-level key of `board.yaml`. If it is absent, `schema` is given undefined. */
  async section<T>(key: string, schema: ZodType<T>): Promise<T> {
    const description = await this.#load();
    const { value, warnings } = description.parse(schema, key);

    if (!this.#known.has(key.toLowerCase())) this.warn(warnings);
    this.#known.add(key.toLowerCase());
    return value;
  }

  /** Logs what a config file's reader had to say. */
  warn(warnings: readonly ConfigIssue[]): void {
    for (const warning of warnings) this.log.warn(String(warning));
  }

  /** Once every service has started, a key that none has read is a mistake. */
  async warnOfUnreadSections(): Promise<void> {
    const description = await this.#load();
    const unread = description.keys().filter((key) => !this.#known.has(key.toLowerCase()));
    this.warn(unread.map((key) => description.issueAt([key], 'unknown key, ignored')));
  }

  #load(): Promise<ConfigFile> {
    // Loaded on demand: a service that needs no board config need not carry a YAML parser.
    this.#description ??= import('./config/config-file.ts').then(({ ConfigFile }) =>
      ConfigFile.read(this.path(BOARD_FILE)),
    );
    return this.#description;
  }
}
