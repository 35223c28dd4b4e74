import { InvalidArgument } from '@pilotlight/interfaces/errors';
import type { LanAccess } from '@pilotlight/interfaces/ipmi';
import { Privilege } from '@pilotlight/ipmi';
import { type ServiceContext, Storage, type Store, type StoredFormat } from '@pilotlight/service';
import * as z from 'zod';

const FILE = 'access.json';

const FORMAT: StoredFormat<LanAccess> = {
  version: 1,
  schema: z.object({
    enabled: z.boolean(),
    privilegeLimit: z.int().min(Privilege.Callback).max(Privilege.Admin),
  }),
};

/** IPMI 2.0, section 22.22: a channel has the access that it starts with, and that in force. */
export interface ChannelAccess {
  readonly stored: Store<LanAccess>;
  readonly active: Store<LanAccess>;
}

export async function openAccess({ storage, paths, log }: ServiceContext): Promise<ChannelAccess> {
  // The access in force outlives this service, but not the BMC.
  const memory = new Storage(paths.run, ({ file, reason }) => log.warn(`${file}: ${reason}`));
  const stored = await storage.open(FILE, FORMAT, {
    enabled: true,
    privilegeLimit: Privilege.Admin,
  });
  return { stored, active: await memory.open(FILE, FORMAT, stored.value) };
}

export async function setAccess(store: Store<LanAccess>, access: LanAccess): Promise<void> {
  if (!FORMAT.schema.safeParse(access).success) {
    throw InvalidArgument(`A privilege limit is from ${Privilege.Callback} to ${Privilege.Admin}`);
  }
  await store.update(() => access);
}
