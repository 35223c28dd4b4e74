import type { Storage, Store } from '@pilotlight/service';
import * as z from 'zod';

/** The range that Redfish gives SessionTimeout. */
export const SESSION_TIMEOUT_SECONDS = { min: 30, max: 86_400, initial: 1800 };

export interface Settings {
  sessionTimeoutSeconds: number;
}

export function openSettings(storage: Storage): Promise<Store<Settings>> {
  const { min, max, initial } = SESSION_TIMEOUT_SECONDS;
  const schema = z.object({ sessionTimeoutSeconds: z.int().min(min).max(max) });
  return storage.open('settings.json', { version: 1, schema }, { sessionTimeoutSeconds: initial });
}
