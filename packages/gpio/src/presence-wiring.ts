// The `presence` section of board.yaml. The inventory reads it to find the lines, and the virtual
// board to supply them.

import type { Board } from '@pilotlight/service';
import * as z from 'zod';
import { Line } from './config.ts';
import { PowerWiring } from './power-wiring.ts';

/** Each part, as its path was written, with the line that is active while it is plugged in. */
export async function presenceWiring(
  board: Board,
  faultOfPart: (written: string) => string | undefined = () => undefined,
): Promise<[string, Line][]> {
  const Lines = z.record(z.string(), Line).prefault({});
  const wiring = Object.entries(await board.section('presence', Lines));
  if (wiring.length === 0) return [];

  // To read a line makes it an input, which would let go of an output such as the host's power.
  const { lines } = await board.section('power', PowerWiring);
  const taken = new Set(Object.values(lines).map((line) => line?.name));

  const faults = wiring.flatMap(([part, { name }]) => {
    const message = taken.has(name) ? `the line ${name} has another job` : faultOfPart(part);
    taken.add(name);
    return message ? [{ path: [part], message }] : [];
  });

  // A second reading gives each fault its line in the file.
  const Faultless = Lines.superRefine((_lines, context) => {
    for (const fault of faults) context.addIssue({ code: 'custom', ...fault });
  });
  return Object.entries(await board.section('presence', Faultless));
}
