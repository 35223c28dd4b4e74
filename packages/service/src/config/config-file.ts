import { CORE_SCHEMA, loadAll, mergeTag, YAMLException } from 'js-yaml';
import type { core, ZodType } from 'zod';
import { conform, isMapping, spelling } from './conform.ts';
import { type Checked, ConfigError, ConfigIssue } from './issues.ts';
import { readTextFile } from './text-file.ts';
import { type KeyPath, lineFinder } from './yaml-lines.ts';

/** YAML 1.2, where `On` and `Off` stay words, plus the merge key that real configs use. */
const SCHEMA = CORE_SCHEMA.withTags(mergeTag);

const MAX_DEPTH = 32;

/** Counted with aliases expanded: a few lines of them can stand for billions of values. */
const MAX_VALUES = 200_000;

const MAX_ISSUES_SHOWN = 20;

function exceedsLimits(document: unknown): boolean {
  let count = 0;
  const exceeds = (value: unknown, depth: number): boolean => {
    if (++count > MAX_VALUES || depth > MAX_DEPTH) return true;
    if (typeof value !== 'object' || value === null) return false;
    return Object.values(value).some((item) => exceeds(item, depth + 1));
  };
  return exceeds(document, 0);
}

function explain(issue: core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.input === undefined) return 'is required';

  const isBareWord = typeof issue.input === 'number' || typeof issue.input === 'boolean';
  return issue.expected === 'string' && isBareWord ? 'must be text: put it in quotes' : undefined;
}

/** A YAML or JSON file that can say on which line each of its keys is. */
export class ConfigFile {
  /** The content before validation, e.g. for telling two formats apart. */
  readonly content: unknown;
  readonly #lineOf: (path: KeyPath) => number;

  static async read(file: string): Promise<ConfigFile> {
    return new ConfigFile(file, await readTextFile(file));
  }

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.#lineOf = lineFinder(text);
    this.content = this.#load(text);
  }

  keys(): string[] {
    return isMapping(this.content) ? Object.keys(this.content) : [];
  }

  /** For faults that no schema can see, such as two entries that contradict each other. */
  issueAt(path: KeyPath, reason: string): ConfigIssue {
    const key = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
    return new ConfigIssue(this.file, this.#lineOf(path), key.join('').replace(/^\./, ''), reason);
  }

  /** Validates the whole file, or one top-level key of it. Throws ConfigError. */
  parse<T>(schema: ZodType<T>, section?: string): Checked<T> {
    const base = section === undefined ? [] : [section];
    const written = section === undefined ? this.content : this.#section(section);

    const warnings: ConfigIssue[] = [];
    const input = conform(schema, written, base, (path, reason) => {
      if (warnings.length < MAX_ISSUES_SHOWN) warnings.push(this.issueAt(path, reason));
    });

    const result = schema.safeParse(input, { error: explain });
    if (result.success) return { value: result.data, warnings };

    const faults = result.error.issues
      .slice(0, MAX_ISSUES_SHOWN)
      .map(({ path, message }) => this.issueAt([...base, ...path], message));
    // A misspelt key is the usual cause of a missing one.
    throw new ConfigError(...faults, ...warnings);
  }

  #section(name: string): unknown {
    if (!isMapping(this.content))
      throw new ConfigError(this.issueAt([], 'expected keys and values'));

    const key = spelling(this.keys(), name);
    return key === undefined ? undefined : this.content[key];
  }

  #load(text: string): unknown {
    const fault = (reason: string, line?: number): ConfigError =>
      new ConfigError(new ConfigIssue(this.file, line, undefined, reason));

    let documents: unknown[];
    try {
      documents = loadAll(text, { schema: SCHEMA }).filter((document) => document !== null);
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      throw fault(error.reason, error.mark && error.mark.line + 1);
    }

    if (documents.length > 1) throw fault('expected one YAML document, found several');
    if (exceedsLimits(documents[0])) {
      throw fault(`the limits are ${MAX_VALUES} values, nested ${MAX_DEPTH} deep`);
    }
    return documents[0] ?? {};
  }
}

/** Reads and validates a YAML or JSON file. Throws ConfigError. */
export async function loadConfig<T>(file: string, schema: ZodType<T>): Promise<Checked<T>> {
  return (await ConfigFile.read(file)).parse(schema);
}
