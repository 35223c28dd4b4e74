import { createHash } from 'node:crypto';
import type { Mirror, MirrorChange } from '@pilotlight/bus';
import { StorageFailure } from '@pilotlight/interfaces/errors';
import { SENSORS_PATH, SensorValue } from '@pilotlight/interfaces/sensor';
import { THRESHOLDS } from '@pilotlight/ipmi/sdr';
import { toTimestamp } from '@pilotlight/ipmi/sel';
import { SerialQueue } from '@pilotlight/service';
import * as z from 'zod';
import type { Context } from '../context.ts';
import type { Frus, Part } from '../frus.ts';
import { lazy } from '../lazy.ts';
import { RecordList } from '../record-list.ts';
import { scaleOf } from './describe.ts';
import { type ListedSensor, listSensors, recordsOf, type SdrRecord } from './layout.ts';
import { type LiveSensor, readSensor, SENSOR_INTERFACES } from './live-sensor.ts';
import { ANALOG_KEYS, type Numbers, withNumbersFor } from './numbers.ts';

function areDistinctKeys(numbers: Numbers): boolean {
  const free = new Set(ANALOG_KEYS);
  return Object.values(numbers).every((key) => free.delete(key));
}

/** What must outlast a restart, because clients keep a copy of the repository. */
const Saved = z.object({
  numbers: z.record(z.string(), z.int()).refine(areDistinctKeys, 'a number is wrong or repeated'),
  digest: z.string(),
  changedAt: z.int().min(0).max(0xffff_ffff),
});
type Saved = z.infer<typeof Saved>;

const FILE = 'sdr.json';
const FORMAT = { version: 1, schema: Saved };

/** A change of any other property is a matter of readings, not of records. */
const RECORDED = new Set<string>(['Unit', ...THRESHOLDS]);

const affectsRecords = ({ kind, properties }: MirrorChange): boolean =>
  kind !== 'changed' || properties.some((name) => RECORDED.has(name));

/** A threshold's value is left out: clients ask for it, and their copy is still good. */
function digestOf(sensors: readonly ListedSensor[], parts: readonly Part[]): string {
  const layout = sensors.map((sensor) => ({
    ...sensor,
    thresholds: Object.keys(sensor.thresholds),
  }));
  return createHash('sha256')
    .update(JSON.stringify([layout, parts]))
    .digest('hex');
}

export interface Contents {
  readonly list: RecordList<SdrRecord>;
  readonly byKey: ReadonlyMap<number, ListedSensor>;
  /** Has sensors that have gone, too. */
  readonly numbers: Numbers;
  /** How many sensors are left out for want of a number. */
  readonly leftOut: number;
  /** When a client's copy last became outdated, as an IPMI timestamp. */
  readonly changedAt: number;
  read(path: string): LiveSensor | undefined;
}

/** The SDR repository. It is built when first asked for, and again after the sensors change. */
export class Repository {
  readonly #builds = new SerialQueue();
  readonly #sensors: () => Promise<Mirror>;
  #saved: Saved | undefined;
  #contents: Contents | undefined;
  #isOutdated = true;

  constructor(
    private readonly context: Context,
    private readonly frus: Frus,
  ) {
    const outdate = (): void => {
      this.#isOutdated = true;
    };
    frus.changes.add(outdate);

    this.#sensors = lazy(async () => {
      const sensors = await context.mapper.mirror(SENSORS_PATH, SENSOR_INTERFACES);
      sensors.onChange((change) => affectsRecords(change) && outdate());
      return sensors;
    });
  }

  /**
   * With `rescale`, widens each scale that no longer holds its sensor's reading. That is for the
   * start of a client's walk: at any other time the client would go on using the old scale.
   */
  async contents({ rescale = false } = {}): Promise<Contents> {
    const [sensors] = await Promise.all([this.#sensors(), this.frus.settled()]);
    await sensors.settled();

    return this.#builds.run(async () => {
      if (!this.#contents || this.#isOutdated || (rescale && this.#hasOutgrown(this.#contents))) {
        this.#contents = await this.#build(sensors, rescale);
      }
      return this.#contents;
    });
  }

  #hasOutgrown({ byKey, read }: Contents): boolean {
    return [...byKey.values()].some(({ path, scale }) => {
      const sensor = read(path);
      return sensor && scaleOf(sensor, scale) !== scale;
    });
  }

  async #build(mirror: Mirror, rescale: boolean): Promise<Contents> {
    const { storage, clock, log } = this.context;
    this.#saved ??= (await storage.read(FILE, FORMAT)) ?? { numbers: {}, digest: '', changedAt: 0 };
    this.#isOutdated = false;

    const read = (path: string): LiveSensor | undefined => readSensor(mirror, path);
    const paths = mirror.paths(SensorValue);
    const numbers = withNumbersFor(this.#saved.numbers, paths);
    const scales = new Map(
      [...(this.#contents?.byKey.values() ?? [])].map((s) => [s.path, s.scale]),
    );

    const sensors = listSensors(numbers, read, (sensor) => {
      const previous = scales.get(sensor.path);
      return previous && !rescale ? previous : scaleOf(sensor, previous);
    });
    const { parts } = this.frus;

    const digest = digestOf(sensors, parts);
    if (digest !== this.#saved.digest) {
      const changedAt = Math.max(toTimestamp(clock.now()), this.#saved.changedAt + 1);
      await this.#save({ numbers, digest, changedAt });
    }

    const leftOut = paths.length - sensors.length;
    if (leftOut > 0 && leftOut !== this.#contents?.leftOut) {
      log.warn(`IPMI has numbers for ${ANALOG_KEYS.length} sensors, so ${leftOut} are left out`);
    }

    return {
      list: new RecordList(recordsOf(sensors, parts)),
      byKey: new Map(sensors.map((sensor) => [sensor.key, sensor])),
      numbers,
      leftOut,
      changedAt: this.#saved.changedAt,
      read,
    };
  }

  async #save(saved: Saved): Promise<void> {
    this.#saved = saved;
    // A full disk has been reported, and is no reason to hide the sensors.
    await this.context.storage.write(FILE, FORMAT, saved).catch((error: unknown) => {
      if (!StorageFailure.is(error)) throw error;
    });
  }
}
