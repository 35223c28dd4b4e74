import * as z from 'zod';

const upTo = (max: number): z.ZodNumber => z.number().int().min(0).max(max);

/** The `ipmi` section of board.yaml. IPMI reads an id of 0 as "unspecified". */
export const IpmiConfig = z
  .object({
    /** An IANA enterprise number. */
    manufacturerId: upTo(0x0f_fffe).default(0),
    productId: upTo(0xfffe).default(0),
    deviceId: upTo(0xff).default(0),
    deviceRevision: upTo(0x0f).default(0),
    /** The sensors under `sensors/power` that add up to what the machine draws. */
    powerSensors: z.array(z.string()).max(64).default(['total_power']),
  })
  .prefault({});

export type IpmiConfig = z.infer<typeof IpmiConfig>;
