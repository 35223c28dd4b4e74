import { UserError } from '@pilotlight/service';
import { baseCli, describeFlags } from '@pilotlight/service/operator-cli';
import { ALIASES, PROGRAMS } from './programs.ts';
import { SERVE_ALL_FLAGS, UP_FLAGS } from './up/flags.ts';

function commandComesFirst(): never {
  throw new UserError('The command must come before its flags');
}

/** Handles what is not a command: `--help`, `--version` and mistakes. */
export async function showHelp(args: readonly string[]): Promise<void> {
  const cli = baseCli('pilotlight', args)
    .usage('An OpenBMC-compatible server management controller\n\n$0 <command>')
    .command(
      'up',
      'Run a BMC in front of a virtual server',
      describeFlags(UP_FLAGS),
      commandComesFirst,
    )
    .command(
      'serve',
      'Run every service in one process, on the system bus',
      describeFlags(SERVE_ALL_FLAGS),
      commandComesFirst,
    );

  for (const program of PROGRAMS) {
    const aliases = [...ALIASES].flatMap(([alias, target]) => (target === program ? alias : []));
    cli.command([program.name, ...aliases], program.summary, {}, commandComesFirst);
  }
  await cli.parseAsync();
}
