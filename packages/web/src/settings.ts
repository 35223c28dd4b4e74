import type { Storage, Store } from '@pilotlight/service';
import * as z from 'zod';

/** The range that Redfish gives SessionTimeout. */
export const SESSION_TIMEOUT_SECONDS = { min: 30, max: 86_400, initial: 1800 };

/** Redfish's event settings and subscriptions. */
export const EVENTS_FILE = 'events.json';

const { min, max, initial } = SESSION_TIMEOUT_SECONDS;

const schema = z.object({
  sessionTimeoutSeconds: z._default(z.int().check(z.gte(min), z.lte(max)), initial),
  /** Whether an HTTPS server of virtual media must have a certificate that the BMC trusts. */
  verifyMediaCertificate: z._default(z.boolean(), true),
});

export type Settings = z.infer<typeof schema>;

export function openSettings(storage: Storage): Promise<Store<Settings>> {
  return storage.open('settings.json', { version: 1, schema }, schema.parse({}));
}
