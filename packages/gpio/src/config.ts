import * as z from 'zod';

const NAME = /^[\w.:+-]{1,64}$/;
const MINUTE_MS = 60_000;

/** A line in board.yaml: its name, or `{name, activeLow}`. */
export const Line = z.union([
  z
    .string()
    .regex(NAME, 'is not a line name')
    .transform((name) => ({ name, activeLow: false })),
  z.object({
    name: z.string().regex(NAME, 'is not a line name'),
    activeLow: z.boolean().default(false),
  }),
]);

export type Line = z.infer<typeof Line>;

/** The `gpio` section of board.yaml. */
export const GpioOptions = z
  .object({
    backend: z.enum(['socket', 'libgpiod']).default('socket'),
    socket: z.string().startsWith('/', 'must be an absolute path').default('/dev/gpio-lines'),
    debounceMs: z.int().min(0).max(1000).default(20),
    pollMs: z.int().min(10).max(MINUTE_MS).default(500),
    recheckMs: z.int().min(100).max(MINUTE_MS).default(5000),
  })
  .prefault({});

export type GpioOptions = z.infer<typeof GpioOptions>;
