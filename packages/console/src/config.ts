import * as z from 'zod';

/** The rates from 1200 up that Linux has a name for. */
const BAUD_RATES = [
  1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 921_600, 1_500_000,
];

/** The `console` section of board.yaml. */
export const ConsoleConfig = z
  .object({
    /** A tty or a Unix socket. It need not exist yet. */
    device: z.string().startsWith('/', 'expected an absolute path').default('/dev/host-serial'),
    baud: z
      .number()
      .refine((rate) => BAUD_RATES.includes(rate), `expected one of ${BAUD_RATES.join(', ')}`)
      .default(115_200),
    scrollbackKiB: z.number().int().min(1).max(16_384).default(256),
  })
  .prefault({});
