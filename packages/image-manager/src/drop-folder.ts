import { watch } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Clock, type Log, unlessMissing } from '@pilotlight/service';
import { writeStatusOf } from './open-files.ts';

/** How long a file must stay unchanged before it is looked at. */
const QUIET_MS = 250;

/** How long it must stay unchanged if nobody can tell whether it is still open. */
const UNSEEN_WRITER_QUIET_MS = 10_000;

export interface DropFolderOptions {
  directory: string;
  /** Removes the file. */
  take(file: string): Promise<unknown>;
  clock: Clock;
  log: Log;
}

/** Hands over each file in a folder once it is completely written. Returns how to stop. */
export async function watchDropFolder(options: DropFolderOptions): Promise<() => void> {
  const { directory, take, clock, log } = options;
  const waiting = new Map<string, { changedAt: number; cancel(): void }>();

  async function isComplete(file: string, quietMs: number): Promise<boolean> {
    const status = await writeStatusOf(file);
    return status === 'closed' || (status === 'unknown' && quietMs >= UNSEEN_WRITER_QUIET_MS);
  }

  function lookLater(name: string, changedAt: number): void {
    const file = join(directory, name);

    async function look(): Promise<void> {
      const isFile = (await unlessMissing(lstat(file)))?.isFile();
      const isReady = isFile && (await isComplete(file, clock.monotonic() - changedAt));
      if (waiting.get(name) !== entry) return;

      waiting.delete(name);
      if (isReady) await take(file);
      else if (isFile) lookLater(name, changedAt);
    }

    const cancel = clock.after(QUIET_MS, () =>
      look().catch((error: unknown) => log.debug({ err: error, file }, 'Not taken')),
    );
    const entry = { changedAt, cancel };
    waiting.get(name)?.cancel();
    waiting.set(name, entry);
  }

  function changed(name: string | null): void {
    // rsync and the like write under a hidden name, and rename the file when it is complete.
    if (name && !name.startsWith('.')) lookLater(name, clock.monotonic());
  }

  const watcher = watch(directory, (_event, name) => changed(name));
  watcher.on('error', (error) => log.error({ err: error }, `Cannot watch ${directory}`));
  for (const entry of await readdir(directory, { withFileTypes: true })) {
    if (entry.isFile()) changed(entry.name);
  }

  return () => {
    watcher.close();
    for (const { cancel } of waiting.values()) cancel();
    waiting.clear();
  };
}
