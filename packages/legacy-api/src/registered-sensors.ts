// Sensors that a program registers and feeds through the old API. They have no other owner, so they
// are served here in today's form, and every front door finds them as it does the rest.

import { type Bus, defineInterface, type Infer, implement, t, writable } from '@pilotlight/bus';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import {
  CriticalThreshold,
  type SensorUnit,
  SensorValue,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';

export type Unit = Infer<typeof SensorUnit>;

/** As upstream's external sensors have it. */
export const WritableSensorValue = defineInterface(SensorValue.name, {
  properties: { ...SensorValue.members.properties, Value: writable(t.double) },
});

const NONE = Number.NaN;

function finiteOrNone(value: number): number {
  if (Math.abs(value) !== Number.POSITIVE_INFINITY) return value;
  throw InvalidArgument('Expected a finite number, or NaN for none');
}

export class RegisteredSensor {
  /** A reading is raw / scale + offset. */
  scale = 1;
  offset = 0;
  filename = '';

  /** A value that a client has set, and that the poller has yet to write to the hardware. */
  unwritten: number | undefined;

  readonly #reading;
  readonly #warning;
  readonly #critical;

  constructor(bus: Bus, path: string, unit: Unit) {
    this.#reading = implement(WritableSensorValue, {
      values: { Value: NONE, MinValue: -Infinity, MaxValue: Infinity, Unit: unit },
      setters: { Value: (value) => this.set(value) },
    });

    const limit = (level: 'Warning' | 'Critical', name: string) => (value: number) => {
      const served = level === 'Warning' ? this.#warning : this.#critical;
      served.update({ [level + name]: finiteOrNone(value) });
      this.#judge();
    };

    this.#warning = implement(WarningThreshold, {
      values: {
        WarningHigh: NONE,
        WarningLow: NONE,
        WarningAlarmHigh: false,
        WarningAlarmLow: false,
      },
      setters: { WarningHigh: limit('Warning', 'High'), WarningLow: limit('Warning', 'Low') },
    });
    this.#critical = implement(CriticalThreshold, {
      values: {
        CriticalHigh: NONE,
        CriticalLow: NONE,
        CriticalAlarmHigh: false,
        CriticalAlarmLow: false,
      },
      setters: { CriticalHigh: limit('Critical', 'High'), CriticalLow: limit('Critical', 'Low') },
    });
    bus.add(path, this.#reading, this.#warning, this.#critical);
  }

  set(value: number): void {
    this.#show(value);
    this.unwritten = value;
  }

  /** Takes the poller's raw reading, unless there is a raw value that it must write instead. */
  poll(raw: number): number | undefined {
    const { unwritten, scale, offset } = this;
    this.unwritten = undefined;
    if (unwritten !== undefined) return (unwritten - offset) * scale;

    this.#show(raw / scale + offset);
    return undefined;
  }

  #show(value: number): void {
    this.#reading.update({ Value: finiteOrNone(value) });
    this.#judge();
  }

  #judge(): void {
    const value = this.#reading.get('Value');
    // Having no reading mends nothing, so the alarms stay as they are.
    if (Number.isNaN(value)) return;

    this.#warning.update({
      WarningAlarmHigh: value >= this.#warning.get('WarningHigh'),
      WarningAlarmLow: value <= this.#warning.get('WarningLow'),
    });
    this.#critical.update({
      CriticalAlarmHigh: value >= this.#critical.get('CriticalHigh'),
      CriticalAlarmLow: value <= this.#critical.get('CriticalLow'),
    });
  }
}
