// The two sensors that the host writes, to tell the BMC how far it has come.

import { bits, encode, oneOf, optional, reserved, struct, u8, u16le } from './codec.ts';
import type { IpmiRequest } from './command.ts';
import { NetFn } from './protocol.ts';

/** Host firmware has these numbers built in, so they never change. */
export const OS_BOOT_SENSOR = 0x01;
export const BOOT_PROGRESS_SENSOR = 0x02;

/** The offsets of sensor type 0x1f (table 42-3), by OperatingSystemState. */
export const OS_BOOT_OFFSETS = {
  CBoot: 1,
  PXEBoot: 2,
  DiagBoot: 3,
  CDROMBoot: 4,
  ROMBoot: 5,
  BootComplete: 6,
} as const;

/** The offset of sensor type 0x0f that means "progress". Event data 2 then has the stage. */
export const FIRMWARE_PROGRESS_OFFSET = 2;

/** Event data 2 (table 42-3), by BootProgress. */
export const BOOT_PROGRESS_CODES = {
  Unspecified: 0x00,
  MemoryInit: 0x01,
  SecondaryProcInit: 0x03,
  SystemSetup: 0x05,
  PCIInit: 0x07,
  BusInit: 0x0b,
  OSStart: 0x13,
  MotherboardInit: 0x14,
  PrimaryProcInit: 0x19,
} as const;

export const SET_SENSOR_READING = 0x30;

const bitsOperation = oneOf(2, { Keep: 0, Write: 1, Set: 2, Clear: 3 });

/** Set Sensor Reading And Event Status, section 35.17. */
export const SetSensorReading = struct({
  sensor: u8,
  readingOperation: bits(2),
  deassertionOperation: bitsOperation,
  assertionOperation: bitsOperation,
  eventDataOperation: bits(2),
  reading: optional(u8),
  assertionsLow: optional(u8),
  assertionsHigh: optional(u8),
  deassertionsLow: optional(u8),
  deassertionsHigh: optional(u8),
  event: optional(struct({ data1: u8, data2: u8, data3: u8 })),
});

/** The operation that petitboot and hostboot send. */
const ASSERT_WITH_EVENT_DATA = 0xa9;

const Report = struct({
  sensor: u8,
  _operation: reserved(8, ASSERT_WITH_EVENT_DATA),
  _reading: reserved(8),
  assertions: u16le,
  _deassertions: reserved(16),
  _data1: reserved(8),
  data2: u8,
  _data3: reserved(8),
});

const report = (sensor: number, offset: number, data2: number): IpmiRequest => ({
  netFn: NetFn.Sensor,
  lun: 0,
  command: SET_SENSOR_READING,
  data: encode(Report, { sensor, assertions: 1 << offset, data2 }),
});

/** What a host sends when its firmware reaches `stage`. */
export const bootProgressRequest = (stage: keyof typeof BOOT_PROGRESS_CODES): IpmiRequest =>
  report(BOOT_PROGRESS_SENSOR, FIRMWARE_PROGRESS_OFFSET, BOOT_PROGRESS_CODES[stage]);

/** What a host sends once it has booted. The BMC also moves BootProgress on to OSRunning. */
export const osBootRequest = (state: keyof typeof OS_BOOT_OFFSETS): IpmiRequest =>
  report(OS_BOOT_SENSOR, OS_BOOT_OFFSETS[state], 0);
