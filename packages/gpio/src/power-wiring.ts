// The `power` section of board.yaml. The BMC reads it to find the lines, and the virtual board to
// supply them.

import * as z from 'zod';
import { Line } from './config.ts';

const HOUR_MS = 3_600_000;

const milliseconds = (initial: number) => z.int().min(1).max(HOUR_MS).default(initial);

const Lines = z
  .object({
    powerGood: Line,
    powerEnable: Line.optional(),
    hostButton: Line.optional(),
    hostReset: Line.optional(),
    hostNmi: Line.optional(),
    hostFault: Line.optional(),
    powerButton: Line.optional(),
    resetButton: Line.optional(),
  })
  .refine((lines) => lines.powerEnable ?? lines.hostButton, 'needs powerEnable or hostButton')
  .refine((lines) => {
    const names = Object.values(lines).flatMap((line) => line?.name ?? []);
    return new Set(names).size === names.length;
  }, 'gives one line two jobs');

export const PowerWiring = z
  .object({
    lines: Lines.prefault({
      powerGood: 'power-chassis-good',
      powerEnable: 'power-chassis-control',
      hostButton: 'host-power-button',
      hostReset: 'host-reset',
      hostNmi: 'host-nmi',
      hostFault: 'host-fault',
      powerButton: 'power-button',
      resetButton: 'reset-button',
    }),
    powerGoodTimeoutMs: milliseconds(10_000),
    softOffTimeoutMs: milliseconds(300_000),
    cycleOffMs: milliseconds(5000),
    pulseMs: milliseconds(200),
    longPressMs: milliseconds(4000),
    hookTimeoutMs: milliseconds(120_000),
  })
  .prefault({});

export type PowerWiring = z.infer<typeof PowerWiring>;
