// Sensor data records (IPMI 2.0, section 43).

import {
  bit,
  bits,
  convert,
  encode,
  type Field,
  maskOf,
  oneOf,
  reserved,
  rest,
  signed,
  struct,
  u8,
  u16le,
} from './codec.ts';
import { BMC_ADDRESS } from './protocol.ts';
import type { Scale } from './scale.ts';

/** What the BMC is, in Get Device ID and in its locator: sensor, SDR, SEL, FRU and chassis device. */
export const DEVICE_SUPPORT = 0x8f;

/** Of both SDR and SEL: "1.5", which 2.0 kept. */
export const REPOSITORY_VERSION = 0x51;

/** The record ids that stand for the two ends of a repository. The last record's next is LAST. */
export const FIRST_RECORD = 0x0000;
export const LAST_RECORD = 0xffff;

export const MAX_NAME_LENGTH = 16;

/** Table 42-3. */
export const SensorType = {
  Temperature: 0x01,
  Voltage: 0x02,
  Current: 0x03,
  Fan: 0x04,
  Processor: 0x07,
  PowerSupply: 0x08,
  OtherUnits: 0x0b,
  Memory: 0x0c,
  FirmwareProgress: 0x0f,
  SystemEvent: 0x12,
  CriticalInterrupt: 0x13,
  OsBoot: 0x1f,
  OsStop: 0x20,
  Watchdog: 0x23,
} as const;

/** Table 42-1. */
export const EventType = { Threshold: 0x01, Severity: 0x07, SensorSpecific: 0x6f } as const;

/** Table 43-13. */
export const Entity = {
  Processor: 0x03,
  SystemBoard: 0x07,
  PowerSupply: 0x0a,
  Chassis: 0x17,
  Fan: 0x1d,
  MemoryDevice: 0x20,
  Firmware: 0x22,
  OperatingSystem: 0x23,
  Controller: 0x2e,
  AirInlet: 0x37,
} as const;

/** The bit of each threshold in masks and comparisons. IPMI calls a warning "non-critical". */
export const THRESHOLD_BITS = {
  WarningLow: 0,
  CriticalLow: 1,
  WarningHigh: 3,
  CriticalHigh: 4,
} as const;
export type Threshold = keyof typeof THRESHOLD_BITS;
export const THRESHOLDS = Object.keys(THRESHOLD_BITS) as Threshold[];

/** Table 42-2: the event of passing each threshold in the direction of danger. */
export const THRESHOLD_OFFSETS = {
  WarningLow: 0,
  CriticalLow: 2,
  WarningHigh: 7,
  CriticalHigh: 9,
} as const;

/** A sensor's logical unit and number, as `lun << 8 | number`. */
export const sensorKey = (lun: number, number: number): number => (lun << 8) | number;

export interface RecordBase {
  readonly recordId: number;
  readonly name: string;
  readonly entity: number;
  readonly instance: number;
}

export interface SensorRecord extends RecordBase {
  readonly key: number;
  readonly sensorType: number;
}

export interface AnalogRecord extends SensorRecord {
  /** Table 43-15. */
  readonly unit: number;
  readonly percentage: boolean;
  readonly scale: Scale;
  readonly settable: readonly Threshold[];
  /** Those that have a value, as raw bytes. */
  readonly thresholds: Partial<Record<Threshold, number>>;
}

const RecordType = { Full: 0x01, Compact: 0x02, EventOnly: 0x03, Fru: 0x11, Controller: 0x12 };
const ThresholdAccess = { None: 0, Settable: 2 };
const EventControl = { GlobalOnly: 2, NoEvents: 3 };

const SCANS_AND_SENDS_EVENTS = 0x03;
const NO_ANALOG_READING = 0xc0;
const LOGICAL_FRU = 0x80;
const FRU_INVENTORY_DEVICE = 0x10;
const LATIN_1_TEXT = 0xc0;

const Header = struct({
  recordId: u16le,
  _version: reserved(8, REPOSITORY_VERSION),
  type: oneOf(8, RecordType),
  length: u8,
  body: rest(),
});

function record<T>(
  type: keyof typeof RecordType,
  field: Field<T>,
  values: NoInfer<T> & RecordBase,
): Uint8Array {
  const name = Buffer.from(values.name.slice(0, MAX_NAME_LENGTH), 'latin1');
  const body = Uint8Array.of(...encode(field, values), LATIN_1_TEXT | name.length, ...name);
  return encode(Header, { recordId: values.recordId, type, length: body.length, body });
}

const swapBytes = (word: number): number => ((word & 0xff) << 8) | (word >> 8);

