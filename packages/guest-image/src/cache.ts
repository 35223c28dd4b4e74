import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { unlessMissing } from '@pilotlight/service';

/** Part of every key. Raise it when the same input would be built differently. */
const FORMAT_VERSION = 1;
const KEPT_PER_KIND = 4;
/** Anything used more recently may belong to a guest or a build that is still running. */
const IN_USE_MS = 60 * 60 * 1000;

export interface CacheOptions {
  /** Default: `pilotlight/guest` in `$XDG_CACHE_HOME`, or else in `~/.cache`. */
  directory?: string;
  /** Hears of slow steps, which happen only when something is not cached yet. */
  onProgress?: (message: string) => void;
}

/** Folders named after what went into them. Each appears whole or not at all. */
export class Cache {
  readonly directory: string;
  readonly progress: (message: string) => void;

  constructor({ directory, onProgress = () => undefined }: CacheOptions = {}) {
    const base = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
    this.directory = resolve(directory ?? join(base, 'pilotlight', 'guest'));
    this.progress = onProgress;
  }

  /** The folder for `inputs`, which `fill` makes if it is not there. Safe across processes. */
  async folder(
    kind: string,
    inputs: unknown,
    fill: (draft: string) => Promise<unknown>,
  ): Promise<string> {
    const key = createHash('sha256').update(JSON.stringify([FORMAT_VERSION, inputs]));
    const parent = join(this.directory, kind);
    const folder = join(parent, key.digest('hex').slice(0, 16));

    if (existsSync(folder)) {
      // Only marks it as used, so a cache that cannot be written still serves.
      await utimes(folder, new Date(), new Date()).catch(() => undefined);
      return folder;
    }

    await mkdir(parent, { recursive: true });
    const draft = await mkdtemp(join(parent, 'draft-'));
    try {
      await fill(draft);
      await rename(draft, folder).catch((error: unknown) => {
        if (!existsSync(folder)) throw error;
      });
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
    await prune(parent);
    return folder;
  }
}

async function prune(parent: string): Promise<void> {
  const folders = await Promise.all(
    (await readdir(parent)).map(async (name) => {
      const path = join(parent, name);
      return { path, usedAt: (await unlessMissing(stat(path)))?.mtimeMs ?? 0 };
    }),
  );

  for (const { path, usedAt } of folders.sort((a, b) => b.usedAt - a.usedAt).slice(KEPT_PER_KIND)) {
    if (Date.now() - usedAt > IN_USE_MS) await rm(path, { recursive: true, force: true });
  }
}
