// IPMI 2.0, section 35: readings and thresholds.

import { unlessAbsent } from '@pilotlight/bus';
import { CriticalThreshold, WarningThreshold } from '@pilotlight/interfaces/sensor';
import { BootProgress, HOST_PATH, OperatingSystem } from '@pilotlight/interfaces/state';
import {
  bit,
  bits,
  type Command,
  Completion,
  command,
  constant,
  encode,
  IpmiError,
  maskOf,
  NetFn,
  Privilege,
  reserved,
  rest,
  struct,
  u8,
} from '@pilotlight/ipmi';
import { OS_BOOT_OFFSETS } from '@pilotlight/ipmi/host-sensors';
import { fromRaw, toRaw } from '@pilotlight/ipmi/scale';
import {
  EventType,
  sensorKey,
  THRESHOLD_BITS,
  THRESHOLD_OFFSETS,
  type Threshold,
} from '@pilotlight/ipmi/sdr';
import type { Context } from '../context.ts';
import { BOOT_PROGRESS, BUILT_IN_SENSORS, type BuiltInSensor, OS_BOOT } from '../sdr/built-in.ts';
import type { ListedSensor } from '../sdr/layout.ts';
import { type LiveSensor, rawThresholds } from '../sdr/live-sensor.ts';
import type { Repository } from '../sdr/repository.ts';

const statusFields = { _: reserved(5), unavailable: bit, _scanning: reserved(1, 1), events: bit };

const AnalogReading = struct({
  raw: u8,
  ...statusFields,
  alarms: maskOf(6, THRESHOLD_BITS),
  __: reserved(2, 0b11),
});

const DiscreteReading = struct({
  _raw: reserved(8),
  ...statusFields,
  states: bits(15),
  __: reserved(1, 1),
});

const EventMasks = struct({
  ...statusFields,
  assertions: maskOf(16, THRESHOLD_OFFSETS),
  deassertions: maskOf(16, THRESHOLD_OFFSETS),
});

const NO_EVENTS = { unavailable: false, events: false, assertions: [], deassertions: [] };

// OpenBMC has no non-recoverable thresholds, so a request that names one is refused.
const thresholdFields = {
  lower: maskOf(2, { WarningLow: 0, CriticalLow: 1 }),
  _lower: constant(1, 0),
  upper: maskOf(2, { WarningHigh: 0, CriticalHigh: 1 }),
  _upper: constant(1, 0),
  _: reserved(2),
  WarningLow: u8,
  CriticalLow: u8,
  _nonRecoverableLow: reserved(8),
  WarningHigh: u8,
  CriticalHigh: u8,
  _nonRecoverableHigh: reserved(8),
};

const builtInAt = (lun: number, number: number): BuiltInSensor | undefined =>
  BUILT_IN_SENSORS.find(({ key }) => key === sensorKey(lun, number));

export function sensorCommands({ mapper }: Context, repository: Repository): Command[] {
  async function analogAt(lun: number, number: number): Promise<[LiveSensor, ListedSensor]> {
    if (builtInAt(lun, number)) throw new IpmiError(Completion.IllegalForSensor, { number });

    const { byKey, read } = await repository.contents();
    const listed = byKey.get(sensorKey(lun, number));
    const live = listed && read(listed.path);
    if (!live) throw new IpmiError(Completion.NotPresent, { lun, number });
    return [live, listed];
  }

  async function statesOf(sensor: BuiltInSensor): Promise<number> {
    if (sensor === BOOT_PROGRESS) {
      const stage = await mapper.client(BootProgress, HOST_PATH).get('BootProgress');
      return stage === 'Unspecified' ? 0 : sensor.states;
    }
    if (sensor !== OS_BOOT) throw new IpmiError(Completion.IllegalForSensor);

    const state = await mapper.client(OperatingSystem, HOST_PATH).get('OperatingSystemState');
    return state === 'Inactive' || state === 'Standby' ? 0 : 1 << OS_BOOT_OFFSETS[state];
  }

  const setThreshold = (path: string, name: Threshold, level: number): Promise<void> =>
    name === 'WarningLow' || name === 'WarningHigh'
      ? mapper.client(WarningThreshold, path).set(name, level)
      : mapper.client(CriticalThreshold, path).set(name, level);

  const query = { netFn: NetFn.Sensor, privilege: Privilege.User, request: u8 };

  return [
    command({
      name: 'Set Sensor Thresholds',
      netFn: NetFn.Sensor,
      code: 0x26,
      privilege: Privilege.Operator,
      request: struct({ number: u8, ...thresholdFields }),
      async handle({ number, lower, upper, ...raw }, _, lun) {
        const [{ settable, path }, { scale }] = await analogAt(lun, number);
        const names = [...lower, ...upper];
        if (names.some((name) => !settable.includes(name))) {
          throw new IpmiError(Completion.InvalidField, { names });
        }
        for (const name of names) await setThreshold(path, name, fromRaw(scale, raw[name]));
      },
    }),

    command({
      ...query,
      name: 'Get Sensor Thresholds',
      code: 0x27,
      response: struct(thresholdFields),
      async handle(number, _, lun) {
        const [live, { scale }] = await analogAt(lun, number);
        const isSet = (name: Threshold): boolean => live.thresholds.has(name);
        return {
          lower: (['WarningLow', 'CriticalLow'] as const).filter(isSet),
          upper: (['WarningHigh', 'CriticalHigh'] as const).filter(isSet),
          WarningLow: 0,
          CriticalLow: 0,
          WarningHigh: 0,
          CriticalHigh: 0,
          ...rawThresholds(live, scale),
        };
      },
    }),

    command({
      ...query,
      name: 'Get Sensor Event Enable',
      code: 0x29,
      response: EventMasks,
      async handle(number, _, lun) {
        if (builtInAt(lun, number)?.states) return NO_EVENTS;

        const [{ thresholds }] = await analogAt(lun, number);
        const names = [...thresholds.keys()];
        return { ...NO_EVENTS, events: names.length > 0, assertions: names, deassertions: names };
      },
    }),

    command({
      ...query,
      name: 'Get Sensor Event Status',
      code: 0x2b,
      response: EventMasks,
      async handle(number, _, lun) {
        if (builtInAt(lun, number)?.states) return NO_EVENTS;

        const [{ value, thresholds, alarms }] = await analogAt(lun, number);
        const unavailable = value === undefined;
        return { unavailable, events: thresholds.size > 0, assertions: alarms, deassertions: [] };
      },
    }),

    command({
      ...query,
      name: 'Get Sensor Reading',
      code: 0x2d,
      response: rest(),
      async handle(number, _, lun) {
        const builtIn = builtInAt(lun, number);
        if (builtIn) {
          const states = await unlessAbsent(statesOf(builtIn));
          const unavailable = states === undefined;
          return encode(DiscreteReading, { unavailable, events: false, states: states ?? 0 });
        }

        const [{ value, thresholds, alarms }, { scale }] = await analogAt(lun, number);
        const reading =
          value === undefined
            ? { raw: 0, unavailable: true, alarms: [] }
            : { raw: toRaw(scale, value), unavailable: false, alarms };
        return encode(AnalogReading, { ...reading, events: thresholds.size > 0 });
      },
    }),

    command({
      ...query,
      name: 'Get Sensor Type',
      code: 0x2f,
      response: struct({ sensorType: u8, eventType: u8 }),
      async handle(number, _, lun) {
        const builtIn = builtInAt(lun, number);
        if (builtIn) return builtIn;

        const [, { sensorType }] = await analogAt(lun, number);
        return { sensorType, eventType: EventType.Threshold };
      },
    }),
  ];
}
