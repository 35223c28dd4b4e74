import { vi } from 'vitest';

const WAIT_LIMIT_MS = 60_000;

/** For fixtures. A test says `await expect.poll(...)`, which shows the last value on failure. */
export async function waitUntil(
  check: () => unknown,
  what: string,
  timeout = WAIT_LIMIT_MS,
): Promise<void> {
  await vi.waitFor(
    async () => {
      if (!(await check())) throw new Error(`Gave up waiting for ${what}`);
    },
    { timeout, interval: 10 },
  );
}

/** On a busy machine any start may be slow enough to say what it is waiting for. */
export const withoutWaitNotices = (log: string): string =>
  log.replace(/^.* Still waiting for .*\n/gm, '');

/** Services survive their own bugs and log them. A test must not pass over that. */
export function assertNoBugsLogged(log: string): void {
  const start = log.search(/^.*(Unexpected failure|Failure while stopping)/m);
  if (start >= 0) throw new Error(`A service logged a bug:\n${log.slice(start, start + 2000)}`);
}
