import { binary, output, run } from '@pilotlight/testing';
import { startRedfish } from '../../redfish/support.ts';
import { memoryOf } from './processes.ts';

export const MIB = 1024 * 1024;

/** What the BMC may take beyond what it has when it is ready. Past that, the kernel refuses. */
const HEADROOM_MIB = 128;

/** All that a command may take, Node's own included. */
const COMMAND_MIB = 256;

export async function startCapped(options = {}) {
  const redfish = await startRedfish(options);
  const { pid } = redfish.bmc.endpoints;
  const cap = Math.round(memoryOf(pid, 'VmData') + HEADROOM_MIB) * MIB;
  await output(run('prlimit', [`--pid=${pid}`, `--data=${cap}`]));
  return redfish;
}

export const runCapped = (name: string, ...args: string[]) =>
  run('prlimit', [`--data=${COMMAND_MIB * MIB}`, binary(name), ...args]);

export const long = (length: number) => 'a'.repeat(length);
export const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
export const said = ({ status, text }) => `${status} ${text}`;
export const many = (count: number, make) => Array.from({ length: count }, (_, at) => make(at));

/** One after the other, so that the first is the oldest. */
export async function inTurn(count: number, make) {
  const made = [];
  for (let at = 0; at < count; at++) made.push(await make(at));
  return made;
}
