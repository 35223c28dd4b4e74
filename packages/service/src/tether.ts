import type { ChildProcess } from 'node:child_process';
import type { Writable } from 'node:stream';

/**
 * The shell leaves a watcher on descriptor 3 and then becomes the command, under the same process
 * id. The kernel closes our end when we die, however we die. A line instead means "it has ended".
 */
const TETHER = '(read -r _ <&3 || kill -KILL $$) >/dev/null 2>&1 & exec "$@" 3<&-';

/** The shell's exit code for a command that is not installed. */
export const COMMAND_NOT_FOUND = 127;

export interface TetherOptions {
  /** Standard input, output and error. */
  stdio?: [Stream, Stream, Stream];
  env?: NodeJS.ProcessEnv;
  cwd?: string;
}

type Stream = 'ignore' | 'pipe' | 'inherit';

/** Starts a child that cannot outlive this process, not even after SIGKILL. */
export function spawnTethered(
  command: string,
  args: readonly string[],
  { stdio = ['ignore', 'pipe', 'pipe'], ...options }: TetherOptions = {},
): ChildProcess {
  // Not imported, as every service has this file and few start a program.
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn('/bin/sh', ['-c', TETHER, 'tether', command, ...args], {
    ...options,
    stdio: [...stdio, 'pipe'],
    // Ctrl-C must reach only us, so that children stop in the order we choose.
    detached: true,
  });

  const tether = child.stdio[3] as Writable | null;
  tether?.on('error', () => undefined);
  child.once('exit', () => tether?.end('\n'));
  return child;
}

/** Signals a child and waits until it has gone. */
export async function stopChild(
  child: ChildProcess,
  signal: NodeJS.Signals = 'SIGTERM',
): Promise<void> {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;

  const exited = new Promise((resolve) => child.once('exit', resolve));
  child.kill(signal);
  await exited;
}
