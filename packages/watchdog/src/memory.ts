import { type ServiceContext, Storage } from '@pilotlight/service';
import * as z from 'zod';
import { BootState } from './boot-watch.ts';
import { TimerState } from './timer.ts';

const Snapshot = z.object({
  timer: TimerState,
  boot: BootState,
  /** What the config file said then, to tell when it has been edited. */
  configuredMs: z.number().optional(),
});

type Snapshot = z.infer<typeof Snapshot>;

const FILE = 'countdown.json';
const FORMAT = { version: 1, schema: Snapshot };

/** Carries the countdown over a restart of the service. It is in memory, so a ping wears nothing. */
export class Memory {
  readonly #storage: Storage;
  #unsaved: Snapshot | undefined;
  #saving: Promise<void> | undefined;

  constructor({ paths, log, onStop }: ServiceContext) {
    this.#storage = new Storage(paths.run, ({ kind, file, reason }) =>
      log.warn(`${file} is ${kind}: ${reason}`),
    );
    onStop(() => this.#saving);
  }

  recall(): Promise<Snapshot | undefined> {
    return this.#storage.read(FILE, FORMAT);
  }

  /** Of the snapshots that come during one write, only the last is written. */
  keep(snapshot: Snapshot): void {
    this.#unsaved = snapshot;
    this.#saving ??= this.#save();
  }

  async #save(): Promise<void> {
    for (let next = this.#unsaved; next; next = this.#unsaved) {
      this.#unsaved = undefined;
      // The storage has reported the failure, and the timer works without its memory.
      await this.#storage.write(FILE, FORMAT, next).catch(() => undefined);
    }
    this.#saving = undefined;
  }
}
