import { existsSync } from 'node:fs';
import { readFile, readlink } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { UserError } from '@pilotlight/service';
import type { CpioEntry } from './cpio.ts';
import { neededLibraries } from './elf.ts';

const PROGRAM_FOLDERS = ['usr/bin', 'usr/sbin', 'bin', 'sbin'];
const LIBRARY_FOLDERS = ['usr/lib/x86_64-linux-gnu', 'lib/x86_64-linux-gnu', 'usr/lib', 'lib'];

/** An absolute link in an unpacked package points into the package, not at this machine. */
async function followLinks(root: string, path: string): Promise<string> {
  const target = await readlink(path).catch(() => undefined);
  if (target === undefined) return path;
  return followLinks(root, join(isAbsolute(target) ? root : dirname(path), target));
}

async function find(roots: string[], folders: string[], name: string): Promise<Buffer> {
  for (const root of roots) {
    for (const folder of folders) {
      const path = await followLinks(root, join(root, folder, name));
      if (existsSync(path)) return readFile(path);
    }
  }
  throw new UserError(`The guest needs ${name}, which is in none of its packages`);
}

/**
 * Programs in /usr/bin and their libraries in /usr/lib. A plain name is looked up in the unpacked
 * packages. An absolute path is a program of this machine, and so may be its libraries.
 */
export async function programEntries(
  packageRoot: string,
  programs: readonly string[],
): Promise<Record<string, CpioEntry>> {
  const entries: Record<string, CpioEntry> = {};

  async function add(path: string, content: Buffer, roots: string[]): Promise<void> {
    entries[path] = { content, executable: true };
    for (const name of neededLibraries(content)) {
      const library = `/usr/lib/${name}`;
      if (!entries[library]) await add(library, await find(roots, LIBRARY_FOLDERS, name), roots);
    }
  }

  for (const program of programs) {
    const path = `/usr/bin/${basename(program)}`;
    if (isAbsolute(program)) await add(path, await readFile(program), [packageRoot, '/']);
    else await add(path, await find([packageRoot], PROGRAM_FOLDERS, program), [packageRoot]);
  }
  return entries;
}
