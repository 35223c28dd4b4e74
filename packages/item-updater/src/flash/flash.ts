import { createHash } from 'node:crypto';
import { Listeners } from '@pilotlight/bus';
import {
  type BootRecord,
  decodeRecord,
  recordChanges,
  type Slot,
} from '@pilotlight/firmware/boot-record';
import type { Changes, Environment, Variables } from '@pilotlight/firmware/environment';
import type { Item } from '@pilotlight/firmware/layout';
import { UnsupportedRequest } from '@pilotlight/interfaces/errors';
import { SerialQueue } from '@pilotlight/service';
import type { Device } from './devices.ts';

export interface FlashPorts {
  item: Item;
  /** Or why this flash cannot be used. */
  hardware: { environment: Environment; device(slot: Slot): Promise<Device> } | string;
  /** Corrects the stored record by what is known about the running system. */
  correct(record: BootRecord): BootRecord;
  report(error: unknown): void;
}

export async function sha256Of(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** One item's two slots, and the record of what is in them. */
export class Flash {
  readonly changes: Listeners;
  readonly #queue = new SerialQueue();
  #variables: Variables = new Map();

  constructor(private readonly ports: FlashPorts) {
    this.changes = new Listeners(ports.report);
  }

  /** Why nothing can be written, if that is so. */
  get obstacle(): string | undefined {
    return typeof this.ports.hardware === 'string' ? this.ports.hardware : undefined;
  }

  get variables(): Variables {
    return this.#variables;
  }

  get record(): BootRecord {
    return this.ports.correct(decodeRecord(this.ports.item, this.#variables));
  }

  async load(): Promise<void> {
    if (!this.obstacle) this.#variables = await this.#hardware.environment.read();
  }

  device(slot: Slot): Promise<Device> {
    return this.#hardware.device(slot);
  }

  /** Changes the record atomically. `change` sees every earlier change, and may throw to refuse. */
  update(change: (record: BootRecord) => BootRecord): Promise<void> {
    return this.#write(() => recordChanges(this.ports.item, change(this.record), this.#variables));
  }

  setVariable(name: string, value: string): Promise<void> {
    return this.#write(() => (this.#variables.get(name) === value ? {} : { [name]: value }));
  }

  drained(): Promise<void> {
    return this.#queue.drained();
  }

  get #hardware(): Exclude<FlashPorts['hardware'], string> {
    if (typeof this.ports.hardware === 'string') throw UnsupportedRequest(this.ports.hardware);
    return this.ports.hardware;
  }

  #write(makeChanges: () => Changes): Promise<void> {
    return this.#queue.run(async () => {
      const { environment } = this.#hardware;
      // The boot loader and other tools write here too.
      await this.load();
      const changes = makeChanges();
      try {
        if (Object.keys(changes).length > 0) await environment.write(changes);
      } finally {
        // A write that failed may still have landed, and only the flash knows.
        await this.load();
        this.changes.emit();
      }
    });
  }
}
