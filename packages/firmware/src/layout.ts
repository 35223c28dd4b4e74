// A board's `firmware.yaml`: where its flash is.

import { existsSync } from 'node:fs';
import { normalize } from 'node:path';
import type { Board } from '@pilotlight/service';
import { type Checked, loadConfig } from '@pilotlight/service/config';
import * as z from 'zod';

export const LAYOUT_FILE = 'firmware.yaml';

export const ITEMS = ['bmc', 'host'] as const;

/** Whose flash. */
export type Item = (typeof ITEMS)[number];

/** OpenBMC's static layout for 32 MiB of flash. */
const STATIC_LAYOUT = {
  'image-u-boot': 0,
  'image-kernel': 0x8_0000,
  'image-rofs': 0x4c_0000,
  'image-rwfs': 0x1c0_0000,
};

const device = z.string().startsWith('/', 'must be an absolute path').transform(normalize);

const flash = z.object({
  slots: z.object({ a: device, b: device }),
  /** Without it, the environment is the one that `fw_setenv` knows. */
  environment: device.optional(),
  /** Of each of its two copies. */
  environmentBytes: z.int().min(0x4000).max(0x10_0000).default(0x1_0000),
});

const bmcFlash = flash.extend({
  /** Where in a slot each file of an archive without `image-bmc` goes. */
  parts: z
    .record(z.string().regex(/^[\w.-]+$/), z.int().min(0))
    .refine((parts) => Object.keys(parts).length > 0, 'must name at least one file')
    .default(STATIC_LAYOUT),
  readyTimeoutSeconds: z.number().positive().default(600),
});

const name = z.string().regex(/^\P{Cc}{1,128}$/u, 'must be one line of at most 128 characters');

const simulation = z.object({
  machine: name.default('virtual'),
  bmcVersion: name.default('v1.0'),
  hostVersion: name.default('v1.0'),
});

const layout = z
  .object({ bmc: bmcFlash.optional(), host: flash.optional(), simulation: simulation.prefault({}) })
  .superRefine((flashes, context) => {
    const seen = new Set<string>();
    for (const item of ITEMS) {
      const { slots, environment } = flashes[item] ?? {};
      for (const path of [slots?.a, slots?.b, environment].filter((one) => one !== undefined)) {
        if (seen.has(path)) {
          context.addIssue({ code: 'custom', path: [item], message: `${path} is named twice` });
        }
        seen.add(path);
      }
    }
  });

export type FlashLayout = z.infer<typeof flash>;
export type Layout = z.infer<typeof layout>;

/** Throws ConfigError. */
export const checkLayout = (file: string): Promise<Checked<Layout>> => loadConfig(file, layout);

/** A board without the file has no flash that can be updated. Throws ConfigError. */
export async function loadLayout(board: Board, { warn = false } = {}): Promise<Layout> {
  const file = board.path(LAYOUT_FILE);
  if (!existsSync(file)) return layout.parse({});

  const { value, warnings } = await checkLayout(file);
  if (warn) board.warn(warnings);
  return value;
}
