// An event of the BMC's log in Redfish's terms.

import { isObjectPath, isWithin, leafOf, type Values } from '@pilotlight/bus';
import type { LogEntry } from '@pilotlight/interfaces/logging';
import { SENSORS_PATH, THRESHOLD_EVENT_PREFIX } from '@pilotlight/interfaces/sensor';
import { type Message, message } from '../protocol/messages.ts';
import type { Health } from '../protocol/registries.ts';
import type { Parts } from './parts.ts';
import { sensorUri } from './sensors.ts';

type Entry = Pick<Values<typeof LogEntry>, 'Message' | 'Severity' | 'AdditionalData'>;

const HEALTH_BY_LEVEL: Record<Entry['Severity'], Health> = {
  Emergency: 'Critical',
  Alert: 'Critical',
  Critical: 'Critical',
  Error: 'Critical',
  Warning: 'Warning',
  Notice: 'OK',
  Informational: 'OK',
  Debug: 'OK',
};

export const severityOf = ({ Severity }: Entry): Health => HEALTH_BY_LEVEL[Severity];

export function messageOfEntry({ Message: name, AdditionalData }: Entry): Message {
  const { SENSOR_PATH, THRESHOLD, READING } = AdditionalData ?? {};
  if (!name.startsWith(THRESHOLD_EVENT_PREFIX) || !SENSOR_PATH || !THRESHOLD || !READING) {
    return message('Event', name);
  }

  const threshold = name.slice(THRESHOLD_EVENT_PREFIX.length).replace(/Cleared$/, '');
  const key = name.endsWith('Cleared') ? 'ThresholdCleared' : 'ThresholdCrossed';
  return message(key, leafOf(SENSOR_PATH), threshold, THRESHOLD, READING);
}

/** The sensor or part that an event is about. */
export function originOfEntry({ AdditionalData }: Entry, parts: Parts): string | undefined {
  const { SENSOR_PATH: sensor = '', CALLOUT_INVENTORY_PATH: part } = AdditionalData ?? {};
  if (isObjectPath(sensor) && isWithin(sensor, SENSORS_PATH)) return sensorUri(sensor);
  return part ? parts.uriOf(part) : undefined;
}
