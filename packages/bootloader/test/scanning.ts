import { tempDir } from '@pilotlight/testing';
import { scanVolume } from '../src/formats/volume.ts';
import { Folder, FolderVolumes } from '../src/system/folder.ts';

export const volume = (name, files, id = {}) => ({
  name,
  folder: new Folder(tempDir(files)),
  ...id,
});

/** Scans these files as the partition sda1. */
export async function scanFiles(files, others?) {
  const scan = await scanVolume(new FolderVolumes(volume('sda1', files), others));
  return {
    options: scan.options,
    plugins: scan.plugins,
    names: scan.options.map(({ name }) => name),
    defaultName: scan.options.find(({ isDefault }) => isDefault)?.name,
    problems: scan.problems.map(String),
  };
}

export const grubenv = (...lines) =>
  ['# GRUB Environment Block', ...lines, ''].join('\n').padEnd(1024, '#');
