// The Boot Loader Specification: one `loader/entries/*.conf` file for each kernel.

import { resolveLocation } from '../location.ts';
import { type BootOption, joinArgs, keywordLines, type Scan, words } from './scan.ts';

export interface BlsEntry {
  /** The file's name without `.conf`. */
  id: string;
  file: string;
  title: string;
  /** All the values of a key, with spaces between. */
  get(key: string): string;
}

export const BLS_FOLDERS = ['/loader/entries', '/boot/loader/entries'];

/** As rpm orders versions: by runs of digits and of letters, with `~` before everything. */
function compareVersions(a: string, b: string): number {
  const runs = (version: string): string[] => version.match(/\d+|[a-z]+|~/gi) ?? [];
  const rank = (run: string): number => (run === '~' ? -1 : /^\d/.test(run) ? 2 : run ? 1 : 0);
  const [left, right] = [runs(a), runs(b)];

  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [x = '', y = ''] = [left[index], right[index]];
    const order =
      rank(x) - rank(y) || (rank(x) === 2 ? Number(x) - Number(y) : +(x > y) - +(x < y));
    if (order) return order;
  }
  return 0;
}

/** The entries in menu order: by `sort-key` where they have one, and newest first. */
export async function readBlsEntries(scan: Scan, folder: string): Promise<BlsEntry[]> {
  const entries: BlsEntry[] = [];
  for (const name of await scan.files.list(folder)) {
    const file = `${folder}/${name}`;
    const text = /\.conf$/i.test(name) ? await scan.text(file) : undefined;
    if (text === undefined) continue;

    const values = new Map<string, string>();
    for (const { keyword, value } of keywordLines(text)) {
      values.set(keyword, values.has(keyword) ? `${values.get(keyword)} ${value}` : value);
    }
    const get = (key: string): string => values.get(key) ?? '';
    const id = name.slice(0, -'.conf'.length);
    entries.push({ id, file, title: get('title') || get('version') || id, get });
  }

  return entries.sort((a, b) => {
    const [keyA, keyB] = [a.get('sort-key'), b.get('sort-key')];
    if (!keyA || !keyB) return +!keyA - +!keyB || compareVersions(b.id, a.id);
    return (
      compareVersions(keyA, keyB) ||
      compareVersions(b.get('version'), a.get('version')) ||
      compareVersions(b.id, a.id)
    );
  });
}

/** Under GRUB, `expand` fills in variables and `locate` knows the current root device. */
export function blsOption(
  scan: Scan,
  { file, title, get }: BlsEntry,
  expand: (text: string) => string = (text) => text,
  locate: (path: string) => string = resolveLocation,
): BootOption | undefined {
  const paths = (key: string): string[] => words(expand(get(key))).map((path) => locate(path));

  const [kernel] = paths('linux');
  if (!kernel) return void scan.skip({ file, line: 1, name: title }, 'it has no "linux" line');
  return {
    name: title,
    kernel,
    initrds: paths('initrd'),
    deviceTree: paths('devicetree')[0],
    args: joinArgs(expand(get('options'))),
    isDefault: false,
  };
}

/** `*` stands for any text. */
function matchesGlob(pattern: string, text: string): boolean {
  const [first = '', ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return text === first;

  let at = text.startsWith(first) ? first.length : -1;
  for (const part of rest) {
    const found = at < 0 ? -1 : text.indexOf(part, at);
    at = found < 0 ? -1 : found + part.length;
  }
  return at >= 0 && text.slice(at).endsWith(last);
}

/** Entries without GRUB, as systemd-boot has them: `loader.conf` may name the default. */
export async function parseBls(scan: Scan, folder: string): Promise<BootOption[]> {
  const entries = await readBlsEntries(scan, folder);
  if (entries.length === 0) return [];

  const settings = keywordLines((await scan.text(folder.replace(/entries$/, 'loader.conf'))) ?? '');
  const pattern = settings.findLast(({ keyword }) => keyword === 'default')?.value ?? '*';
  const chosen =
    entries.find(({ id }) => matchesGlob(pattern, id) || matchesGlob(pattern, `${id}.conf`)) ??
    entries[0];

  return entries.flatMap((entry) => {
    const option = blsOption(scan, entry);
    return option ? { ...option, isDefault: entry === chosen } : [];
  });
}
