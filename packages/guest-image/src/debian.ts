// Debian's packages are downloaded and unpacked, never installed: that needs no root, and keeps a
// kernel's or kexec's installation scripts away from this machine.

import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Cache } from './cache.ts';
import { run } from './run.ts';

/** Shared libraries, and the real kernel behind `linux-image-amd64`. */
const NEEDED_IN_A_GUEST = /^(lib|zlib|linux-image-)/;

/** The named packages and what they need to run, from `apt-cache depends --recurse`. */
export function withDependencies(names: readonly string[], aptOutput: string): string[] {
  const needs = new Map<string, string[]>();
  for (const paragraph of aptOutput.split(/\n(?=\S)/)) {
    // A bar marks each alternative but the last. Only the first of a group is taken.
    const lines = [...paragraph.matchAll(/^ ([ |])(?:Pre)?Depends: (\S+)/gm)];
    const firsts = lines.filter((_line, index) => lines[index - 1]?.[1] !== '|');
    const direct = firsts.map(([, , name = '']) => name);
    needs.set(paragraph.split('\n', 1)[0] ?? '', direct);
  }

  const all = new Set(names);
  for (const name of all) {
    for (const needed of needs.get(name) ?? []) if (NEEDED_IN_A_GUEST.test(needed)) all.add(needed);
  }
  return [...all];
}

async function download(names: readonly string[], into: string, apt: string[]): Promise<void> {
  const graph = await run('apt-cache', [...apt, 'depends', '--recurse', '--important', ...names]);
  const all = withDependencies(names, String(graph));
  await run('apt-get', [...apt, 'download', ...all], { cwd: into });
}

/** Fetches package lists of our own, and returns the options that make apt use them. */
async function freshLists(folder: string): Promise<string[]> {
  await mkdir(join(folder, 'lists', 'partial'), { recursive: true });
  const options = [
    `Dir::State::Lists=${join(folder, 'lists')}`,
    `Dir::Cache=${folder}`,
    'APT::Architecture=amd64',
    'APT::Architectures=amd64',
  ].flatMap((option) => ['-o', option]);

  await run('apt-get', [...options, 'update']);
  return options;
}

/** Unpacks the packages, with the libraries that they depend on, into `root`. */
export async function unpackInto(root: string, names: readonly string[]): Promise<void> {
  const downloads = join(root, '.downloads');
  await mkdir(downloads, { recursive: true });

  // The machine's own lists may be missing, out of date or for another processor.
  const withFreshLists = async (): Promise<void> =>
    download(names, downloads, await freshLists(downloads));
  if (process.arch === 'x64') await download(names, downloads, []).catch(withFreshLists);
  else await withFreshLists();

  for (const file of await readdir(downloads)) {
    if (file.endsWith('.deb')) await run('dpkg-deb', ['--extract', join(downloads, file), root]);
  }
  await rm(downloads, { recursive: true });
}

/** A cached folder that holds the packages' files. Their versions stay as first downloaded. */
export function unpackedPackages(names: readonly string[], cache = new Cache()): Promise<string> {
  const sorted = [...new Set(names)].sort();
  return cache.folder('packages', sorted, (draft) => {
    cache.progress(`Downloading Debian's ${sorted.join(', ')}`);
    return unpackInto(draft, sorted);
  });
}
