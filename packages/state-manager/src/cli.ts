// The verbs and the status lines are those of upstream's obmcutil.

import type { Infer, Mapper } from '@pilotlight/bus';
import {
  BMC_PATH,
  Bmc,
  BmcState,
  BootProgress,
  CHASSIS_PATH,
  Chassis,
  type ChassisTransition,
  HOST_PATH,
  Host,
  HostState,
  type HostTransition,
  NMI_PATH,
  Nmi,
  OperatingSystem,
  OsStatus,
  POWER_SEQUENCE_PATH,
  PowerActivity,
  PowerSequence,
  PowerState,
  ProgressStage,
  RebootAttempts,
} from '@pilotlight/interfaces/state';
import {
  defineCommands,
  type GlobalArgs,
  print,
  printChecked,
  withBmc,
} from '@pilotlight/service/cli';
import { checkWiring, describeWiring } from './cli-check.ts';
import { untilBmcIsBack, untilDone } from './cli-wait.ts';

const LABEL_WIDTH = 20;
const DEFAULT_WAIT_SECONDS = 600;

const READINGS = {
  bmcstate: {
    label: 'CurrentBMCState',
    type: BmcState,
    read: (mapper: Mapper) => mapper.client(Bmc, BMC_PATH).get('CurrentBMCState'),
  },
  chassisstate: {
    label: 'CurrentPowerState',
    type: PowerState,
    read: (mapper: Mapper) => mapper.client(Chassis, CHASSIS_PATH).get('CurrentPowerState'),
  },
  hoststate: {
    label: 'CurrentHostState',
    type: HostState,
    read: (mapper: Mapper) => mapper.client(Host, HOST_PATH).get('CurrentHostState'),
  },
  bootprogress: {
    label: 'BootProgress',
    type: ProgressStage,
    read: (mapper: Mapper) => mapper.client(BootProgress, HOST_PATH).get('BootProgress'),
  },
  osstate: {
    label: 'OperatingSystemState',
    type: OsStatus,
    read: (mapper: Mapper) => mapper.client(OperatingSystem, HOST_PATH).get('OperatingSystemState'),
  },
};

type Reading = (typeof READINGS)[keyof typeof READINGS];
type Request = (mapper: Mapper) => Promise<unknown>;

const host =
  (transition: Infer<typeof HostTransition>): Request =>
  (mapper) =>
    mapper.client(Host, HOST_PATH).set('RequestedHostTransition', transition);

const chassis =
  (transition: Infer<typeof ChassisTransition>): Request =>
  (mapper) =>
    mapper.client(Chassis, CHASSIS_PATH).set('RequestedPowerTransition', transition);

const REQUESTS: Record<string, [summary: string, request: Request]> = {
  poweron: ['Power the host on', host('On')],
  poweroff: ['Ask the host to shut down, then cut its power', host('Off')],
  hostreboot: ['Shut the host down, and power it on again', host('Reboot')],
  warmreboot: ['Shut the host down, and reset it with the power on', host('GracefulWarmReboot')],
  hostreset: ['Reset the host at once', host('ForceWarmReboot')],
  chassison: ['Turn the power on', chassis('On')],
  chassisoff: ['Cut the power at once', chassis('Off')],
  powercycle: ['Cut the power at once, and turn it on again', chassis('PowerCycle')],
};

const WAIT_OPTIONS = {
  wait: { alias: 'w', type: 'boolean', describe: 'Wait until it is done; exit 1 if it fails' },
  timeout: { type: 'number', default: DEFAULT_WAIT_SECONDS, describe: 'Longest wait, in seconds' },
} as const;

const line = (label: string, value: unknown): string => `${label.padEnd(LABEL_WIDTH)}: ${value}`;

async function take(mapper: Mapper, readings: readonly Reading[]) {
  const values = await Promise.all(readings.map(({ read }) => read(mapper)));
  return {
    data: Object.fromEntries(readings.map(({ label }, at) => [label, values[at]])),
    lines: readings.map(({ label, type }, at) => line(label, `${type.prefix}.${values[at]}`)),
  };
}

/** `isQuiet` prints nothing for people, as befits a request that has worked. */
async function showStatus(args: GlobalArgs, mapper: Mapper, isQuiet = false): Promise<void> {
  if (isQuiet && !args.json) return;

  const [{ data, lines }, activity, RestartCause, AttemptsLeft] = await Promise.all([
    take(mapper, Object.values(READINGS)),
    mapper.client(PowerActivity, POWER_SEQUENCE_PATH).getAll(),
    mapper.client(Host, HOST_PATH).get('RestartCause'),
    mapper.client(RebootAttempts, HOST_PATH).get('AttemptsLeft'),
  ]);
  const remarks = Object.entries(activity).filter(([, value]) => value.length > 0);

  print(args, { ...data, RestartCause, AttemptsLeft, ...activity }, [
    ...lines,
    ...remarks.map(([label, value]) => line(label, [value].flat().join(', '))),
  ]);
}

function carryOut(args: GlobalArgs & { wait?: boolean; timeout: number }, request: Request) {
  return withBmc(args, async ({ mapper }) => {
    if (args.wait) await untilDone(mapper, args.timeout, () => request(mapper));
    else await request(mapper);
    await showStatus(args, mapper, true);
  });
}

export default defineCommands((cli) => {
  cli.command(
    ['status', 'state'],
    'Show the state of the BMC, the chassis and the host',
    (status) => status,
    (args) => withBmc(args, ({ mapper }) => showStatus(args, mapper)),
  );

  for (const [verb, [summary, request]] of Object.entries(REQUESTS)) {
    cli.command(
      verb,
      summary,
      (command) => command.options(WAIT_OPTIONS),
      (args) => carryOut(args, request),
    );
  }

  cli.command(
    'run-target <target>',
    'Do what a target such as obmc-host-start@0.target stands for',
    (run) => run.options(WAIT_OPTIONS).positional('target', { type: 'string', demandOption: true }),
    (args) =>
      carryOut(args, (mapper) =>
        mapper
          .client(PowerSequence, POWER_SEQUENCE_PATH)
          .call('RunTarget', { target: args.target }),
      ),
  );

  cli.command(
    'nmi',
    'Send the host a non-maskable interrupt',
    (nmi) => nmi,
    (args) =>
      withBmc(args, async ({ mapper }) => {
        await mapper.client(Nmi, NMI_PATH).call('NMI');
        await showStatus(args, mapper, true);
      }),
  );

  cli.command(
    'bmcreboot',
    'Reboot the BMC; the host keeps running',
    (reboot) => reboot.options(WAIT_OPTIONS),
    (args) =>
      withBmc(args, async ({ mapper }) => {
        const request = (): Promise<void> =>
          mapper.client(Bmc, BMC_PATH).set('RequestedBMCTransition', 'Reboot');

        if (!args.wait) return request().then(() => print(args, { requested: 'Reboot' }, []));
        await untilBmcIsBack(mapper, args.timeout, request);
        await showStatus(args, mapper, true);
      }),
  );

  cli.command(
    'check <file>',
    'Check the gpio and power sections of a board.yaml, and show them as understood',
    (check) => check.positional('file', { type: 'string', demandOption: true }),
    async (args) => {
      const checked = await checkWiring(args.file);
      printChecked(args, checked, describeWiring(checked.value));
    },
  );

  for (const [verb, reading] of Object.entries(READINGS)) {
    cli.command(
      verb,
      `Show ${reading.label}`,
      (command) => command,
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const { data, lines } = await take(mapper, [reading]);
          print(args, data, lines);
        }),
    );
  }
});
