import { mkdir } from 'node:fs/promises';
import { messageOf } from '@pilotlight/service';
import { MOUNTS } from '../image/layout.ts';
import type { Mount } from '../loader/machine.ts';
import type { BlockNode } from './block-devices.ts';
import type { Snapshot } from './snapshot.ts';
import { tool } from './tools.ts';

/** Even a read-only mount replays a journal. Only a snapshot makes that harmless. */
const WITHOUT_REPLAY: Partial<Record<string, string>> = {
  ext3: 'ro,noload',
  ext4: 'ro,noload',
  xfs: 'ro,norecovery',
  btrfs: 'ro,rescue=nologreplay',
};

export class LinuxMount implements Mount {
  readonly folder: string;
  #isMounted = false;

  constructor(
    private readonly node: BlockNode,
    private readonly fileSystem: string,
    private readonly snapshot: Snapshot | undefined,
  ) {
    this.folder = `${MOUNTS}/${node.name}`;
  }

  get isSnapshot(): boolean {
    return this.snapshot !== undefined;
  }

  async open(): Promise<void> {
    try {
      await mkdir(this.folder, { recursive: true });
      await this.#mountReadOnly();
    } catch (error) {
      await this.snapshot?.drop();
      throw error;
    }
  }

  sync(): Promise<void> {
    return this.#whileUnmounted(async () => this.snapshot?.merge());
  }

  write(change: () => Promise<void>): Promise<void> {
    return this.#whileUnmounted(async () => {
      await this.snapshot?.drop();
      await this.#mount(this.node.path, 'rw');
      await change().finally(() => this.#unmount());
    });
  }

  async release(): Promise<void> {
    // Lazily, because a shell may still stand in a device that has been pulled out.
    await this.#unmount('-l');
    await this.snapshot?.drop();
  }

  async #whileUnmounted(work: () => Promise<void>): Promise<void> {
    await this.#unmount().catch((error: unknown) => {
      throw new Error(`${messageOf(error)}. Leave ${this.folder} and close its files first`);
    });
    try {
      await work();
    } catch (error) {
      // The first failure is the one that explains a second.
      await this.#mountReadOnly().catch(() => undefined);
      throw error;
    }
    await this.#mountReadOnly();
  }

  async #mountReadOnly(): Promise<void> {
    if (this.snapshot) await this.#mount(await this.snapshot.open(), 'ro');
    else await this.#mount(this.node.path, WITHOUT_REPLAY[this.fileSystem] ?? 'ro');
  }

  async #mount(device: string, options: string): Promise<void> {
    await tool('mount', '-t', this.fileSystem, '-o', options, device, this.folder);
    this.#isMounted = true;
  }

  async #unmount(...options: string[]): Promise<void> {
    if (this.#isMounted) await tool('umount', ...options, this.folder);
    this.#isMounted = false;
  }
}
