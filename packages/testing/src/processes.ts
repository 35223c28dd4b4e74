import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { spawnTethered, stopChild } from '@pilotlight/service';
import { defer } from './cleanup.ts';

export const CHECKOUT: string = fileURLToPath(new URL('../../..', import.meta.url));

/** One of the built binaries, e.g. `pilotlight` or `pilotlight-settings`. */
export const binary = (name: string): string => join(CHECKOUT, 'dist', 'bin', name);

/** For `describe.skipIf`. In CI nothing is skipped: without root those tests fail. */
export const lacksRoot: boolean = process.getuid?.() !== 0 && process.env.CI !== 'true';

export interface Outcome {
  /** Null if a signal ended it. */
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  /** Added to this process's environment; undefined removes a variable. */
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  /** Written to its standard input, which is then closed. */
  input?: string | Uint8Array;
}

/** A program in the background. It is killed at the end of the test if it still runs. */
export class Background {
  readonly child: ChildProcess;
  readonly ended: Promise<Outcome>;
  stdout = '';
  stderr = '';

  constructor(command: string, args: readonly string[], { env, cwd, input }: RunOptions = {}) {
    const stdio = ['pipe', 'pipe', 'pipe'] as ['pipe', 'pipe', 'pipe'];
    this.child = spawnTethered(command, args, { env: { ...process.env, ...env }, cwd, stdio });
    defer(() => stopChild(this.child, 'SIGKILL'));

    this.child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      this.stdout += text;
    });
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.stderr += text;
    });
    this.child.stdin?.on('error', () => undefined);
    if (input !== undefined) this.child.stdin?.end(input);

    this.ended = new Promise((resolve) => {
      this.child.once('close', (code) =>
        resolve({ code, stdout: this.stdout, stderr: this.stderr }),
      );
    });
  }

  get isRunning(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  /** Waits until `check` gives something. Fails at once, with its output, if the program ends. */
  async until<T>(check: () => T | undefined | false | null): Promise<T> {
    for (;;) {
      const result = check();
      if (result) return result;

      if (!this.isRunning) {
        const { code, stderr } = await this.ended;
        const last = check();
        if (last) return last;
        throw new Error(`${this.child.spawnargs.slice(4).join(' ')} exited (${code}):\n${stderr}`);
      }
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Outcome> {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Runs a program to its end, whatever its exit code. */
export function run(
  command: string,
  args: readonly string[],
  options: RunOptions = {},
): Promise<Outcome> {
  return new Background(command, args, { input: '', ...options }).ended;
}

/** The standard output of a program that must succeed. */
export async function output(running: Promise<Outcome>): Promise<string> {
  const { code, stdout, stderr } = await running;
  if (code !== 0) throw new Error(`Exit code ${code}:\n${stderr}${stdout}`);
  return stdout;
}

/** A shell command on a pseudo-terminal, whose raw bytes are the result's `stdout` and input. */
export function onTerminal(command: string, env: NodeJS.ProcessEnv = {}): Background {
  // `script` waits for all its children, so it must not inherit the tether's watcher as one.
  const wrapper = 'setpriv --pdeathsig KILL script -qec "$0" /dev/null; exit';
  return new Background('sh', ['-c', wrapper, command], { env: { SHELL: '/bin/sh', ...env } });
}
