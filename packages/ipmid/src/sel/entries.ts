// Entries of the event log as SEL records, and the reverse.

import type { Infer, Values } from '@pilotlight/bus';
import type { LogEntry, Severity } from '@pilotlight/interfaces/logging';
import { SENSORS_PATH, THRESHOLD_EVENT_PREFIX } from '@pilotlight/interfaces/sensor';
import { WATCHDOG_TIMEOUT_EVENT } from '@pilotlight/interfaces/watchdog';
import { BMC_ADDRESS, decode, encode, hex, nameIn } from '@pilotlight/ipmi';
import { covers, toRaw } from '@pilotlight/ipmi/scale';
import { EventType, SensorType, THRESHOLD_OFFSETS, THRESHOLDS } from '@pilotlight/ipmi/sdr';
import {
  EVENT_REVISION,
  eventIn,
  SelRecord,
  type SystemEvent,
  systemEventRecord,
  UNSPECIFIED,
} from '@pilotlight/ipmi/sel';
import { TIMER_ACTIONS, TIMER_USES } from '../commands/watchdog.ts';
import { BMC_EVENT, WATCHDOG } from '../sdr/built-in.ts';
import type { Contents } from '../sdr/repository.ts';

export type Entry = Values<typeof LogEntry>;
export type NewEntry = Pick<Entry, 'Message' | 'Severity' | 'AdditionalData'>;
type Level = Infer<typeof Severity>;
type Sensors = Pick<Contents, 'numbers' | 'byKey'>;

/** The message of an entry that came as a SEL record. Its SEL_RECORD has the 16 bytes in hex. */
export const SEL_MESSAGE = 'xyz.openbmc_project.Logging.SEL.Error.Created';

/** Table 29-6. */
const DataUse = { None: 0b0000, ReadingAndThreshold: 0b0101, SensorSpecific: 0b1100 } as const;

/** Table 42-2, event type 7. */
const SEVERITY_OFFSETS: Record<Level, number> = {
  Emergency: 3,
  Alert: 3,
  Critical: 2,
  Error: 2,
  Warning: 1,
  Notice: 8,
  Informational: 8,
  Debug: 8,
};

/** For a sensor that has gone, by the folder of its path. */
const SENSOR_TYPES = new Map<string, number>([
  ['temperature', SensorType.Temperature],
  ['voltage', SensorType.Voltage],
  ['current', SensorType.Current],
  ['fan_tach', SensorType.Fan],
]);

const eventOf = (
  { key, sensorType, eventType }: { key: number; sensorType: number; eventType: number },
  offset: number,
): SystemEvent => ({
  generator: (key & 0xff00) | BMC_ADDRESS,
  revision: EVENT_REVISION,
  sensorType,
  sensor: key & 0xff,
  eventType,
  deasserted: false,
  offset,
  dataUse: DataUse.None,
  data2: UNSPECIFIED,
  data3: UNSPECIFIED,
});

function thresholdEvent(entry: NewEntry, sensors: Sensors): SystemEvent | undefined {
  const crossing = entry.Message.replace(/Cleared$/, '');
  const threshold = THRESHOLDS.find((name) => crossing === THRESHOLD_EVENT_PREFIX + name);
  const { SENSOR_PATH: path = '', READING = '', THRESHOLD = '' } = entry.AdditionalData;
  if (!threshold || !path.startsWith(`${SENSORS_PATH}/`)) return undefined;

  const key = sensors.numbers[path] ?? UNSPECIFIED;
  const listed = sensors.byKey.get(key);
  const sensorType =
    listed?.sensorType ?? SENSOR_TYPES.get(path.split('/').at(-2) ?? '') ?? SensorType.OtherUnits;
  const event = {
    ...eventOf({ key, sensorType, eventType: EventType.Threshold }, THRESHOLD_OFFSETS[threshold]),
    deasserted: crossing !== entry.Message,
  };

  // Better no figures than the end of the scale in their place.
  const [reading, level] = [Number.parseFloat(READING), Number.parseFloat(THRESHOLD)];
  if (!listed || !covers(listed.scale, reading) || !covers(listed.scale, level)) return event;

  const [data2, data3] = [toRaw(listed.scale, reading), toRaw(listed.scale, level)];
  return { ...event, dataUse: DataUse.ReadingAndThreshold, data2, data3 };
}

const codeOf = (table: Record<string, number>, name = ''): number =>
  Object.hasOwn(table, name) ? (table[name] ?? 0) : 0;

/** The offsets of the watchdog's sensor type are the numbers of its actions. */
const watchdogEvent = ({ AdditionalData: { ACTION, TIMER_USE } }: NewEntry): SystemEvent => ({
  ...eventOf(WATCHDOG, codeOf(TIMER_ACTIONS, ACTION)),
  dataUse: DataUse.SensorSpecific,
  data2: codeOf(TIMER_USES, TIMER_USE),
});

/** Every entry has a record, whoever wrote it and whatever it holds. */
export function recordOf(entry: NewEntry, sensors: Sensors): SelRecord {
  const { SEL_RECORD: given = '' } = entry.AdditionalData;
  if (entry.Message === SEL_MESSAGE && /^[\da-f]{32}$/i.test(given)) {
    return decode(SelRecord, Buffer.from(given, 'hex'));
  }
  if (entry.Message === WATCHDOG_TIMEOUT_EVENT) return systemEventRecord(watchdogEvent(entry));

  return systemEventRecord(
    thresholdEvent(entry, sensors) ?? eventOf(BMC_EVENT, SEVERITY_OFFSETS[entry.Severity]),
  );
}

/** The offsets of table 42-3 that report a failure, by sensor type. */
const FAILURES: Partial<Record<number, readonly number[]>> = {
  [SensorType.Processor]: [0x0, 0x1, 0x2, 0x3, 0x4, 0xb],
  [SensorType.PowerSupply]: [0x1, 0x3],
  [SensorType.Memory]: [0x1, 0x2, 0x3, 0xa],
  [SensorType.FirmwareProgress]: [0x0, 0x1],
  [SensorType.CriticalInterrupt]: [0x4, 0x5, 0x8, 0x9, 0xa],
  [SensorType.OsStop]: [0x0, 0x1],
};

/** Each threshold has two offsets, one for either direction; the non-critical ones are these. */
const WARNING_OFFSETS = [0, 1, 6, 7];

/** Never informational: the log keeps few of those, and a SEL client expects its record to stay. */
function severityOf(event: SystemEvent | undefined): Level {
  if (!event || event.deasserted) return 'Notice';

  const { eventType, sensorType, offset } = event;
  if (eventType === EventType.Threshold) {
    return WARNING_OFFSETS.includes(offset) ? 'Warning' : 'Critical';
  }
  const fails = eventType === EventType.SensorSpecific && FAILURES[sensorType]?.includes(offset);
  return fails ? 'Critical' : 'Notice';
}

export function entryFor(record: SelRecord): NewEntry {
  const event = eventIn(record);
  const forPeople = event && {
    SENSOR_TYPE: nameIn(SensorType, event.sensorType) ?? hex(event.sensorType),
    SENSOR_NUMBER: hex(event.sensor),
    EVENT_TYPE: hex(event.eventType),
    EVENT_OFFSET: hex(event.offset),
    EVENT_DIRECTION: event.deasserted ? 'Deasserted' : 'Asserted',
  };
  const SEL_RECORD = Buffer.from(encode(SelRecord, { ...record, recordId: 0 })).toString('hex');

  return {
    Message: SEL_MESSAGE,
    Severity: severityOf(event),
    AdditionalData: { SEL_RECORD, ...forPeople },
  };
}
