// In-band IPMI. The kernel's driver is reached by ioctl, which Node lacks, so ipmitool carries it.

import { Completion, hex } from '@pilotlight/ipmi';
import { words } from '../formats/scan.ts';
import type { Ipmi } from '../loader/machine.ts';
import { failureOf, tryTool } from './tools.ts';

const TIMEOUT_MS = 30_000;
/** From the driver or from QEMU, when there is no BMC behind the interface to refuse anything. */
const NO_ANSWER: readonly number[] = [Completion.Timeout, Completion.Initializing];

export const ipmitool: Ipmi = async ({ netFn, command, data }) => {
  const request = ['-I', 'open', 'raw', ...[netFn, command, ...data].map(hex)];
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const result = await tryTool('ipmitool', request, signal).catch((error: unknown) => {
    throw signal.aborted ? new Error('the BMC does not answer') : error;
  });

  if (result.code === 0) {
    const bytes = words(result.stdout).map((byte) => Number.parseInt(byte, 16));
    return { completion: Completion.Ok, data: Uint8Array.from(bytes) };
  }
  const [, refusal] = /rsp=(0x[\da-f]+)/.exec(result.stderr) ?? [];
  if (!refusal) throw failureOf('ipmitool', result);
  if (NO_ANSWER.includes(Number(refusal))) throw new Error('the BMC does not answer');
  return { completion: Number(refusal), data: new Uint8Array() };
};
