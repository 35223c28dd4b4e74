import { rm, truncate, writeFile } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import type { SerialQueue } from '@pilotlight/service';
import { RUN } from '../image/layout.ts';
import { type BlockNode, SECTOR_BYTES } from './block-devices.ts';
import { tool } from './tools.ts';

/** A sparse file in memory, so only what is written counts. */
const STORE_BYTES = 256 * 1024 * 1024;
const CHUNK_SECTORS = 8;
const MERGE_POLL_MS = 100;

/** A device-mapper view of a device, whose writes go to memory until they are merged. */
export class Snapshot {
  readonly #name: string;
  readonly #store: string;
  #loop: string | undefined;
  #isMapped = false;

  constructor(
    private readonly origin: BlockNode,
    private readonly loopQueue: SerialQueue,
  ) {
    this.#name = `snapshot-${origin.kernelName}`;
    this.#store = `${RUN}/${this.#name}`;
  }

  /** The device to mount. Changes that have been neither merged nor dropped are still in it. */
  async open(): Promise<string> {
    this.#loop ??= await this.loopQueue.run(async () => {
      await writeFile(this.#store, '');
      await truncate(this.#store, STORE_BYTES);
      const loop = (await tool('losetup', '-f')).trim();
      await tool('losetup', loop, this.#store);
      return loop;
    });
    if (!this.#isMapped) await this.#map('snapshot');
    return `/dev/mapper/${this.#name}`;
  }

  async merge(): Promise<void> {
    // Merging a snapshot that has overflowed would write half of the changes.
    await this.#isEmpty();
    await this.#unmap();
    await this.#map('snapshot-merge');
    try {
      while (!(await this.#isEmpty())) await delay(MERGE_POLL_MS);
    } finally {
      await this.#unmap();
    }
    await tool('blockdev', '--flushbufs', this.origin.path);
    await this.drop();
  }

  async drop(): Promise<void> {
    await this.#unmap();
    if (this.#loop) await tool('losetup', '-d', this.#loop);
    this.#loop = undefined;
    await rm(this.#store, { force: true });
  }

  /** The status is `used/total metadata` in sectors, or else a word for what went wrong. */
  async #isEmpty(): Promise<boolean> {
    const status = (await tool('dmsetup', 'status', this.#name)).trim();
    const [, used, metadata] = /(\d+)\/\d+ (\d+)$/.exec(status) ?? [];
    if (!used) throw new Error(`the snapshot is full or has failed (${status})`);
    return used === metadata;
  }

  async #map(target: 'snapshot' | 'snapshot-merge'): Promise<void> {
    const { sizeBytes, path } = this.origin;
    // "P" keeps the list of changes in the store, where a merge finds it.
    const table = `0 ${sizeBytes / SECTOR_BYTES} ${target} ${path} ${this.#loop} P ${CHUNK_SECTORS}`;
    await tool('dmsetup', 'create', this.#name, '--table', table);
    this.#isMapped = true;
  }

  async #unmap(): Promise<void> {
    if (this.#isMapped) await tool('dmsetup', 'remove', '--retry', this.#name);
    this.#isMapped = false;
  }
}
