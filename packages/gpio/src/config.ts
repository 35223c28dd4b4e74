import * as z from 'zod';

const NAME = /^[\w.:+-]{1,64}$/;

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
    backend: z.enum(['socket']).default('socket'),
    socket: z.string().startsWith('/', 'must be an absolute path').default('/dev/gpio-lines'),
  })
  .prefault({});

export type GpioOptions = z.infer<typeof GpioOptions>;
