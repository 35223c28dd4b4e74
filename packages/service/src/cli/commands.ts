// What a service's operator commands are written with.

import { Bus, Mapper, ResourceNotFound, StandardError } from '@pilotlight/bus';
import type { Argv } from 'yargs';
import type { Checked } from '../config/issues.ts';
import { messageOf, UserError } from '../errors.ts';
import { printable } from '../printable.ts';
import { findSite, type Site } from '../site.ts';

export interface GlobalArgs {
  'state-dir': string | undefined;
  json: boolean;
}

/** Adds a program's verbs to yargs. */
export type Commands = (cli: Argv<GlobalArgs>) => unknown;

export function defineCommands(commands: Commands): Commands {
  return commands;
}

/** A command's connection to a running BMC. */
export interface Session {
  readonly bus: Bus;
  readonly mapper: Mapper;
  readonly site: Site;
}

/** Runs `work` connected to the BMC that the arguments point at. */
export async function withBmc(
  args: Pick<GlobalArgs, 'state-dir'>,
  work: (session: Session) => Promise<unknown>,
): Promise<void> {
  const site = findSite(args['state-dir']);
  const hint = 'Is the BMC running? Start one with "pilotlight up", or name it with --state-dir';

  const bus = await Bus.connect(site.busAddress).catch((error: unknown) => {
    throw new UserError(`${messageOf(error)}. ${hint}`);
  });
  try {
    await work({ bus, mapper: new Mapper(bus), site });
  } catch (error) {
    const isMissing = StandardError.ServiceUnknown.is(error);
    if (!isMissing && !ResourceNotFound.is(error)) throw error;
    throw new UserError(isMissing ? `${messageOf(error)}. ${hint}` : messageOf(error));
  } finally {
    await bus.close();
  }
}

/** For commands that follow the BMC: resolves at Ctrl-C, and fails if the bus goes first. */
export function untilInterrupted(bus: Bus): Promise<void> {
  return new Promise((resolve, reject) => {
    process.once('SIGINT', () => resolve());
    process.once('SIGTERM', () => resolve());
    bus.onDisconnect(() => reject(new UserError('The BMC has gone away')));
  });
}

function jsonValue(_key: string, value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** Prints `data` with `--json`, on one line, and otherwise the lines meant for people. */
export function print(
  args: Pick<GlobalArgs, 'json'>,
  data: unknown,
  forPeople: string | readonly string[],
): void {
  const lines = args.json ? [JSON.stringify(data, jsonValue)] : [forPeople].flat().map(printable);
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

/** Ends a `check FILE` command: warnings go to stderr, and the config as understood to stdout. */
export function printChecked<T>(
  args: Pick<GlobalArgs, 'json'>,
  { value, warnings }: Checked<T>,
  forPeople: readonly string[],
): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(String(warning))}\n`);
  print(args, value, forPeople);
}

/** Lines of aligned columns. Make the first row the headings. */
export function table(rows: readonly (readonly unknown[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell ?? ''))));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
    });
  }
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}
