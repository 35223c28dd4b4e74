import * as z from 'zod';

const MINUTE_MS = 60_000;

const Name = z
  .string()
  .regex(/^[\w.:+-]{1,64}$/, 'is not a line name: 1 to 64 letters, digits and _.:+-');

/** A line in board.yaml: its name, or `{name, activeLow}`. */
export const Line = z
  .union([Name, z.object({ name: Name, activeLow: z.boolean().default(false) })])
  .transform((line) => (typeof line === 'string' ? { name: line, activeLow: false } : line));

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
