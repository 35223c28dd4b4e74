import { defineInterface, t, writable } from '@pilotlight/bus';

const SENSOR = 'xyz.openbmc_project.Sensor';

export const SENSORS_PATH = '/xyz/openbmc_project/sensors';

export const SensorUnit = t.enum(`${SENSOR}.Value.Unit`, [
  'Amperes',
  'CFM',
  'DegreesC',
  'Hertz',
  'Joules',
  'LPM',
  'AmpereHours',
  'Meters',
  'Percent',
  'PercentRH',
  'Pascals',
  'Radians',
  'RPMS',
  'Volts',
  'Watts',
]);

export const SensorValue = defineInterface(`${SENSOR}.Value`, {
  properties: {
    Value: t.double, // NaN while there is no good reading
    MinValue: t.double, // infinite if unknown
    MaxValue: t.double,
    Unit: SensorUnit,
  },
});

export const SensorAccuracy = defineInterface(`${SENSOR}.Accuracy`, {
  properties: { Accuracy: t.double }, // percent
});

/** False while a sensor has no reading for a good reason, such as the host being off. */
export const Availability = defineInterface('xyz.openbmc_project.State.Decorator.Availability', {
  properties: { Available: t.boolean },
});

/** Ranks sensors that measure the same thing. */
export const SensorPriority = defineInterface('xyz.openbmc_project.Common.Priority', {
  properties: { Priority: t.uint32 },
});

const reading = { SensorValue: t.double };

// A threshold that is not set is NaN.

export const WarningThreshold = defineInterface(`${SENSOR}.Threshold.Warning`, {
  properties: {
    WarningHigh: writable(t.double),
    WarningLow: writable(t.double),
    WarningAlarmHigh: t.boolean,
    WarningAlarmLow: t.boolean,
  },
  signals: {
    WarningHighAlarmAsserted: reading,
    WarningHighAlarmDeasserted: reading,
    WarningLowAlarmAsserted: reading,
    WarningLowAlarmDeasserted: reading,
  },
});

export const CriticalThreshold = defineInterface(`${SENSOR}.Threshold.Critical`, {
  properties: {
    CriticalHigh: writable(t.double),
    CriticalLow: writable(t.double),
    CriticalAlarmHigh: t.boolean,
    CriticalAlarmLow: t.boolean,
  },
  signals: {
    CriticalHighAlarmAsserted: reading,
    CriticalHighAlarmDeasserted: reading,
    CriticalLowAlarmAsserted: reading,
    CriticalLowAlarmDeasserted: reading,
  },
});

export const FanSpeed = defineInterface('xyz.openbmc_project.Control.FanSpeed', {
  properties: { Target: writable(t.uint64) }, // revolutions per minute
});

export const FanPwm = defineInterface('xyz.openbmc_project.Control.FanPwm', {
  properties: { Target: writable(t.uint64) }, // 0 to 255
});

/**
 * A threshold event's message is this prefix plus `WarningHigh`, `CriticalLow` and so on, with
 * `Cleared` appended on the way back. Its data has SENSOR_PATH, READING and THRESHOLD.
 */
export const THRESHOLD_EVENT_PREFIX = `${SENSOR}.Threshold.Error.`;

/** The event for a sensor that has stopped giving readings. Its data has SENSOR_PATH and REASON. */
export const READ_FAILURE_EVENT = `${SENSOR}.Device.Error.ReadFailure`;
