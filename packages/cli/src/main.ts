import { runMain, runProgram } from '@pilotlight/service';
import { findProgram } from './programs.ts';

/** The completion script passes this, and then the words typed so far, the command's included. */
const COMPLETE = '--get-yargs-completions';

const args = process.argv.slice(2);
const isCompleting = args[0] === COMPLETE && args.length > 3;
const [verb = '', ...rest] = isCompleting ? args.slice(2) : args;
const program = findProgram(verb);
const isRunning = !isCompleting && !rest.includes('--help');

if (program) {
  await runProgram(program, isCompleting ? [COMPLETE, verb, ...rest] : rest, `pilotlight ${verb}`);
} else if (verb === 'up' && isRunning) {
  await runMain('pilotlight', async () => (await import('./up/up.ts')).up(rest));
} else if (verb === 'serve' && isRunning) {
  await runMain('pilotlight', async () => (await import('./serve.ts')).serve(rest));
} else {
  await runMain('pilotlight', async () => (await import('./help.ts')).showHelp(args));
}
