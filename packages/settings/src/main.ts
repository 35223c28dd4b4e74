import { randomUUID } from 'node:crypto';
import { Uuid } from '@pilotlight/interfaces/common';
import { SETTINGS_SERVICE, SYSTEM_GUID_PATH } from '@pilotlight/interfaces/control';
import { StorageFailure } from '@pilotlight/interfaces/errors';
import { defineService, type Storage, type StoredFormat } from '@pilotlight/service';
import * as z from 'zod';
import { isSettingName, SETTINGS } from './catalog.ts';
import { serveSettings } from './objects.ts';
import type { Values } from './values.ts';

const GUID_FILE = 'guid.json';
const GUID_FORMAT: StoredFormat<string> = { version: 1, schema: z.guid() };

const SETTINGS_FORMAT: StoredFormat<Values> = {
  version: 1,
  // A name from a later release is kept, so that a downgrade and an upgrade lose nothing.
  schema: z
    .record(z.string(), z.union([z.boolean(), z.number(), z.string()]))
    .superRefine((values, context) => {
      for (const [name, value] of Object.entries(values)) {
        if (!isSettingName(name) || SETTINGS[name].kind.accepts(value)) continue;
        const message = `expected ${SETTINGS[name].kind.expected}`;
        context.addIssue({ code: 'custom', path: [name], message });
      }
    }),
};

async function loadGuid(storage: Storage): Promise<string> {
  const stored = await storage.read(GUID_FILE, GUID_FORMAT);
  if (stored) return stored;

  const guid = randomUUID();
  // No LAN login works without a GUID, so a full disk, which is reported, must not withhold it.
  await storage.write(GUID_FILE, GUID_FORMAT, guid).catch((error: unknown) => {
    if (!StorageFailure.is(error)) throw error;
  });
  return guid;
}

export default defineService({
  busNames: [SETTINGS_SERVICE],
  async start({ bus, storage }) {
    const [store, UUID] = await Promise.all([
      storage.open('settings.json', SETTINGS_FORMAT, {}),
      loadGuid(storage),
    ]);

    serveSettings(bus, store);
    bus.serve(SYSTEM_GUID_PATH, Uuid, { values: { UUID } });
  },
});
