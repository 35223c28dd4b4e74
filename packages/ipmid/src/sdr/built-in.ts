// The sensors that every BMC has, whatever its board.

import {
  BOOT_PROGRESS_SENSOR,
  FIRMWARE_PROGRESS_OFFSET,
  OS_BOOT_OFFSETS,
  OS_BOOT_SENSOR,
} from '@pilotlight/ipmi/host-sensors';
import { Entity, EventType, type SensorRecord, SensorType } from '@pilotlight/ipmi/sdr';

export interface BuiltInSensor extends SensorRecord {
  readonly eventType: number;
  /** The offsets that it can be read in, as a mask. With none, it only appears in events. */
  readonly states: number;
}

const builtIn = (key: number, name: string, sensorType: number, entity: number): BuiltInSensor => ({
  recordId: key,
  key,
  name,
  sensorType,
  entity,
  instance: 1,
  eventType: EventType.SensorSpecific,
  states: 0,
});

export const OS_BOOT: BuiltInSensor = {
  ...builtIn(OS_BOOT_SENSOR, 'os_boot', SensorType.OsBoot, Entity.OperatingSystem),
  states: Object.values(OS_BOOT_OFFSETS).reduce((mask, offset) => mask | (1 << offset), 0),
};

export const BOOT_PROGRESS: BuiltInSensor = {
  ...builtIn(BOOT_PROGRESS_SENSOR, 'boot_progress', SensorType.FirmwareProgress, Entity.Firmware),
  states: 1 << FIRMWARE_PROGRESS_OFFSET,
};

export const WATCHDOG = builtIn(0x03, 'watchdog', SensorType.Watchdog, Entity.Controller);

/** Stands for each entry of the event log that IPMI has no better words for. */
export const BMC_EVENT: BuiltInSensor = {
  ...builtIn(0x04, 'bmc_event', SensorType.SystemEvent, Entity.Controller),
  eventType: EventType.Severity,
};

export const BUILT_IN_SENSORS = [OS_BOOT, BOOT_PROGRESS, WATCHDOG, BMC_EVENT];
