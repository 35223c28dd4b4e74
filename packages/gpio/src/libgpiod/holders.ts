// The kernel promises an output's level only while some process holds the line. So each output has
// a gpioset of its own that outlives the service, and that the service's next run finds again.

import { readdir, readFile, stat } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { type Address, type Dialect, outputOf, TOOL_LIMIT_MS } from './tools.ts';

const EXIT_POLL_MS = 2;

/** Empty if the process has gone, or is hidden from us. */
const procFile = (pid: string, name: string): Promise<string> =>
  readFile(`/proc/${pid}/${name}`, 'utf8').catch(() => '');

/** Anyone can run a process with these words, so only our own user's count. */
async function isOurs(pid: string): Promise<boolean> {
  const owner = await stat(`/proc/${pid}`).catch(() => undefined);
  return owner?.uid === process.getuid?.();
}

/** A process closes its files before it becomes a zombie. */
async function hasLetGo(pid: string): Promise<boolean> {
  const status = await procFile(pid, 'status');
  return status === '' || /^State:\s+[ZX]/m.test(status);
}

async function end(pid: string): Promise<void> {
  process.kill(Number(pid), 'SIGKILL');
  const signal = AbortSignal.timeout(TOOL_LIMIT_MS);
  while (!(await hasLetGo(pid))) await delay(EXIT_POLL_MS, undefined, { signal });
}

async function findHolder(
  dialect: Dialect,
  address: Address,
): Promise<{ pid: string; isHigh: boolean } | undefined> {
  const levels = new Map(
    [true, false].map((isHigh) => [`${dialect.hold(address, isHigh).join('\0')}\0`, isHigh]),
  );
  const pids = (await readdir('/proc')).filter((name) => /^\d+$/.test(name));

  // Holders are among the youngest.
  for (const pid of pids.sort((a, b) => Number(b) - Number(a))) {
    const isHigh = levels.get(await procFile(pid, 'cmdline'));
    if (isHigh !== undefined && (await isOurs(pid))) return { pid, isHigh };
  }
  return undefined;
}

/**
 * A line that has the level already is left alone. Otherwise it is free for a moment, in which it
 * can only keep the old level or take the new one early.
 */
export async function hold(dialect: Dialect, address: Address, isHigh: boolean): Promise<void> {
  const holder = await findHolder(dialect, address);
  if (holder?.isHigh === isHigh) return;

  if (holder) await end(holder.pid);
  await outputOf(dialect.hold(address, isHigh));
}
