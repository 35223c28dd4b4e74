import { type ServiceContext, Storage } from '@pilotlight/service';
import * as z from 'zod';
import type { Directory } from './directory.ts';

/** By account number, when it was locked. */
const FORMAT = { version: 1, schema: z.record(z.string(), z.number()) };

/** Carries locks over a restart of the service. They stay off the flash, and end with the BMC. */
export async function rememberLocks(
  { paths, clock, log, onStop }: ServiceContext,
  { accounts, lockout, locks }: Directory,
): Promise<void> {
  const memory = new Storage(paths.run, ({ file, reason }) => log.warn(`${file}: ${reason}`));
  const store = await memory.open('locks.json', FORMAT, {});
  onStop(() => memory.drained());

  for (const { id } of accounts) {
    const lockedAt = store.value[id];
    if (lockedAt !== undefined) lockout.lock(id, Math.max(clock.now() - lockedAt, 0));
  }

  locks.add(({ id, isLocked }) =>
    store
      .update(({ [id]: _, ...others }) => (isLocked ? { ...others, [id]: clock.now() } : others))
      // The storage has reported the failure, and the lock holds without its memory.
      .catch(() => undefined),
  );
}
