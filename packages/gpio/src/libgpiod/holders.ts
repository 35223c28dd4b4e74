// The kernel promises an output's level only while some process holds the line. So each output has
// a gpioset of its own that outlives the service, and that the service's next run finds again.

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { type Address, type Dialect, outputOf, TOOL_LIMIT_MS } from './tools.ts';

const EXIT_POLL_MS = 2;

/** Empty if the process has gone. The kernel has these files in memory, so nothing is awaited. */
function procFile(pid: string, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** Anyone can run a process with a holder's words, so only our own user's count. */
const isOurGpioset = (pid: string): boolean =>
  procFile(pid, 'comm') === 'gpioset\n' &&
  statSync(`/proc/${pid}`, { throwIfNoEntry: false })?.uid === process.getuid?.();

/** Version 2 splits `OFFSET=LEVEL` in place, which shows in /proc as two words. */
export const wasStartedAs = (cmdline: string, words: readonly string[]): boolean =>
  cmdline.replaceAll('=', '\0') === `${words.join('\0')}\0`.replaceAll('=', '\0');

async function end(pid: string): Promise<void> {
  process.kill(Number(pid), 'SIGKILL');

  // A process closes its files before it becomes a zombie.
  const signal = AbortSignal.timeout(TOOL_LIMIT_MS);
  while (/^State:\s+[^ZX\s]/m.test(procFile(pid, 'status'))) {
    await delay(EXIT_POLL_MS, undefined, { signal });
  }
}

/**
 * A line that has the level already is left alone. Otherwise it is free for a moment, in which it
 * can only keep the old level or take the new one early.
 */
export async function hold(dialect: Dialect, address: Address, isHigh: boolean): Promise<void> {
  const candidates = readdirSync('/proc').filter(
    (name) => /^\d+$/.test(name) && isOurGpioset(name),
  );
  const holderAt = (level: boolean): string | undefined =>
    candidates.find((pid) => wasStartedAs(procFile(pid, 'cmdline'), dialect.hold(address, level)));
  if (holderAt(isHigh)) return;

  const former = holderAt(!isHigh);
  if (former) await end(former);
  await outputOf(dialect.hold(address, isHigh));
}