const sensorFields = {
  _owner: reserved(8, BMC_ADDRESS),
  key: convert(u16le, swapBytes, swapBytes),
  entity: u8,
  instance: u8,
};

const capabilityFields = {
  _initialization: reserved(8, SCANS_AND_SENDS_EVENTS),
  eventControl: oneOf(2, EventControl),
  thresholdAccess: oneOf(2, ThresholdAccess),
  _noHysteresis: reserved(2),
  _rearmsItself: reserved(2, 1),
  sensorType: u8,
};

const Full = struct({
  ...sensorFields,
  ...capabilityFields,
  _eventType: reserved(8, EventType.Threshold),
  assertions: maskOf(12, THRESHOLD_OFFSETS),
  lowerComparisons: bits(4),
  deassertions: maskOf(12, THRESHOLD_OFFSETS),
  upperComparisons: bits(4),
  readable: maskOf(8, THRESHOLD_BITS),
  settable: maskOf(8, THRESHOLD_BITS),
  percentage: bit,
  _unsigned: reserved(7),
  unit: u8,
  _noModifierAndLinear: reserved(16),
  mLow: u8,
  _tolerance: reserved(6),
  mHigh: signed(2),
  bLow: u8,
  _accuracy: reserved(6),
  bHigh: signed(2),
  _accuracyAndDirection: reserved(8),
  bExp: signed(4),
  rExp: signed(4),
  _noNominalReadings: reserved(32),
  _maximum: reserved(8, 0xff),
  _minimum: reserved(8),
  _nonRecoverableHigh: reserved(8),
  CriticalHigh: u8,
  WarningHigh: u8,
  _nonRecoverableLow: reserved(8),
  CriticalLow: u8,
  WarningLow: u8,
  _hysteresis: reserved(16),
  _: reserved(24),
});

/** Section 43.1. */
export function fullSensorRecord(sensor: AnalogRecord): Uint8Array {
  const { m, b, bExp, rExp } = sensor.scale;
  const readable = THRESHOLDS.filter((name) => name in sensor.thresholds);
  const mask = readable.reduce((sum, name) => sum | (1 << THRESHOLD_BITS[name]), 0);

  return record('Full', Full, {
    ...sensor,
    eventControl: readable.length > 0 ? 'GlobalOnly' : 'NoEvents',
    thresholdAccess: sensor.settable.length > 0 ? 'Settable' : 'None',
    assertions: readable,
    deassertions: readable,
    lowerComparisons: mask & 0x07,
    upperComparisons: mask >> 3,
    readable,
    mLow: m & 0xff,
    mHigh: m >> 8,
    bLow: b & 0xff,
    bHigh: b >> 8,
    bExp,
    rExp,
    WarningLow: 0,
    CriticalLow: 0,
    WarningHigh: 0,
    CriticalHigh: 0,
    ...sensor.thresholds,
  });
}

const Compact = struct({
  ...sensorFields,
  ...capabilityFields,
  _eventType: reserved(8, EventType.SensorSpecific),
  _noEvents: reserved(32),
  states: u16le,
  _units: reserved(24, NO_ANALOG_READING),
  _sharingAndHysteresis: reserved(32),
  _: reserved(32),
});

/** Section 43.2: a sensor with the states in a mask, which logs no events. */
export const compactSensorRecord = (sensor: SensorRecord & { states: number }): Uint8Array =>
  record('Compact', Compact, { ...sensor, eventControl: 'NoEvents', thresholdAccess: 'None' });

const EventOnly = struct({ ...sensorFields, sensorType: u8, eventType: u8, _: reserved(32) });

/** Section 43.3. */
export const eventOnlyRecord = (sensor: SensorRecord & { eventType: number }): Uint8Array =>
  record('EventOnly', EventOnly, sensor);

const FruLocator = struct({
  _address: reserved(8, BMC_ADDRESS),
  fruId: u8,
  _access: reserved(24, LOGICAL_FRU),
  _deviceType: reserved(16, FRU_INVENTORY_DEVICE),
  entity: u8,
  instance: u8,
  _oem: reserved(8),
});

/** Section 43.8. */
export const fruLocatorRecord = (fru: RecordBase & { fruId: number }): Uint8Array =>
  record('Fru', FruLocator, fru);

const ControllerLocator = struct({
  _address: reserved(8, BMC_ADDRESS),
  _channelAndInitialization: reserved(16),
  _support: reserved(8, DEVICE_SUPPORT),
  _: reserved(24),
  entity: u8,
  instance: u8,
  _oem: reserved(8),
});

/** Section 43.9. */
export const controllerLocatorRecord = (controller: RecordBase): Uint8Array =>
  record('Controller', ControllerLocator, controller);
