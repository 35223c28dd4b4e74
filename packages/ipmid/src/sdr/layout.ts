// The records of the repository, for one set of sensors and parts.

import { dirname } from 'node:path/posix';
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
import type { Part } from '../frus.ts';
import { BUILT_IN_SENSORS } from './built-in.ts';
import { Labels, quantityOf } from './describe.ts';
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
  numbers: Numbers,
  read: (path: string) => LiveSensor | undefined,
  scaleOf: (sensor: LiveSensor) => Scale,
): ListedSensor[] {
  const labels = new Labels(BUILT_IN_SENSORS.map(({ name }) => name));

  return Object.entries(numbers)
    .sort(([, a], [, b]) => a - b)
    .flatMap(([path, key]) => {
      // One that has gone is labelled too, so that the others' labels stay as they were.
      const label = labels.next(path, key, dirname(path));
      const sensor = read(path);
      if (!sensor) return [];

      const { sensorType, unit, percentage } = quantityOf(sensor);
      const scale = scaleOf(sensor);
      return {
        ...label,
        recordId: key,
        key,
        path,
        sensorType,
        unit,
        percentage,
        scale,
        settable: sensor.settable,
        thresholds: rawThresholds(sensor, scale),
      };
    });
}

export function recordsOf(sensors: readonly ListedSensor[], frus: readonly Part[]): SdrRecord[] {
  const labels = new Labels();
  const parts = frus
    .filter(({ fruId }) => fruId !== SYSTEM_FRU)
    .map((part) => ({
      ...part,
      ...labels.next(part.path, part.fruId),
      recordId: FIRST_FRU_RECORD + part.fruId,
    }))
    .filter(({ isPresent }) => isPresent);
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
