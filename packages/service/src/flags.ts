// The flags of `serve`. They are parsed by Node itself, which keeps yargs out of running services.

import { parseArgs } from 'node:util';
import { messageOf, UserError } from './errors.ts';

export interface Flag<T = unknown> {
  readonly kind: 'string' | 'boolean';
  readonly summary: string;
  readonly short?: string;
  readonly default?: unknown;
  readonly choices?: readonly string[];
  /** Receives each occurrence of the flag, and throws the reason if they will not do. */
  read(given: readonly string[]): T;
}

export type Flags = Readonly<Record<string, Flag>>;

export type FlagValues<F extends Flags> = {
  readonly [Name in keyof F]: F[Name] extends Flag<infer T> ? T : never;
};

interface Settings<Default> {
  short?: string;
  default?: Default;
}

function single<T, Default>(
  summary: string,
  settings: Settings<Default>,
  parse: (text: string) => T,
): Flag<T | Default> {
  return {
    kind: 'string',
    summary,
    ...settings,
    read(given) {
      const last = given.at(-1);
      return last === undefined ? (settings.default as Default) : parse(last);
    },
  };
}

export const flag = {
  string: <Default extends string | undefined = undefined>(
    summary: string,
    settings: Settings<Default> = {},
  ): Flag<string | Default> => single(summary, settings, (text) => text),

  integer: <Default extends number | undefined = undefined>(
    summary: string,
    settings: Settings<Default> & { min?: number; max?: number } = {},
  ): Flag<number | Default> =>
    single(summary, settings, (text) => {
      const { min = 0, max = Number.MAX_SAFE_INTEGER } = settings;
      const value = /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
      if (value >= min && value <= max) return value;
      throw new Error(`"${text}" is not a whole number from ${min} to ${max}`);
    }),

  choice: <const Choice extends string, Default extends Choice | undefined = undefined>(
    summary: string,
    choices: readonly Choice[],
    settings: Settings<Default> = {},
  ): Flag<Choice | Default> => ({
    choices,
    ...single(summary, settings, (text) => {
      const choice = choices.find((name) => name.toLowerCase() === text.toLowerCase());
      if (choice) return choice;
      throw new Error(`"${text}" is not one of ${choices.join(', ')}`);
    }),
  }),

  boolean: (summary: string, settings: { short?: string } = {}): Flag<boolean> => ({
    kind: 'boolean',
    summary,
    ...settings,
    read: (given) => given.length > 0,
  }),

  /** A flag that may be repeated. */
  list: (summary: string, settings: { short?: string } = {}): Flag<readonly string[]> => ({
    kind: 'string',
    summary,
    ...settings,
    read: (given) => given,
  }),
};

function occurrences(flags: Flags, args: readonly string[]): Record<string, unknown> {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { kind, short }]) => [
      name,
      { type: kind, multiple: true, ...(short ? { short } : {}) },
    ]),
  );
  try {
    return parseArgs({ args: [...args], options }).values;
  } catch (error) {
    throw new UserError(messageOf(error).split('\n')[0]);
  }
}

export function parseFlags<F extends Flags>(flags: F, args: readonly string[]): FlagValues<F> {
  const given = occurrences(flags, args);

  const values = Object.entries(flags).map(([name, declared]) => {
    try {
      return [name, declared.read(((given[name] ?? []) as unknown[]).map(String))];
    } catch (error) {
      throw new UserError(`--${name}: ${messageOf(error)}`);
    }
  });
  return Object.fromEntries(values);
}
