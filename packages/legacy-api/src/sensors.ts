import { type Mapper, type Mirror, StandardError, type Values, Variant } from '@pilotlight/bus';
import { InvalidArgument, NotAllowed } from '@pilotlight/interfaces/errors';
import {
  OLD_SENSORS_PATH,
  OldHwmonSensor,
  OldSensorThresholds,
  OldSensorValue,
} from '@pilotlight/interfaces/legacy';
import {
  CriticalThreshold,
  FanPwm,
  FanSpeed,
  SENSORS_PATH,
  SensorValue,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';
import { type RegisteredSensor, type Unit, WritableSensorValue } from './registered-sensors.ts';
import { serveRegistry } from './sensor-registry.ts';
import type { Today } from './today.ts';
import { facet, type Mapping, rebase, View } from './view.ts';
import { numberIn } from './words.ts';
import type { ThresholdState, WorstStates } from './worst-states.ts';

/** Any other unit goes by today's name. */
const OLD_UNITS: Partial<Record<Unit, string>> = {
  DegreesC: 'C',
  Volts: 'V',
  Amperes: 'A',
  Watts: 'W',
  Joules: 'J',
  RPMS: 'RPM',
  Hertz: 'Hz',
  Meters: 'm',
  Pascals: 'Pa',
  Percent: '%',
  PercentRH: '%',
};

const NONE = Number.NaN;
const MAX_FILENAME_LENGTH = 4096;

function stateOf(sensors: Mirror, path: string): ThresholdState {
  const critical = sensors.get(path, CriticalThreshold);
  if (critical?.CriticalAlarmHigh || critical?.CriticalAlarmLow) return 'CRITICAL';

  const warning = sensors.get(path, WarningThreshold);
  return warning?.WarningAlarmHigh || warning?.WarningAlarmLow ? 'WARNING' : 'NORMAL';
}

/** A fan takes the value as its target. Of other sensors, only those that are fed from outside do. */
async function setValue(mapper: Mapper, path: string, value: number): Promise<void> {
  const served = Object.values(await mapper.getObject(path)).flat();
  const control = [FanSpeed, FanPwm].find(({ name }) => served.includes(name));

  if (control) {
    if (!Number.isSafeInteger(value) || value < 0) {
      throw InvalidArgument(`A fan's target is a whole number from 0, not ${value}`);
    }
    return mapper.client(control, path).set('Target', BigInt(value));
  }

  try {
    await mapper.client(WritableSensorValue, path).set('Value', value);
  } catch (error) {
    if (!StandardError.PropertyReadOnly.is(error)) throw error;
    throw NotAllowed('This sensor is read from the hardware, and cannot be set');
  }
}

function reading({ mapper, mirrors: { sensors } }: Today): Mapping<typeof OldSensorValue> {
  const readingOf = (path: string): number => sensors.get(path, SensorValue)?.Value ?? NONE;

  return {
    values(path) {
      const unit = sensors.get(path, SensorValue)?.Unit;
      const value = readingOf(path);
      return { value, units: unit ? (OLD_UNITS[unit] ?? unit) : '', error: Number.isNaN(value) };
    },
    methods: {
      getValue: (_, path) => new Variant('d', readingOf(path)),
      setValue: ({ value }, path) => setValue(mapper, path, numberIn(value)),
    },
  };
}

function thresholds(
  { mapper, mirrors: { sensors } }: Today,
  worst: WorstStates,
): Mapping<typeof OldSensorThresholds> {
  function values(path: string): Values<typeof OldSensorThresholds> {
    const { WarningHigh = NONE, WarningLow = NONE } = sensors.get(path, WarningThreshold) ?? {};
    const { CriticalHigh = NONE, CriticalLow = NONE } = sensors.get(path, CriticalThreshold) ?? {};
    const hasCritical = Number.isFinite(CriticalHigh) || Number.isFinite(CriticalLow);
    const state = stateOf(sensors, path);

    return {
      thresholds_enabled:
        hasCritical || Number.isFinite(WarningHigh) || Number.isFinite(WarningLow),
      emergency_enabled: hasCritical,
      warning_upper: WarningHigh,
      warning_lower: WarningLow,
      critical_upper: CriticalHigh,
      critical_lower: CriticalLow,
      threshold_state: state,
      worst_threshold_state: worst.observe(path, state),
    };
  }

  function level<I extends typeof WarningThreshold | typeof CriticalThreshold>(
    declared: I,
    path: string,
  ) {
    if (sensors.get(path, declared)) return mapper.client(declared, path);
    throw NotAllowed('The board gives this sensor no thresholds of that level');
  }

  return {
    values,
    setters: {
      warning_upper: (value, path) => level(WarningThreshold, path).set('WarningHigh', value),
      warning_lower: (value, path) => level(WarningThreshold, path).set('WarningLow', value),
      critical_upper: (value, path) => level(CriticalThreshold, path).set('CriticalHigh', value),
      critical_lower: (value, path) => level(CriticalThreshold, path).set('CriticalLow', value),
    },
    methods: { resetThresholdState: (_, path) => worst.reset(path) },
  };
}

function polling(
  { bus }: Today,
  registered: ReadonlyMap<string, RegisteredSensor>,
): Mapping<typeof OldHwmonSensor> {
  function own(path: string): RegisteredSensor {
    const sensor = registered.get(path);
    if (sensor) return sensor;
    throw NotAllowed('This sensor is read from the hardware; its conf file says how');
  }

  return {
    values(path) {
      const { scale = 1, offset = 0, filename = '' } = registered.get(path) ?? {};
      return { scale, offset, filename };
    },
    setters: {
      scale(scale, path) {
        if (!Number.isFinite(scale) || scale === 0)
          throw InvalidArgument('scale divides a reading');
        own(path).scale = scale;
      },
      offset(offset, path) {
        if (!Number.isFinite(offset)) throw InvalidArgument('offset is a finite number');
        own(path).offset = offset;
      },
      filename(filename, path) {
        if (filename.length > MAX_FILENAME_LENGTH) {
          throw InvalidArgument(`filename has at most ${MAX_FILENAME_LENGTH} characters`);
        }
        own(path).filename = filename;
      },
    },
    methods: {
      async setByPoll({ raw }, path) {
        const toWrite = own(path).poll(numberIn(raw));
        // The new reading reaches the old object by way of the bus.
        await bus.names.sync();
        return { mustWrite: toWrite !== undefined, raw: new Variant('d', toWrite ?? 0) };
      },
    },
  };
}

export function serveSensors(today: Today, worst: WorstStates): void {
  const { sensors } = today.mirrors;
  const registered = serveRegistry(today, worst);

  const view = new View(
    today.bus,
    facet(OldSensorValue, reading(today)),
    facet(OldSensorThresholds, thresholds(today, worst)),
    facet(OldHwmonSensor, polling(today, registered)),
  ).follow(sensors, SensorValue, (path) => rebase(path, SENSORS_PATH, OLD_SENSORS_PATH));

  const isCritical = (path: string): boolean => stateOf(sensors, path) === 'CRITICAL';
  const emergencies = new Set(sensors.paths(CriticalThreshold).filter(isCritical));

  sensors.onChange(({ path }) => {
    // A sensor that is away has not recovered, so its return is no new emergency.
    if (!sensors.get(path, SensorValue) || !sensors.get(path, CriticalThreshold)) return;

    if (!isCritical(path)) emergencies.delete(path);
    else if (!emergencies.has(path)) {
      emergencies.add(path);
      view.emit(path, OldSensorThresholds, 'Emergency', {});
    }
  });
}
