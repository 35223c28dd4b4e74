import type { Dirent } from 'node:fs';
import { readdir, readFile, readlink, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { FileFacts, VolumeId, VolumeKey, Volumes } from '../formats/scan.ts';
import { isUrl, splitLocation } from '../location.ts';

const MAX_LINKS = 40;

/**
 * A folder seen as the root of a file system: links and `..` cannot lead out of it. Where no name
 * matches exactly, letter case is ignored, as it is on the FAT and ISO 9660 that loaders read.
 */
export class Folder {
  readonly #listings = new Map<string, Promise<Dirent[]>>();

  constructor(readonly root: string) {}

  #entries(folder: string): Promise<Dirent[]> {
    const listing =
      this.#listings.get(folder) ?? readdir(folder, { withFileTypes: true }).catch(() => []);
    this.#listings.set(folder, listing);
    return listing;
  }

  /** The real path of a plain file or a folder. */
  async resolve(path: string): Promise<string | undefined> {
    const ahead = path.split('/');
    const walked: string[] = [];
    let links = 0;

    for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
      if (name === '..') walked.pop();
      if (name === '..' || name === '.' || name === '') continue;

      const entries = await this.#entries(join(this.root, ...walked));
      const lowerCase = name.toLowerCase();
      const entry =
        entries.find((other) => other.name === name) ??
        entries.find((other) => other.name.toLowerCase() === lowerCase);

      if (entry?.isSymbolicLink() && ++links <= MAX_LINKS) {
        const target = await readlink(join(this.root, ...walked, entry.name));
        if (target.startsWith('/')) walked.length = 0;
        ahead.unshift(...target.split('/'));
      } else if (entry?.isFile() || entry?.isDirectory()) walked.push(entry.name);
      else return undefined;
    }
    return join(this.root, ...walked);
  }

  async list(path: string): Promise<string[]> {
    const folder = await this.resolve(path);
    return folder ? (await this.#entries(folder)).map(({ name }) => name).sort() : [];
  }
}

export interface FolderVolume extends VolumeId {
  folder: Folder;
}

/** Mounted file systems, as the parsers of one of them see them. */
export class FolderVolumes implements Volumes {
  /** Whether something was asked for on a device that is not there, or not yet. */
  missedDevice = false;

  constructor(
    readonly own: FolderVolume,
    /** Undefined where nothing is known of devices. Any UUID or label then means `own`. */
    private readonly others?: readonly FolderVolume[],
  ) {}

  async find(key: VolumeKey, value: string): Promise<FolderVolume | undefined> {
    if (!this.others && key !== 'file') return this.own;

    for (const volume of [this.own, ...(this.others ?? [])]) {
      if (key === 'file' && (await volume.folder.resolve(value))) return volume;
      if (key !== 'file' && volume[key]?.toLowerCase() === value.toLowerCase()) return volume;
    }
    this.missedDevice = true;
    return undefined;
  }

  async volumeOf(location: string): Promise<FolderVolume | undefined> {
    if (isUrl(location)) return undefined;
    const { device } = splitLocation(location);
    if (device === undefined) return this.own;

    const [, key, value = device] = /^(uuid|label)=(.*)$/i.exec(device) ?? [];
    return this.find((key?.toLowerCase() ?? 'name') as VolumeKey, value);
  }

  async realPath(location: string): Promise<string | undefined> {
    return (await this.volumeOf(location))?.folder.resolve(splitLocation(location).path);
  }

  async stat(location: string): Promise<FileFacts | undefined> {
    const path = await this.realPath(location);
    const facts = path === undefined ? undefined : await stat(path).catch(() => undefined);
    return facts && { isFolder: facts.isDirectory(), size: facts.size, modifiedMs: facts.mtimeMs };
  }

  async list(location: string): Promise<string[]> {
    return (await this.volumeOf(location))?.folder.list(splitLocation(location).path) ?? [];
  }

  async read(location: string, maxBytes: number): Promise<Buffer | undefined> {
    const path = await this.realPath(location);
    if (path === undefined) return undefined;

    const facts = await stat(path);
    if (facts.size > maxBytes) throw new Error(`the file is larger than ${maxBytes} bytes`);
    return facts.isFile() ? readFile(path) : undefined;
  }
}
