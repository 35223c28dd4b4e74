import { UserError } from '@pilotlight/service';
import { qemuArguments } from '@pilotlight/virtual-board/flags';
import { PROGRAMS } from '../programs.ts';
import type { Instance } from '../service-group.ts';
import type { ServeFlags, UpFlags } from './flags.ts';

type PlanFlags = ServeFlags & Partial<UpFlags>;

/** The arguments of each instance, for the services that need any. */
function instanceArguments(flags: PlanFlags, slot: number): Record<string, string[][]> {
  const listen = (port: number): string[] => [
    `--bind=${flags.bind}`,
    `--port=${port && port + slot}`,
  ];

  return {
    'item-updater': [['--item=bmc'], ['--item=host']],
    'net-ipmid': [listen(flags['ipmi-port'])],
    'virtual-board': [
      [
        `--host=${flags.host}`,
        `--slot=${slot}`,
        `--rack-size=${flags.count ?? 1}`,
        ...qemuArguments(flags),
      ],
    ],
    web: [[...listen(flags['https-port']), `--rest-dialect=${flags['rest-dialect']}`]],
  };
}

/** What `up` runs for the BMC in one slot of the rack: every service that was not left out. */
export function planInstances(flags: PlanFlags, slot: number): Instance[] {
  const services = PROGRAMS.filter((program) => program.service);
  const names = services.map(({ name }) => name);

  const without = flags.without.flatMap((list) => list.split(','));
  const unknown = without.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new UserError(`--without: "${unknown}" is not one of ${names.sort().join(', ')}`);
  }

  const argumentsByName = instanceArguments(flags, slot);
  return services
    .filter(({ name }) => !without.includes(name))
    .flatMap((program) =>
      (argumentsByName[program.name] ?? [[]]).map((args) => ({ program, args })),
    );
}
