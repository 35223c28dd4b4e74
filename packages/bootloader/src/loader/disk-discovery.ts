import { messageOf, SerialQueue } from '@pilotlight/service';
import { scanVolume } from '../formats/volume.ts';
import { Folder, FolderVolumes } from '../system/folder.ts';
import type { Catalog } from './catalog.ts';
import type { BlockDevice, Disks, Mount } from './machine.ts';
import type { Status } from './status.ts';

export interface Disk {
  device: BlockDevice;
  /** Undefined if it could not be mounted, or not yet. */
  mount?: Mount;
  /** Its config refers to a device that was not there when it was read. */
  awaitsAnother?: boolean;
  /** Work on one disk is done in turn, and holds no other disk up. */
  queue: SerialQueue;
}

/** Mounts each file system as it appears, and reads its configs. */
export class DiskDiscovery {
  readonly #disks = new Map<string, Disk>();
  #asSnapshots = true;

  constructor(
    private readonly ports: Disks,
    private readonly catalog: Catalog,
    private readonly status: Status,
  ) {}

  get all(): Disk[] {
    return [...this.#disks.values()];
  }

  start(asSnapshots: boolean): void {
    this.#asSnapshots = asSnapshots;
    this.ports.watch({
      added: (device) => this.#add(device),
      removed: (name) => this.#remove(name),
      failed: (name, error) => this.status.say(`[${name}] ${messageOf(error)}`),
    });
  }

  /** Mounted disks stay mounted, so that nothing written to a snapshot is lost. */
  async rescan(): Promise<void> {
    this.ports.rescan();
    await Promise.all(this.all.map((disk) => this.#scan(disk)));
  }

  /** The mounted file systems as they are now, seen from the one with this name. */
  volumes(ownName: string | undefined): FolderVolumes | undefined {
    const mounted = this.all.flatMap(({ device: { name, uuid, label }, mount }) =>
      mount ? { name, uuid, label, folder: new Folder(mount.folder) } : [],
    );
    const own = mounted.find(({ name }) => name === ownName);
    return own && new FolderVolumes(own, mounted);
  }

  async sync(name: string): Promise<void> {
    const disk = await this.withMount(name, (mount) => mount.sync());
    this.status.say(`[${name}] Changes are written to the device`);
    await this.#scan(disk);
  }

  async withMount(name: string, work: (mount: Mount) => Promise<void>): Promise<Disk> {
    const disk = this.all.find(({ device }) =>
      [device.name, ...(device.aliases ?? [])].includes(name),
    );
    const mount = disk?.mount;
    if (!disk || !mount) throw new Error(`${name} is not a mounted device`);
    await disk.queue.run(() => work(mount));
    return disk;
  }

  async #add(device: BlockDevice): Promise<void> {
    const disk = { device, queue: new SerialQueue() };
    this.#disks.set(device.name, disk);
    await this.#scan(disk);

    // Through each queue, because a scan that began before this disk was mounted may still run.
    const others = this.all.filter((other) => other !== disk);
    for (const other of others) void this.#scan(other, () => other.awaitsAnother === true);
  }

  #scan(disk: Disk, isNeeded = (): boolean => true): Promise<void> {
    const { device, queue } = disk;
    const work = async (): Promise<void> => {
      if (this.#disks.get(device.name) !== disk || !isNeeded()) return;
      disk.mount ??= await this.ports.mount(device, this.#asSnapshots);

      const volumes = this.volumes(device.name);
      if (!volumes) return;
      this.catalog.put(device.name, device, await scanVolume(volumes));
      disk.awaitsAnother = volumes.missedDevice;
    };
    return queue.run(() => this.status.attempt(`[${device.name}] Cannot read it`, work));
  }

  async #remove(name: string): Promise<void> {
    const disk = this.#disks.get(name);
    await disk?.queue.run(async () => {
      this.#disks.delete(name);
      this.catalog.remove(name);
      this.status.say(`[${name}] Removed`);
      await disk.mount?.release();
    });
  }
}
