// Looks for every kind of config in one file system.

import { posix } from 'node:path';
import { resolveLocation } from '../location.ts';
import { BLS_FOLDERS, parseBls } from './bls.ts';
import { parseGrub } from './grub/menu.ts';
import { parseKboot } from './kboot.ts';
import { parseNative } from './native.ts';
import { type BootOption, Scan, type Volumes } from './scan.ts';
import { parseSyslinux } from './syslinux.ts';
import { parseYaboot } from './yaboot.ts';

type Parser = (scan: Scan, file: string, text: string) => BootOption[] | Promise<BootOption[]>;

const PLUGIN_SUFFIX = '.pb-plugin';

const within = (folders: string[], ...names: string[]): string[] =>
  folders.flatMap((folder) => names.map((name) => `${folder}/${name}`));

const GRUB_FILES = within(['', '/grub', '/grub2', '/boot/grub', '/boot/grub2'], 'grub.cfg');

const parseSyslinuxOnDisk: Parser = (scan, file, text) =>
  parseSyslinux(scan, file, text, {
    resolve: (written, folder = '.') =>
      resolveLocation(written, posix.resolve(posix.dirname(file), folder)),
  });

/** In the order of the menu. The first config that has a default gives the file system's. */
const OTHER_FORMATS: [Parser, string[]][] = [
  [parseNative, within(['/boot', ''], 'petitboot.conf')],
  [
    parseSyslinuxOnDisk,
    [
      ...within(['/boot/syslinux', '/syslinux', ''], 'syslinux.cfg'),
      ...within(['/boot/isolinux', '/isolinux', ''], 'isolinux.cfg'),
      ...within(['/boot/extlinux', '/extlinux', '/boot', ''], 'extlinux.conf'),
    ],
  ],
  [
    parseYaboot,
    [
      ...within(['', '/etc', '/suseboot'], 'yaboot.conf', 'yaboot.cnf'),
      ...within(['/etc'], 'lilo.conf', 'silo.conf'),
    ],
  ],
  [parseKboot, within(['', '/etc', '/boot'], 'kboot.conf', 'kboot.cnf')],
];

export async function scanVolume(volumes: Volumes): Promise<Scan> {
  const scan = new Scan(volumes);
  const parseAll = async (parse: Parser, files: string[]): Promise<void> => {
    for (const file of files) {
      const text = await scan.text(file);
      if (text !== undefined) scan.add(file, await parse(scan, file, text));
    }
  };

  const vendorFolders = (await volumes.list('/efi')).map((name) => `/efi/${name}`);
  await parseAll(parseGrub, [...GRUB_FILES, ...within(vendorFolders, 'grub.cfg')]);
  // Where GRUB has a menu, it is GRUB's to say whether these entries count and what they mean.
  for (const folder of scan.options.length === 0 ? BLS_FOLDERS : []) {
    scan.add(folder, await parseBls(scan, folder));
  }
  for (const [parse, files] of OTHER_FORMATS) await parseAll(parse, files);

  for (const name of await volumes.list('/')) {
    if (name.toLowerCase().endsWith(PLUGIN_SUFFIX))
      scan.plugins.push({ name, location: `/${name}` });
  }
  return scan;
}
