import { type Program, UserError } from '@pilotlight/service';
import { PROGRAMS } from '../programs.ts';
import type { UpFlags } from './flags.ts';

/** One running copy of a program's service. */
export interface Instance {
  program: Program;
  args: readonly string[];
}

/** The arguments of each instance, for the services that need any. */
function instanceArguments(flags: UpFlags): Record<string, string[][]> {
  const listen = (port: number): string[] => [`--bind=${flags.bind}`, `--port=${port}`];

  return {
    'item-updater': [['--item=bmc'], ['--item=host']],
    'net-ipmid': [listen(flags['ipmi-port'])],
    web: [[...listen(flags['https-port']), `--rest-dialect=${flags['rest-dialect']}`]],
  };
}

/** What `up` runs: every service that was not left out. */
export function planInstances(flags: UpFlags): Instance[] {
  const services = PROGRAMS.filter((program) => program.service);
  const names = services.map(({ name }) => name);

  const without = flags.without.flatMap((list) => list.split(','));
  const unknown = without.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new UserError(`--without: "${unknown}" is not one of ${names.sort().join(', ')}`);
  }

  const argumentsByName = instanceArguments(flags);
  return services
    .filter(({ name }) => !without.includes(name))
    .flatMap((program) =>
      (argumentsByName[program.name] ?? [[]]).map((args) => ({ program, args })),
    );
}
