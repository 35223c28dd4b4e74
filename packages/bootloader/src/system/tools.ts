import { execFile, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

export interface ToolResult {
  code: number;
  stdout: string;
  stderr: string;
}

/** In a session of its own, so that Ctrl-C in a plugin does not end it too. */
const DETACHED = { detached: true };

/** Rejects only if the program cannot be started, or is ended. */
export function tryTool(
  command: string,
  args: readonly string[],
  signal?: AbortSignal,
): Promise<ToolResult> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { signal }, (error, stdout, stderr) => {
      const code = error ? error.code : 0;
      if (typeof code === 'number') resolve({ code, stdout, stderr });
      else reject(error);
    });
  });
}

export function failureOf(command: string, { code, stderr }: ToolResult): Error {
  return new Error(stderr.trim().replace(/\s*\n\s*/g, '; ') || `${command} ended with ${code}`);
}

/** The output of a program that must succeed. */
export async function tool(command: string, ...args: string[]): Promise<string> {
  const result = await tryTool(command, args);
  if (result.code !== 0) throw failureOf(command, result);
  return result.stdout;
}

/** Runs a program whose output is records, each ended by `separator`, until `signal` ends it. */
export function followTool(
  [command, ...args]: [string, ...string[]],
  separator: string,
  onRecord: (record: string) => void,
  signal?: AbortSignal,
): Promise<void> {
  const child = spawn(command, args, { ...DETACHED, signal, stdio: ['ignore', 'pipe', 'ignore'] });
  let pending = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    const records = (pending + text).split(separator);
    pending = records.pop() ?? '';
    for (const record of records) if (!signal?.aborted) onRecord(record);
  });

  return new Promise((resolve, reject) => {
    const end = (error: Error): void => (signal?.aborted ? resolve() : reject(error));
    child.on('error', end).on('exit', (code) => end(new Error(`${command} ended with ${code}`)));
  });
}

/** A value from sysfs or procfs, if it has one. */
export function kernelValue(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8').trim() || undefined;
  } catch {
    return undefined;
  }
}

/** `NAME=value` pairs, as the kernel, blkid and udhcpc give them. */
export function parsePairs(lines: readonly string[]): Partial<Record<string, string>> {
  const pairs = lines
    .map((line) => /^([^=]+)=(.+)$/s.exec(line)?.slice(1))
    .filter((pair) => !!pair);
  return Object.fromEntries(pairs);
}
