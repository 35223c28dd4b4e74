import * as z from 'zod';
import { CIPHER_SUITES } from './ciphers.ts';

const SUITE_IDS = CIPHER_SUITES.map(({ id }) => id);

const suiteId = z.number().refine((id) => SUITE_IDS.includes(id), {
  message: `expected ${SUITE_IDS.join(' or ')}: no other suite is supported`,
});

/** The `ipmiLan` section of board.yaml. */
export const LanConfig = z
  .object({
    cipherSuites: z.array(suiteId).min(1).default(SUITE_IDS),
    /** IPMI 2.0, section 6.12.15, asks for a minute. */
    idleSeconds: z.number().int().min(1).max(3600).default(60),
  })
  .prefault({});
