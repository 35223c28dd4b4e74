import yargs, { type Argv, type Options } from 'yargs';
import { UserError } from '../errors.ts';
import type { Flags } from '../flags.ts';
import { productVersion } from '../installation.ts';
import { type Program, SERVE_FLAGS } from '../program.ts';

const HELP_WIDTH = 100;

/** yargs as every Pilotlight command line has it. */
export function baseCli(commandName: string, args: readonly string[]): Argv {
  return yargs([...args])
    .scriptName(commandName)
    .locale('en')
    .version(productVersion())
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false })
    .strict()
    .recommendCommands()
    .completion('completion', 'Print a script that makes bash or zsh complete this command')
    .demandCommand(1, 'Name a command')
    .fail((message, error) => {
      if (error && error.name !== 'YError') throw error;
      throw new UserError(`${message.replace(/\s*\n\s*/g, ' ')} (see --help)`);
    });
}

/** Declared flags as yargs options, for help and completion. */
export function describeFlags(flags: Flags): Record<string, Options> {
  return Object.fromEntries(
    Object.entries(flags).map(([name, declared]) => [
      name,
      {
        type: declared.kind,
        describe: declared.summary,
        ...(declared.short && { alias: declared.short }),
        ...(declared.choices && { choices: declared.choices }),
        ...(declared.default !== undefined && { defaultDescription: String(declared.default) }),
      },
    ]),
  );
}

export async function runOperatorCli(
  program: Program,
  args: readonly string[],
  commandName: string,
): Promise<void> {
  const cli = baseCli(commandName, args)
    .usage(`${program.summary}\n\n$0 <command>`)
    .option('state-dir', { type: 'string', describe: 'State folder of the BMC to talk to' })
    .option('json', { type: 'boolean', default: false, describe: 'Print JSON' });

  if (program.service) {
    const flags = args.includes('serve') ? (await program.service()).default.flags : {};
    cli.command(
      'serve',
      'Run the service',
      (serve) => serve.hide('json').options(describeFlags({ ...flags, ...SERVE_FLAGS })),
      () => {
        throw new UserError('"serve" must come before its flags');
      },
    );
  }

  (await program.commands?.())?.default(cli);
  await cli.parseAsync();
}
