import { runMain, runProgram } from '@pilotlight/service';
import { findProgram } from './programs.ts';

const args = process.argv.slice(2);
const [verb = '', ...rest] = args;
const program = findProgram(verb);

if (program) {
  await runProgram(program, rest, `pilotlight ${verb}`);
} else if (verb === 'up' && !rest.includes('--help')) {
  await runMain('pilotlight', async () => (await import('./up/up.ts')).up(rest));
} else {
  await runMain('pilotlight', async () => (await import('./help.ts')).showHelp(args));
}
