import { type Conf, SHORTEST_INTERVAL_US } from '@pilotlight/hwmon/conf';
import type { Channel } from '@pilotlight/hwmon/kinds';
import { type Chip, channelsOf, entriesOf, inputOf } from './chip.ts';
import { configured, discovered } from './naming.ts';
import { Sensor } from './sensor.ts';
import { type SensorSpec, specOf } from './spec.ts';
import type { Surroundings } from './surroundings.ts';
import { atMost, every } from './timing.ts';

const DEFAULT_INTERVAL_US = 1_000_000;
const MAX_SENSORS = 4096;

/** How long a new sensor stays hidden for want of its first reading. */
const FIRST_READ_MS = 1000;

/** A sensor that is read only once a day must not stay failed for a day. */
const RECOVERY_INTERVAL_MS = 60_000;

/** One hwmon chip, whose channels may come and go. */
export class Device {
  /** By channel. Undefined stands for one that was looked at and is not wanted. */
  readonly #sensors = new Map<string, Sensor | undefined>();
  readonly #timers: (() => void)[];
  #listing = '';
  #isScanning = false;
  #isClosed = false;

  /** `naming` is the chip's conf or, if it has none, the word that its sensors' names start with. */
  constructor(
    private readonly around: Surroundings,
    private readonly folder: string,
    private readonly naming: Conf | string,
  ) {
    const { INTERVAL = DEFAULT_INTERVAL_US } = this.#settings;
    const intervalMs = Math.max(INTERVAL, SHORTEST_INTERVAL_US) / 1000;

    this.#timers = [every(around.clock, intervalMs, () => this.#poll(() => true))];
    if (intervalMs > RECOVERY_INTERVAL_MS) {
      this.#timers.push(
        every(around.clock, RECOVERY_INTERVAL_MS, () => this.#poll((one) => one.isFailing)),
      );
    }
  }

  /** Takes up the channels that have come and drops those that have gone. */
  async scan(): Promise<void> {
    const entries = entriesOf(this.folder);
    if (this.#isScanning || entries.join() === this.#listing) return;
    this.#listing = entries.join();

    const chip = { folder: this.folder, files: new Set(entries) };
    const channels = channelsOf(chip);
    const present = new Set(channels.map(({ id }) => id));
    for (const [id, sensor] of this.#sensors) if (!sensor || !present.has(id)) this.#drop(id);

    this.#isScanning = true;
    try {
      await this.#adopt(
        chip,
        channels.filter(({ id }) => !this.#sensors.has(id)),
      );
    } finally {
      this.#isScanning = false;
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const cancel of this.#timers) cancel();
    for (const id of this.#sensors.keys()) this.#drop(id);
  }

  get #settings(): Conf['device'] {
    return typeof this.naming === 'string' ? {} : this.naming.device;
  }

  #poll(isDue: (sensor: Sensor) => boolean): void {
    for (const sensor of this.#sensors.values()) {
      if (sensor && isDue(sensor)) sensor.poll().catch(this.around.bus.report);
    }
  }

  #drop(id: string): void {
    const sensor = this.#sensors.get(id);
    this.#sensors.delete(id);
    sensor?.close();
    if (sensor) this.around.claimed.delete(sensor.spec.name);
  }

  async #adopt(chip: Chip, channels: readonly Channel[]): Promise<void> {
    const { around, naming } = this;
    const described = await Promise.all(
      channels.map((channel) =>
        typeof naming === 'string'
          ? discovered(around.reader, chip, channel, naming)
          : configured(around.reader, chip, channel, naming),
      ),
    );
    if (this.#isClosed) return;
    // The next scan tries again.
    if (described.includes(undefined)) this.#listing = '';

    const fresh = channels.flatMap((channel, index) => {
      const settings = described[index];
      const sensor = settings?.LABEL ? this.#create(chip, specOf(channel, settings)) : undefined;
      this.#sensors.set(channel.id, sensor);
      return sensor ?? [];
    });

    await atMost(around.clock, FIRST_READ_MS, Promise.all(fresh.map((sensor) => sensor.poll())));
    for (const sensor of fresh) sensor.appearIfUndecided();
  }

  #create(chip: Chip, wanted: SensorSpec): Sensor | undefined {
    const { claimed, log } = this.around;
    const { channel, settings } = wanted;
    const file = inputOf(chip, channel);

    // A driver may give two channels one label; a conf file should not.
    const isTwin = typeof this.naming === 'string' && claimed.has(wanted.name);
    const spec = isTwin
      ? specOf(channel, { ...settings, LABEL: `${settings.LABEL}_${channel.id}` })
      : wanted;

    if (claimed.has(spec.name))
      log.warn(`${file} is left out: ${claimed.get(spec.name)} is ${spec.name}`);
    else if (claimed.size >= MAX_SENSORS)
      log.warn(`${file} is left out: the limit is ${MAX_SENSORS} sensors`);
    else {
      claimed.set(spec.name, file);
      return new Sensor(this.around, spec, chip, this.#settings);
    }
    return undefined;
  }
}
