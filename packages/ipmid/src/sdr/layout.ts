// The records of the repository, for one set of sensors and parts.

import type { Scale } from '@pilotlight/ipmi/scale';
import {
  type AnalogRecord,
  compactSensorRecord,
  controllerLocatorRecord,
  Entity,
  eventOnlyRecord,
  fruLocatorRecord,
  fullSensorRecord,
} from '@pilotlight/ipmi/sdr';
import { BUILT_IN_SENSORS } from './built-in.ts';
import { entityOf, Labels, quantityOf } from './describe.ts';
import { type LiveSensor, rawThresholds } from './live-sensor.ts';
import type { Numbers } from './numbers.ts';

/** A sensor's record id is its key, and these come after them all. */
const FIRST_FRU_RECORD = 0x0400;
const CONTROLLER_RECORD = 0x0500;

/** The controller's locator stands for it. */
const SYSTEM_FRU = 0;

export interface ListedSensor extends AnalogRecord {
  readonly path: string;
}

export interface SdrRecord {
  readonly recordId: number;
  readonly data: Uint8Array;
}

/** The sensors that have a number, in its order. */
export function listSensors(
  sensors: readonly LiveSensor[],
  numbers: Numbers,
  scaleOf: (sensor: LiveSensor) => Scale,
): ListedSensor[] {
  const labels = new Labels(BUILT_IN_SENSORS.map(({ name }) => name));

  return sensors
    .flatMap((sensor) => {
      const key = numbers[sensor.path];
      return key === undefined ? [] : [{ sensor, key }];
    })
    .sort((a, b) => a.key - b.key)
    .map(({ sensor, key }) => {
      const { path, settable } = sensor;
      const { sensorType, unit, percentage } = quantityOf(sensor);
      const entity = entityOf(path);
      const scale = scaleOf(sensor);

      return {
        recordId: key,
        key,
        path,
        name: labels.name(path, key),
        entity,
        instance: labels.instance(entity, sensor.unit),
        sensorType,
        unit,
        percentage,
        scale,
        settable,
        thresholds: rawThresholds(sensor, scale),
      };
    });
}

/** `frus` has the path of each part by its FRU id. */
export function recordsOf(
  sensors: readonly ListedSensor[],
  frus: ReadonlyMap<number, string>,
): SdrRecord[] {
  const labels = new Labels();
  const parts = [...frus]
    .filter(([fruId]) => fruId !== SYSTEM_FRU)
    .sort(([a], [b]) => a - b)
    .map(([fruId, path]) => ({
      recordId: FIRST_FRU_RECORD + fruId,
      fruId,
      name: labels.name(path, fruId),
      entity: entityOf(path),
      instance: labels.instance(entityOf(path), 'part'),
    }));
  const bmc = { recordId: CONTROLLER_RECORD, name: 'bmc', entity: Entity.Controller, instance: 1 };

  return [
    ...BUILT_IN_SENSORS.map((sensor) =>
      sensor.states ? compactSensorRecord(sensor) : eventOnlyRecord(sensor),
    ),
    ...sensors.map(fullSensorRecord),
    ...parts.map(fruLocatorRecord),
    controllerLocatorRecord(bmc),
  ].map((data) => ({ recordId: Buffer.from(data).readUInt16LE(), data }));
}
