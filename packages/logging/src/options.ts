import { isObjectPath } from '@pilotlight/bus';
import * as z from 'zod';
import { inventoryPath } from './callouts.ts';

const MAX_CAP = 10_000;
const KIB = 1024;

const cap = z.int().min(1).max(MAX_CAP);

/** The `logging` section of board.yaml. */
export const Options = z
  .object({
    maxErrors: cap.default(200),
    maxInformational: cap.default(10),
    maxEntryBytes: z
      .int()
      .min(KIB)
      .max(KIB * KIB)
      .default(16 * KIB),
    quiesceOnHwError: z.boolean().default(false),
    deviceCallouts: z
      .record(
        z.string(),
        z.string().transform(inventoryPath).refine(isObjectPath, 'is not an inventory path'),
      )
      .default({}),
  })
  .prefault({});

export type Options = z.infer<typeof Options>;
