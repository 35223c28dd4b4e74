import { DEFAULT_LUN } from '@pilotlight/interfaces/virtual-media';
import * as z from 'zod';

export const MIB = 1024 * 1024;

/** Linux emulates a CD of at most 256 minutes, and silently cuts a longer image short. */
const KERNEL_CD_MIB = 2249;

const absolutePath = z.string().regex(/^\/[^\0\n]*$/, 'is not an absolute path');

/** The `virtualMedia` section of board.yaml. A board without one has no drive. */
export const Options = z
  .object({
    lun: absolutePath.default(DEFAULT_LUN),
    /** Where the image is kept, if not in the service's state folder. */
    folder: absolutePath.optional(),
    maxImageMiB: z.int().min(1).max(MIB).default(KERNEL_CD_MIB),
    /** Left free, so that an image never keeps other services from saving. */
    reserveMiB: z.int().min(0).default(16),
    stallTimeoutMs: z.int().min(1).max(3_600_000).default(30_000),
  })
  .optional();
