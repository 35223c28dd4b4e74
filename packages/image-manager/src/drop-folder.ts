import { watch } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Clock, type Log, unlessMissing } from '@pilotlight/service';
import type { WriteStatus } from './open-files.ts';

/** How long a file must stay unchanged before it is looked at. */
const QUIET_MS = 250;

/** How long a writer that cannot be seen may pause before its file counts as cut off. */
const UNSEEN_WRITER_QUIET_MS = 30_000;

export interface DropFolderOptions {
  directory: string;
  writeStatusOf(file: string): Promise<WriteStatus>;
  /** Judges by the content alone, which costs a read of it all. */
  isWhole(file: string): Promise<boolean>;
  /** Removes the file. */
  take(file: string): Promise<unknown>;
  clock: Clock;
  log: Log;
}

/** Hands over each file in a folder once it is completely written. Returns how to stop. */
export async function watchDropFolder(options: DropFolderOptions): Promise<() => void> {
  const { directory, writeStatusOf, isWhole, take, clock, log } = options;
  const waiting = new Map<string, { cancel(): void }>();

  /** The test of a file that has just changed, to be tried until it passes or the file changes. */
  function completionTest(file: string): () => Promise<boolean> {
    const changedAt = clock.monotonic();
    let looksWhole: boolean | undefined;

    return async () => {
      const status = await writeStatusOf(file);
      if (status !== 'unknown') return status === 'closed';

      looksWhole ??= await isWhole(file);
      return looksWhole || clock.monotonic() - changedAt >= UNSEEN_WRITER_QUIET_MS;
    };
  }

  function lookLater(file: string, isComplete: () => Promise<boolean>): void {
    async function look(): Promise<void> {
      const isFile = (await unlessMissing(lstat(file)))?.isFile();
      const isReady = isFile && (await isComplete());
      if (waiting.get(file) !== entry) return;

      waiting.delete(file);
      if (isReady) await take(file);
      else if (isFile) lookLater(file, isComplete);
    }

    const cancel = clock.after(QUIET_MS, () =>
      look().catch((error: unknown) => log.debug({ err: error, file }, 'Not taken')),
    );
    const entry = { cancel };
    waiting.get(file)?.cancel();
    waiting.set(file, entry);
  }

  function changed(name: string | null): void {
    // rsync and the like write under a hidden name, and rename the file when it is complete.
    if (!name || name.startsWith('.')) return;

    const file = join(directory, name);
    lookLater(file, completionTest(file));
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
