// IPMI 2.0, section 35.17: the host tells how far it has come.

import { BootProgress, HOST_PATH, OperatingSystem } from '@pilotlight/interfaces/state';
import {
  type Command,
  Completion,
  command,
  type Decoded,
  IpmiError,
  NetFn,
  nameIn,
  Privilege,
} from '@pilotlight/ipmi';
import {
  BOOT_PROGRESS_CODES,
  BOOT_PROGRESS_SENSOR,
  FIRMWARE_PROGRESS_OFFSET,
  OS_BOOT_OFFSETS,
  OS_BOOT_SENSOR,
  SET_SENSOR_READING,
  SetSensorReading,
} from '@pilotlight/ipmi/host-sensors';
import type { Context } from '../context.ts';

const NOT_SETTABLE = 0x80;

/** "A: boot completed", which OpenBMC has no name for. */
const FLOPPY_BOOT_OFFSET = 0;

type Report = Decoded<typeof SetSensorReading>;

/** The offsets that a report asserts. */
function asserted({ assertionOperation, assertionsLow = 0, assertionsHigh = 0 }: Report): number[] {
  if (assertionOperation === 'Keep' || assertionOperation === 'Clear') return [];
  const mask = assertionsLow | (assertionsHigh << 8);
  return [...Array(15).keys()].filter((offset) => (mask >> offset) & 1);
}

export function hostSensorCommands({ mapper }: Context): Command[] {
  const progress = mapper.client(BootProgress, HOST_PATH);
  const system = mapper.client(OperatingSystem, HOST_PATH);

  async function osBoot(report: Report): Promise<void> {
    const offset = asserted(report).at(-1);
    if (offset === undefined) {
      if (report.assertionOperation === 'Write')
        await system.set('OperatingSystemState', 'Inactive');
      else if (report.assertionOperation === 'Clear') throw new IpmiError(Completion.InvalidField);
      return;
    }

    const state = offset === FLOPPY_BOOT_OFFSET ? 'BootComplete' : nameIn(OS_BOOT_OFFSETS, offset);
    if (!state) throw new IpmiError(Completion.InvalidField, { offset });
    await progress.set('BootProgress', 'OSRunning');
    await system.set('OperatingSystemState', state);
  }

  async function bootProgress(report: Report): Promise<void> {
    const offsets = asserted(report);
    if (!report.event || offsets.some((offset) => offset !== FIRMWARE_PROGRESS_OFFSET)) {
      throw new IpmiError(Completion.InvalidField, { offsets });
    }
    // IPMI has more stages than OpenBMC has names for.
    const stage = nameIn(BOOT_PROGRESS_CODES, report.event.data2) ?? 'Unspecified';
    await progress.set('BootProgress', stage);
  }

  return [
    command({
      name: 'Set Sensor Reading And Event Status',
      netFn: NetFn.Sensor,
      code: SET_SENSOR_READING,
      // IPMI asks only for an operator, but an operator cannot speak for the host at other doors.
      privilege: Privilege.Admin,
      request: SetSensorReading,
      async handle(report, _, lun) {
        if (lun === 0 && report.sensor === OS_BOOT_SENSOR) return osBoot(report);
        if (lun === 0 && report.sensor === BOOT_PROGRESS_SENSOR) return bootProgress(report);
        throw new IpmiError(NOT_SETTABLE, { sensor: report.sensor });
      },
    }),
  ];
}
