import { resolve } from 'node:path';
import { BusError } from '@pilotlight/bus';
import type { Commands } from './cli/commands.ts';
import { errnoOf, messageOf, UserError } from './errors.ts';
import { flag, parseFlags } from './flags.ts';
import { createLog, LOG_LEVELS, type Log } from './log.ts';
import { interpretOnly, preferSmallestHeap } from './memory.ts';
import { printable } from './printable.ts';
import { type Service, startService } from './service.ts';
import { findSite } from './site.ts';

/**
 * A binary, `pilotlight-<name>`: `serve` runs its service and other verbs are its operator's
 * commands. Each half is loaded only when it is used.
 */
export interface Program {
  readonly name: string;
  readonly summary: string;
  /** The service polls the kernel and computes little, so compiling its code would not pay. */
  readonly isPoller?: boolean;
  readonly service?: () => Promise<{ default: Service }>;
  readonly commands?: () => Promise<{ default: Commands }>;
}

export function defineProgram(program: Program): Program {
  return program;
}

/** The flags that every `serve` takes. */
export const SERVE_FLAGS = {
  'state-dir': flag.string('State folder of the BMC to join'),
  board: flag.string('Board folder'),
  root: flag.string("Folder that holds the machine's /sys, /dev and /etc"),
  'log-level': flag.choice('Least level to log', LOG_LEVELS, { default: 'info' }),
};

/** A log is no place for the password itself. */
export const FIRST_LOGIN_HINT =
  'The first login is root; "pilotlight users initial-password" shows what to type';

/** Resolves at the first request to end. Call it before starting, so that none is missed. */
export function untilSignalled(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const) process.once(signal, resolve);
  });
}

/** One forgotten promise must not take the BMC down with it. */
export function logStrayRejections(log: Log): void {
  process.on('unhandledRejection', (error) => log.error({ err: error }, 'Unexpected failure'));
}

async function serve(name: string, service: Service, args: readonly string[]): Promise<void> {
  const flags = parseFlags({ ...service.flags, ...SERVE_FLAGS }, args);
  const found = findSite(flags['state-dir']);
  const site = {
    ...found,
    boardDir: resolve(flags.board ?? found.boardDir),
    root: resolve(flags.root ?? found.root),
  };
  const log = createLog(flags['log-level']);
  logStrayRejections(log);

  const signalled = untilSignalled();
  const onFinished = (): never => process.exit();
  const running = await startService({ name, service, flags, site, log, onFinished });
  if (running.generatedPassword) log.info({ service: name }, FIRST_LOGIN_HINT);
  log.info({ service: name, port: running.port }, 'Ready');

  await signalled;
  await running.stop();
  process.exit();
}

/** Runs a command line's work. A failure that is not a bug becomes its message and exit code 1. */
export async function runMain(commandName: string, main: () => Promise<unknown>): Promise<void> {
  // `pilotlight ... | head` closes the pipe once it has seen enough.
  process.stdout.on('error', (error) => process.exit(errnoOf(error) === 'EPIPE' ? 0 : 1));

  try {
    await main();
  } catch (error) {
    const isSystemError = error instanceof Error && 'syscall' in error;
    if (!(error instanceof UserError || error instanceof BusError || isSystemError)) throw error;

    const lines = messageOf(error).split('\n');
    process.stderr.write(lines.map((line) => `${commandName}: ${printable(line)}\n`).join(''));
    process.exit(1);
  }
}

export function runProgram(
  program: Program,
  args: readonly string[] = process.argv.slice(2),
  commandName = `pilotlight-${program.name}`,
): Promise<void> {
  return runMain(commandName, async () => {
    const [verb, ...rest] = args;
    if (verb === 'serve' && program.service && !rest.includes('--help')) {
      preferSmallestHeap();
      if (program.isPoller) interpretOnly();
      return serve(program.name, (await program.service()).default, rest);
    }
    const { runOperatorCli } = await import('./cli/operator-cli.ts');
    return runOperatorCli(program, args, commandName);
  });
}
