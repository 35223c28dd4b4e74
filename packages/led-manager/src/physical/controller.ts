import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Bus, childOf, type Served } from '@pilotlight/bus';
import { InternalFailure, InvalidArgument } from '@pilotlight/interfaces/errors';
import { PHYSICAL_LEDS_PATH, PhysicalLed } from '@pilotlight/interfaces/led';
import { type Log, messageOf, SerialQueue, unlessMissing } from '@pilotlight/service';
import type { LedState } from '../model.ts';
import { identify, type LedIdentity, SysfsLed } from './sysfs.ts';

/** One sysfs LED on the bus. Its properties change only once the kernel has taken the change. */
class LedObject {
  readonly #served: Served<typeof PhysicalLed>;
  readonly #writes = new SerialQueue();

  constructor(
    bus: Bus,
    { name, colour }: LedIdentity,
    private readonly hardware: SysfsLed,
    private state: LedState,
  ) {
    this.#served = bus.serve(childOf(PHYSICAL_LEDS_PATH, name), PhysicalLed, {
      values: { State: state.action, DutyOn: state.dutyOn, Period: state.periodMs, Color: colour },
      setters: {
        State: (action) => this.change({ action }),
        Period: (periodMs) => this.change({ periodMs }),
        DutyOn: (dutyOn) => {
          if (dutyOn > 100)
            throw InvalidArgument(`DutyOn is a percentage, and cannot be ${dutyOn}`);
          return this.change({ dutyOn });
        },
      },
    });
  }

  change(change: Partial<LedState>): Promise<void> {
    return this.#writes.run(async () => {
      const next = { ...this.state, ...change };
      if (change.action || next.action === 'Blink') {
        await this.hardware.write(next).catch((error: unknown) => {
          throw InternalFailure(messageOf(error));
        });
      }
      this.state = next;
      this.#served.update({ State: next.action, DutyOn: next.dutyOn, Period: next.periodMs });
    });
  }
}

/** Serves the LEDs of /sys/class/leds. */
export class Controller {
  readonly #leds = new Map<string, LedObject>();
  readonly #seen = new Set<string>();
  readonly #warned = new Set<string>();
  #scan: Promise<void> | undefined;

  constructor(
    private readonly bus: Bus,
    private readonly classFolder: string,
    private readonly log: Log,
  ) {}

  has(name: string): boolean {
    return this.#leds.has(name);
  }

  /** False if sysfs has no such LED. It looks again first, as a driver may have probed late. */
  async set(name: string, state: LedState): Promise<boolean> {
    if (!this.has(name)) await this.scan();

    const led = this.#leds.get(name);
    await led?.change(state.action === 'Blink' ? state : { action: state.action });
    return led !== undefined;
  }

  scan(): Promise<void> {
    this.#scan ??= this.#addNew().finally(() => {
      this.#scan = undefined;
    });
    return this.#scan;
  }

  async #addNew(): Promise<void> {
    const folders = (await unlessMissing(readdir(this.classFolder))) ?? [];
    const found = folders.filter((folder) => !this.#seen.has(folder)).sort();
    const readings = await Promise.allSettled(found.map((folder) => this.#open(folder).read()));

    found.forEach((folder, index) => {
      const identity = identify(folder);
      const reading = readings[index];

      if (reading?.status !== 'fulfilled') this.#skip(folder, messageOf(reading?.reason));
      else if (this.has(identity.name)) this.#skip(folder, `another is named ${identity.name}`);
      else {
        const led = new LedObject(this.bus, identity, this.#open(folder), reading.value);
        this.#leds.set(identity.name, led);
        this.#seen.add(folder);
      }
    });
  }

  #open(folder: string): SysfsLed {
    return new SysfsLed(join(this.classFolder, folder));
  }

  #skip(folder: string, reason: string): void {
    if (!this.#warned.has(folder)) this.log.warn(`LED ${folder} is left out: ${reason}`);
    this.#warned.add(folder);
  }
}
