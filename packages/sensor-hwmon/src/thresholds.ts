import { implement, type Served, type ServedInterface } from '@pilotlight/bus';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import {
  CriticalThreshold,
  SENSORS_PATH,
  THRESHOLD_EVENT_PREFIX,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';
import { Episodes, isBeyond, isLow, LIMITS, type Limit, type Thresholds } from './alarms.ts';
import { calloutOf, type SensorSpec } from './spec.ts';
import type { Surroundings } from './surroundings.ts';

const DECLARED = { Warning: WarningThreshold, Critical: CriticalThreshold };

type Level = keyof typeof DECLARED;

const levelOf = (limit: Limit): Level => (limit.startsWith('Warning') ? 'Warning' : 'Critical');

/** One sensor's threshold interfaces, with their alarms, signals and events. */
export class ThresholdWatch {
  readonly #thresholds: Thresholds;
  // The two levels differ only in their members' first word, which types cannot follow.
  readonly #served = new Map<Level, Served<typeof WarningThreshold>>();
  readonly #alarms = new Set<Limit>();
  readonly #episodes = new Map<Limit, Episodes>();
  #value = Number.NaN;
  #watchesLow = true;

  constructor(
    private readonly around: Surroundings,
    private readonly spec: SensorSpec,
  ) {
    this.#thresholds = { ...spec.thresholds };
    const changed = around.overrides.value[spec.name] ?? {};

    for (const level of ['Warning', 'Critical'] as const) {
      const limits = [`${level}Low`, `${level}High`] as const;
      if (limits.every((limit) => Number.isNaN(spec.thresholds[limit]))) continue;

      const values: Record<string, unknown> = {
        [`${level}AlarmLow`]: false,
        [`${level}AlarmHigh`]: false,
      };
      const setters: Record<string, unknown> = {};
      for (const limit of limits) {
        if (limit in changed) this.#thresholds[limit] = changed[limit] ?? Number.NaN;
        values[limit] = this.#thresholds[limit];
        setters[limit] = (threshold: number) => this.#set(limit, threshold);
      }
      const declared = DECLARED[level] as typeof WarningThreshold;
      this.#served.set(level, implement(declared, { values, setters } as never));
    }
  }

  get interfaces(): ServedInterface[] {
    return [...this.#served.values()];
  }

  /** Whether this value would start a low alarm. */
  isNewlyLow(value: number): boolean {
    return LIMITS.some(
      (limit) => isLow(limit) && !this.#alarms.has(limit) && value <= this.#thresholds[limit],
    );
  }

  judge(value: number, watchesLow: boolean): void {
    this.#value = value;
    this.#watchesLow = watchesLow;

    for (const limit of LIMITS) {
      const was = this.#alarms.has(limit);
      const slack = was ? this.spec.hysteresis : 0;
      const counts = watchesLow || !isLow(limit);
      const is = counts && isBeyond(limit, this.#thresholds[limit], value, slack);
      if (is !== was) this.#change(limit, is);
    }
  }

  /** There is no reading. That mends nothing, so the alarms stay as they are. */
  suspend(): void {
    this.#value = Number.NaN;
  }

  close(): void {
    for (const episodes of this.#episodes.values()) episodes.close();
  }

  #change(limit: Limit, isAlarm: boolean): void {
    const { around, spec } = this;
    const level = levelOf(limit);
    if (isAlarm) this.#alarms.add(limit);
    else this.#alarms.delete(limit);

    const served = this.#served.get(level);
    const signal = `${limit}Alarm${isAlarm ? 'Asserted' : 'Deasserted'}`;
    served?.update({ [`${level}Alarm${isLow(limit) ? 'Low' : 'High'}`]: isAlarm });
    served?.emit(signal as 'WarningHighAlarmAsserted', { SensorValue: this.#value });

    const episodes = this.#episodes.get(limit) ?? new Episodes(around.clock);
    this.#episodes.set(limit, episodes);

    const message = THRESHOLD_EVENT_PREFIX + limit;
    const data = {
      SENSOR_PATH: `${SENSORS_PATH}/${spec.name}`,
      READING: String(this.#value),
      THRESHOLD: String(this.#thresholds[limit]),
    };
    if (!isAlarm) {
      episodes.lower(() =>
        around.events.record({ message: `${message}Cleared`, severity: 'Informational', data }),
      );
    } else if (episodes.raise()) {
      around.events.record({ message, severity: level, data: { ...data, ...calloutOf(spec) } });
    }
  }

  async #set(limit: Limit, threshold: number): Promise<void> {
    if (Math.abs(threshold) === Number.POSITIVE_INFINITY) {
      throw InvalidArgument('A threshold is a finite number, or NaN for none');
    }

    const { name, thresholds: configured } = this.spec;
    await this.around.overrides.update(({ [name]: before, ...others }) => {
      // A value put back as configured follows the conf file again.
      const own = { ...before, [limit]: Number.isNaN(threshold) ? null : threshold };
      if (Object.is(threshold, configured[limit])) delete own[limit];
      return Object.keys(own).length > 0 ? { ...others, [name]: own } : others;
    });

    this.#thresholds[limit] = threshold;
    this.#served.get(levelOf(limit))?.update({ [limit]: threshold });
    if (!Number.isNaN(this.#value)) this.judge(this.#value, this.#watchesLow);
  }
}
