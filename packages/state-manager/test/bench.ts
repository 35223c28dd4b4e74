import { join } from 'node:path';
import { SocketChip } from '@pilotlight/gpio/socket-chip';
import { HOST_CONTROL_PATH } from '@pilotlight/interfaces/control';
import { HostControl } from '@pilotlight/interfaces/ipmi';
import { LOGGING_PATH, LoggingCreate } from '@pilotlight/interfaces/logging';
import {
  BMC_PATH,
  Bmc,
  BootProgress,
  CHASSIS_PATH,
  Chassis,
  HOST_PATH,
  Host,
  OperatingSystem,
  POWER_SEQUENCE_PATH,
  PowerActivity,
  PowerSequence,
  RebootAttempts,
} from '@pilotlight/interfaces/state';
import {
  NoSuchUnit,
  SYSTEMD_PATH,
  SYSTEMD_SERVICE,
  SystemdManager,
  SystemdUnit,
} from '@pilotlight/interfaces/systemd';
import { listenOnSocket } from '@pilotlight/service';
import { defer, Rig } from '@pilotlight/testing';
import { expect } from 'vitest';
import stateManager from '../src/index.ts';

const LINES = {
  powerGood: 'good',
  powerEnable: 'enable',
  hostReset: 'reset',
  hostNmi: 'nmi',
  hostFault: 'fault',
  powerButton: 'power-button',
  resetButton: 'reset-button',
};

const line = (name: string) => ({ name, activeLow: false });

export interface BenchOptions {
  /** The `power` section. */
  power?: object;
  isBooted?: boolean;
}

/** The state manager, with hardware and neighbours that a test works by hand. */
export async function startBench({ power, isBooted = true }: BenchOptions = {}) {
  const section = { lines: LINES, cycleOffMs: 1, pulseMs: 1, ...power };
  const rig = await Rig.start({ board: { 'board.yaml': JSON.stringify({ power: section }) } });
  const { mapper } = rig;
  const chip = new SocketChip();

  const bench = {
    rig,
    chip,
    /** Each edge that the BMC has made, such as `enable 1`. */
    edges: [] as string[],
    /** While this is true, power-good follows the enable line. */
    obeys: true,
    softOffs: 0,
    events: [] as string[],
    /** Every state that the host has been in. */
    history: [] as string[],
    /** The units that were started. */
    units: [] as string[],
    isBooted,
    onSubscribe: () => undefined,

    set: {
      good: chip.input(line('good')),
      fault: chip.input(line('fault')),
      powerButton: chip.input(line('power-button')),
      resetButton: chip.input(line('reset-button')),
    },

    host: mapper.client(Host, HOST_PATH),
    chassis: mapper.client(Chassis, CHASSIS_PATH),
    bmc: mapper.client(Bmc, BMC_PATH),
    progress: mapper.client(BootProgress, HOST_PATH),
    os: mapper.client(OperatingSystem, HOST_PATH),
    attempts: mapper.client(RebootAttempts, HOST_PATH),
    activity: mapper.client(PowerActivity, POWER_SEQUENCE_PATH),

    runTarget: (name: string) =>
      mapper
        .client(PowerSequence, POWER_SEQUENCE_PATH)
        .call('RunTarget', { target: `obmc-${name}@0.target` }),

    /** Waits until every request has been dealt with, and gives the host's state. */
    async settled(): Promise<string> {
      await expect.poll(() => bench.activity.get('Requests')).toEqual([]);
      return bench.host.get('CurrentHostState');
    },

    /** Powers on, and forgets how. */
    async boot(): Promise<void> {
      await bench.host.set('RequestedHostTransition', 'On');
      expect(await bench.settled()).toBe('Running');
      bench.edges.length = 0;
      bench.history.length = 0;
    },
  };

  for (const name of ['enable', 'reset', 'nmi', 'host-button']) {
    chip.output(line(name), (isActive) => {
      bench.edges.push(`${name} ${Number(isActive)}`);
      if (name === 'enable' && bench.obeys) bench.set.good(isActive);
    });
  }
  defer(await listenOnSocket(join(rig.site.root, 'dev/gpio-lines'), (one) => chip.accept(one)));

  const neighbours = await rig.peer('org.example.Neighbours', (bus) => {
    bus.serve(LOGGING_PATH, LoggingCreate, {
      methods: {
        Create: ({ Message }) => `/entry/${bench.events.push(Message.replace(/.*\./, ''))}`,
      },
    });
  });
  const control = neighbours.serve(HOST_CONTROL_PATH, HostControl, {
    methods: { Execute: () => bench.softOffs++ },
  });

  const init = await rig.peer(SYSTEMD_SERVICE);
  init.serve('/booted', SystemdUnit, {
    values: { ActiveState: () => (bench.isBooted ? 'active' : 'inactive') },
  });
  const systemd = init.serve(SYSTEMD_PATH, SystemdManager, {
    methods: {
      Subscribe: () => bench.onSubscribe(),
      LoadUnit: () => '/booted',
      StartUnit({ name }) {
        if (name !== 'reboot.target') throw NoSuchUnit(name);
        return `/job/${bench.units.push(name)}`;
      },
    },
  });

  await bench.host.onChange(({ CurrentHostState }) => {
    if (CurrentHostState) bench.history.push(CurrentHostState);
  });
  let service = await rig.run(stateManager);

  return Object.assign(bench, {
    control,
    systemd,
    /** `meanwhile` runs while the service is away. */
    async restart(meanwhile?: () => unknown): Promise<void> {
      await service.stop();
      await meanwhile?.();
      service = await rig.run(stateManager);
    },
  });
}

export type Bench = Awaited<ReturnType<typeof startBench>>;
