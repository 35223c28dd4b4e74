import { implement, type Served, type ServedInterface } from '@pilotlight/bus';
import { Links } from '@pilotlight/interfaces/association';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import {
  Availability,
  SENSORS_PATH,
  SensorAccuracy,
  SensorPriority,
  SensorValue,
} from '@pilotlight/interfaces/sensor';
import type { SensorSpec } from './spec.ts';
import type { Surroundings } from './surroundings.ts';
import { ThresholdWatch } from './thresholds.ts';

function descriptionOf({ settings }: SensorSpec, chassis: string): ServedInterface[] {
  const { ACCURACY: Accuracy, PRIORITY: Priority, INVENTORY: part } = settings;
  const links = new Links([
    { forward: 'chassis', reverse: 'all_sensors', endpoint: chassis },
    ...(part ? [{ forward: 'inventory', reverse: 'sensors', endpoint: part }] : []),
  ]);

  return [
    ...links.interfaces,
    ...(Accuracy === undefined ? [] : [implement(SensorAccuracy, { values: { Accuracy } })]),
    ...(Priority === undefined ? [] : [implement(SensorPriority, { values: { Priority } })]),
  ];
}

/** One sensor as the bus sees it. */
export class SensorObject {
  readonly path: string;
  readonly thresholds: ThresholdWatch;

  readonly #value: Served<typeof SensorValue>;
  readonly #status = implement(OperationalStatus, { values: { Functional: true } });
  readonly #availability = implement(Availability, { values: { Available: false } });
  readonly #others: ServedInterface[];
  #isShown = false;

  constructor(
    private readonly around: Surroundings,
    spec: SensorSpec,
    chassis: string,
    controls: readonly ServedInterface[],
  ) {
    const { MINVALUE: MinValue = -Infinity, MAXVALUE: MaxValue = Infinity } = spec.settings;
    const values = { Value: Number.NaN, MinValue, MaxValue, Unit: spec.channel.kind.unit };

    this.path = `${SENSORS_PATH}/${spec.name}`;
    this.thresholds = new ThresholdWatch(around, spec);
    this.#value = implement(SensorValue, { values });
    this.#others = [...this.thresholds.interfaces, ...descriptionOf(spec, chassis), ...controls];
  }

  get value(): number {
    return this.#value.get('Value');
  }

  showReading(Value: number, watchesLow: boolean): void {
    if (Value !== this.value) this.#update(Value, true, true);
    this.appear();
    this.thresholds.judge(Value, watchesLow);
  }

  /** `isExpected` tells a sensor that is merely unpowered from one that has failed. */
  showNoReading(isExpected: boolean): void {
    this.#update(Number.NaN, isExpected, !isExpected);
    this.thresholds.suspend();
    this.appear();
  }

  appear(): void {
    if (this.#isShown) return;
    this.#isShown = true;
    this.around.bus.add(this.path, this.#value, this.#status, this.#availability, ...this.#others);
  }

  vanish(): void {
    if (this.#isShown) this.around.bus.remove(this.path);
    this.#isShown = false;
  }

  #update(Value: number, Functional: boolean, Available: boolean): void {
    this.#value.update({ Value });
    this.#status.update({ Functional });
    this.#availability.update({ Available });
  }
}
