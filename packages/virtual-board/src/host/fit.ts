import type { ServiceContext } from '@pilotlight/service';
import * as z from 'zod';
import type { Host, HostSocket } from './host.ts';
import { SimulatedHost } from './simulated-host.ts';

const MAX_DELAY_MS = 3_600_000;

const delay = z.int().min(0).max(MAX_DELAY_MS);

/** The `simulatedHost` section of board.yaml. */
const Options = z
  .object({ bootMs: delay.default(800), shutdownMs: delay.default(200) })
  .prefault({});

/** Makes the computer that goes in the board. */
export async function fitHost(context: ServiceContext, socket: HostSocket): Promise<Host> {
  const { board, clock, bus } = context;
  return new SimulatedHost(
    socket,
    await board.section('simulatedHost', Options),
    clock,
    bus.report,
  );
}
