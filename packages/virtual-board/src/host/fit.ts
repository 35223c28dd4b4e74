import { UserError } from '@pilotlight/service';
import * as z from 'zod';
import { type BoardContext, qemuArguments } from '../flags.ts';
import { QemuSection, qemuOptions } from '../qemu/options.ts';
import type { Host, HostSocket } from './host.ts';
import { SimulatedHost } from './simulated-host.ts';

const MAX_DELAY_MS = 3_600_000;

const delay = z.int().min(0).max(MAX_DELAY_MS);

/** The `simulatedHost` section of board.yaml. */
const Options = z
  .object({ bootMs: delay.default(800), shutdownMs: delay.default(200) })
  .prefault({});

/** Makes the computer that goes in the board. */
export async function fitHost(context: BoardContext, socket: HostSocket): Promise<Host> {
  const { flags, board, clock, bus } = context;
  const times = await board.section('simulatedHost', Options);
  const guest = await board.section('qemu', QemuSection);

  if (flags.host === 'qemu') {
    const { fitQemuHost } = await import('../qemu/fit.ts');
    return fitQemuHost(context, socket, await qemuOptions(flags, guest, board));
  }

  const [stray] = qemuArguments(flags);
  if (stray) throw new UserError(`${stray.split('=')[0]} needs --host qemu`);
  return new SimulatedHost(socket, times, clock, bus.report);
}
