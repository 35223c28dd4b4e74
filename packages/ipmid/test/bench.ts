// ipmid on a real bus, with a clock that the test moves and the other services that it asks for.

import {
  type Bus,
  type Interface,
  implement,
  type Served,
  t,
  toVariant,
  type Values,
} from '@pilotlight/bus';
import { IPMI_PATH, IPMI_SERVICE, IpmiServer } from '@pilotlight/interfaces/ipmi';
import {
  CriticalThreshold,
  SENSORS_PATH,
  SensorValue,
  WarningThreshold,
} from '@pilotlight/interfaces/sensor';
import {
  BMC_PATH,
  Bmc,
  BootProgress,
  CHASSIS_PATH,
  Chassis,
  HOST_PATH,
  Host,
  OperatingSystem,
} from '@pilotlight/interfaces/state';
import type { Program, Service } from '@pilotlight/service';
import { type FileTree, ManualClock, Rig } from '@pilotlight/testing';
import { bytesOf, hexOf } from '../../ipmi/test/hex.ts';
import ipmid from '../src/index.ts';
import service from '../src/main.ts';

export { bytesOf, hexOf };

export interface AskOptions {
  lun?: number;
  privilege?: number;
  /** The connection that asks, whose names decide the channel. */
  via?: Bus;
}

export async function startBench(programs: Program[] = [], board: FileTree = {}) {
  const rig = await Rig.start({ board });
  const clock = new ManualClock();
  // The event log beside it stamps its entries with the real time.
  clock.now = Date.now;
  const timed: Service = { ...service, start: (context) => service.start({ ...context, clock }) };
  const program = { ...ipmid, service: async () => ({ default: timed }) };

  const others = await Promise.all(programs.map((other) => rig.run(other)));
  let running = await rig.run(program);

  /** From "netfn command data" to "completion data", both in hex. */
  async function ask(request: string, { lun = 0, privilege, via = rig.bus }: AskOptions = {}) {
    const [netFn = 0, command = 0, ...data] = bytesOf(request);
    const options = privilege === undefined ? {} : { privilege: toVariant(t.int32, privilege) };
    const response = await via
      .client(IpmiServer, IPMI_SERVICE, IPMI_PATH)
      .call('execute', { netFn, lun, command, data: Buffer.from(data), options });
    return hexOf([response.completion, ...response.data]);
  }

  /** The data of a request that must succeed. */
  async function read(request: string, options?: AskOptions) {
    const response = await ask(request, options);
    if (!response.startsWith('00')) throw new Error(`${request} gave ${response}`);
    return bytesOf(response).subarray(1);
  }

  /** Every record of the SDR repository or the SEL, as a client walks it. */
  async function walk(getRecord: '0a 23' | '0a 43') {
    const records: Buffer[] = [];
    for (let next = '00 00'; next !== 'ff ff'; ) {
      const data = await read(`${getRecord} 00 00 ${next} 00 ff`);
      next = hexOf(data.subarray(0, 2));
      records.push(data.subarray(2));
    }
    return records;
  }

  async function restart() {
    await running.stop();
    running = await rig.run(program);
  }

  const channel = (name: string) => rig.peer(`xyz.openbmc_project.Ipmi.Channel.${name}`);
  return { rig, clock, others, ask, read, walk, restart, channel };
}

export type Bench = Awaited<ReturnType<typeof startBench>>;

/** An interface whose writable properties keep whatever is written. */
export function stored<I extends Interface>(declared: I, values: Values<I>): Served<I> {
  const setters = Object.fromEntries(
    Object.keys(values).map((name) => [
      name,
      (value: unknown) => served.update({ [name]: value } as never),
    ]),
  );
  const served: Served<I> = implement(declared, { values, setters } as never);
  return served;
}

/** Plays the state manager, but does nothing about a request. */
export async function playState(rig: Rig) {
  const state = {
    host: stored(Host, {
      RequestedHostTransition: 'Off',
      AllowedHostTransitions: [],
      CurrentHostState: 'Off',
      RestartCause: 'Unknown',
    }),
    progress: stored(BootProgress, { BootProgress: 'Unspecified', BootProgressLastUpdate: 0n }),
    system: stored(OperatingSystem, { OperatingSystemState: 'Inactive' }),
    chassis: stored(Chassis, {
      RequestedPowerTransition: 'On',
      CurrentPowerState: 'Off',
      CurrentPowerStatus: 'Good',
      LastStateChangeTime: 0n,
    }),
    bmc: stored(Bmc, {
      RequestedBMCTransition: 'None',
      CurrentBMCState: 'Ready',
      LastRebootTime: 0n,
      LastRebootCause: 'POR',
    }),
  };
  const bus = await rig.peer('xyz.openbmc_project.State.Host', (bus) => {
    bus.add(HOST_PATH, state.host, state.progress, state.system);
    bus.add(CHASSIS_PATH, state.chassis);
    bus.add(BMC_PATH, state.bmc);
  });
  return { ...state, bus };
}

type Reading = Partial<Values<typeof SensorValue>>;

/** Adds a sensor such as `temperature/pcie`, by default in degrees and of unknown range. */
export function addSensor(bus: Bus, name: string, reading: Reading, limits?: [number, number]) {
  const [WarningHigh, CriticalHigh] = limits ?? [0, 0];
  const sensor = {
    path: `${SENSORS_PATH}/${name}`,
    value: stored(SensorValue, {
      Value: 0,
      MinValue: -Infinity,
      MaxValue: Infinity,
      Unit: 'DegreesC',
      ...reading,
    }),
    warning: stored(WarningThreshold, {
      WarningHigh,
      WarningLow: NaN,
      WarningAlarmHigh: false,
      WarningAlarmLow: false,
    }),
    critical: stored(CriticalThreshold, {
      CriticalHigh,
      CriticalLow: NaN,
      CriticalAlarmHigh: false,
      CriticalAlarmLow: false,
    }),
  };
  bus.add(sensor.path, sensor.value, ...(limits ? [sensor.warning, sensor.critical] : []));
  return sensor;
}
