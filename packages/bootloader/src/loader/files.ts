import { isUrl, splitLocation } from '../location.ts';
import type { DiskDiscovery } from './disk-discovery.ts';
import type { Device, Download, Downloader } from './machine.ts';
import type { Status } from './status.ts';

const MAX_DOWNLOAD_BYTES = 2 ** 31;

/** Makes the files that options and plugins name readable, for the length of one task. */
export class Files {
  readonly #downloads: Download[] = [];

  constructor(
    private readonly disks: DiskDiscovery,
    private readonly download: Downloader,
    private readonly status: Status,
  ) {}

  async path(location: string, device: Device | undefined, signal?: AbortSignal): Promise<string> {
    if (isUrl(location)) {
      this.status.say(`Downloading ${location}`);
      const file = await this.download(location, MAX_DOWNLOAD_BYTES, signal);
      if (!file) throw new Error(`the server has no ${location}`);
      this.#downloads.push(file);
      return file.path;
    }

    const where = splitLocation(location).device ?? device?.name;
    if (!where) throw new Error(`${location} is not a URL, and no device is named`);
    const volumes = this.disks.volumes(device?.name) ?? this.disks.volumes(where);
    const path = await volumes?.realPath(location);
    if (!path) throw new Error(`there is no ${splitLocation(location).path} on ${where}`);
    return path;
  }

  async release(): Promise<void> {
    await Promise.all(this.#downloads.splice(0).map((file) => file.remove()));
  }
}
