import { messageOf, SerialQueue } from '@pilotlight/service';
import type { Backend, Watcher } from '../backend.ts';
import { ChipWatch, type Pin, type Surroundings } from './chip-watch.ts';
import { debounced } from './debounce.ts';
import { hold } from './holders.ts';
import { Tools } from './tools.ts';

/** The kernel's lines. Its interface is all ioctl, which Node lacks, so libgpiod's tools do it. */
export class LibgpiodBackend implements Backend {
  readonly #tools = new Tools();
  readonly #chips = new Map<string, ChipWatch>();
  readonly #outputs = new SerialQueue();
  /** The way to call off each input's next attempt. */
  readonly #retries = new Map<string, () => void>();
  #isClosed = false;

  constructor(private readonly around: Surroundings) {}

  watch(name: string, watcher: Watcher): Promise<void> {
    const { clock, timing, complain } = this.around;
    const tell = debounced(clock, timing.debounceMs, (isHigh) => {
      if (!this.#isClosed) watcher(isHigh);
    });
    let lastReason: string | undefined;

    return new Promise((attempted) => {
      const saw = (isHigh: boolean): void => {
        lastReason = undefined;
        tell(isHigh);
        attempted();
      };

      const lost = (reason: string): void => {
        tell(undefined);
        attempted();
        if (this.#isClosed) return;

        if (reason !== lastReason) complain(`Cannot read ${name}: ${reason}`);
        lastReason = reason;
        this.#retries.set(name, clock.after(timing.recheckMs, attempt));
      };

      const attempt = (): void =>
        void this.#attach(name, { saw, lost }).catch((error: unknown) => lost(messageOf(error)));
      attempt();
    });
  }

  drive(name: string, isHigh: boolean): Promise<void> {
    return this.#outputs.run(async () => {
      try {
        const { dialect, address } = await this.#tools.locate(name);
        await hold(dialect, address, isHigh);
      } catch (error) {
        throw new Error(`Cannot drive ${name}: ${messageOf(error)}`);
      }
    });
  }

  /** Inputs are let go, and outputs stay held. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const cancel of this.#retries.values()) cancel();
    await Promise.all([...this.#chips.values()].map((chip) => chip.close()));
    await this.#outputs.drained();
  }

  async #attach(name: string, pin: Pin): Promise<void> {
    const { dialect, address } = await this.#tools.locate(name);
    if (this.#isClosed) return pin.lost('the service is stopping');

    const chip = this.#chips.get(address.chip) ?? new ChipWatch(address.chip, dialect, this.around);
    this.#chips.set(address.chip, chip);
    chip.add(address.offset, pin);
  }
}
