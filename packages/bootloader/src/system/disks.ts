import { SerialQueue } from '@pilotlight/service';
import type { BlockDevice, DiskListener, Disks, Mount } from '../loader/machine.ts';
import { type BlockNode, blockNodes } from './block-devices.ts';
import type { Hotplug } from './hotplug.ts';
import { LinuxMount } from './mount.ts';
import { Snapshot } from './snapshot.ts';
import { parsePairs, tool, tryTool } from './tools.ts';

/** blkid writes the bytes that are not safe in a name as `\x20`. */
const unescaped = (text: string): string =>
  text.replace(/\\x([\da-f]{2})/g, (_all, code) => String.fromCharCode(Number.parseInt(code, 16)));

export class LinuxDisks implements Disks {
  readonly #nodes = new Map<string, BlockNode>();
  /** Those on which no file system was found. */
  readonly #blank = new Set<string>();
  readonly #queues = new Map<string, SerialQueue>();
  /** Finding a free loop device and taking it are two steps. */
  readonly #loopQueue = new SerialQueue();
  #listener: DiskListener | undefined;

  constructor(private readonly hotplug: Hotplug) {}

  watch(listener: DiskListener): void {
    this.#listener = listener;
    this.hotplug.on('block', (changedMedium?: string) => this.#compare(listener, [changedMedium]));
    this.#compare(listener, []);
  }

  rescan(): void {
    // Not every drive tells when its disc is taken out.
    const drives = [...this.#nodes.values()].filter(({ type }) => type === 'optical');
    const stale = [...this.#blank, ...drives.map(({ name }) => name)];
    if (this.#listener) this.#compare(this.#listener, stale);
  }

  async mount(device: BlockDevice, asSnapshot: boolean): Promise<Mount> {
    const node = this.#nodes.get(device.name);
    if (!node) throw new Error('the device has gone');

    // A disc cannot be written, and the device mapper would keep it from being ejected.
    const hasSnapshot = asSnapshot && device.type !== 'optical';
    const snapshot = hasSnapshot ? new Snapshot(node, this.#loopQueue) : undefined;
    const mount = new LinuxMount(node, device.fileSystem, snapshot);
    await mount.open();
    return mount;
  }

  /** Tells the listener how sysfs differs from last time. `stale` devices count as replaced. */
  #compare(listener: DiskListener, stale: (string | undefined)[]): void {
    const present = new Map(blockNodes().map((node) => [node.name, node]));
    const inTurn = (name: string, work: () => Promise<void>): void => {
      const queue = this.#queues.get(name) ?? new SerialQueue();
      this.#queues.set(name, queue);
      queue.run(work).catch((error: unknown) => listener.failed(name, error));
    };

    for (const name of this.#nodes.keys()) {
      if (present.has(name) && !stale.includes(name)) continue;
      this.#nodes.delete(name);
      this.#blank.delete(name);
      inTurn(name, () => listener.removed(name));
    }
    for (const [name, node] of present) {
      if (this.#nodes.has(name)) continue;
      this.#nodes.set(name, node);
      inTurn(name, () => this.#probe(node, listener));
    }
  }

  async #probe(node: BlockNode, listener: DiskListener): Promise<void> {
    const { stdout } = await tryTool('blkid', ['--probe', '--output', 'udev', node.path]);
    const found = parsePairs(stdout.split('\n'));
    const { ID_FS_USAGE: usage, ID_FS_TYPE: fileSystem, ID_FS_UUID: uuid } = found;

    if (usage === 'filesystem' && fileSystem) {
      const { name, type, aliases, sizeBytes } = node;
      const label = found.ID_FS_LABEL_ENC && unescaped(found.ID_FS_LABEL_ENC);
      return listener.added({ name, type, aliases, sizeBytes, fileSystem, uuid, label });
    }

    this.#blank.add(node.name);
    // The volumes then appear like any other device. A group that is not yet whole has to wait.
    if (fileSystem === 'LVM2_member') await tool('lvm', 'vgchange', '--activate', 'y', '--sysinit');
  }
}
