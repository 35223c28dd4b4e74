// When and why the BMC last started, as opposed to this service.

import { readFile } from 'node:fs/promises';
import { BOOT_STATUS_FILE, RebootCause } from '@pilotlight/interfaces/state';
import { type ServiceContext, Storage } from '@pilotlight/service';
import { StoredTime } from '@pilotlight/service/stored-time';
import * as z from 'zod';

const Boot = z.object({
  at: StoredTime,
  cause: z.enum(RebootCause.members),
  /** True from a loss of power until the restore policy has had its say. */
  owesRestore: z.boolean(),
});

const BOOT_FORMAT = { version: 1, schema: Boot };
const REQUEST_FORMAT = { version: 1, schema: z.object({ rebootRequested: z.boolean() }) };

export interface BmcBoot extends z.infer<typeof Boot> {
  /** Whether this is the service's first run since the BMC started. */
  isNew: boolean;
  /** Whether this is the service's first run since the BMC itself lost its power. */
  followsPowerLoss: boolean;
  noteRestored(): Promise<void>;
  noteRebootRequested(isRequested: boolean): Promise<void>;
}

export async function recallBoot(context: ServiceContext): Promise<BmcBoot> {
  const { storage, paths, clock, log } = context;
  const memory = new Storage(paths.run, ({ file, reason }) => log.warn(`${file}: ${reason}`));
  const [known, request] = await Promise.all([
    memory.read('boot.json', BOOT_FORMAT),
    storage.open('reboot.json', REQUEST_FORMAT, { rebootRequested: false }),
  ]);

  // Both storages report their own failures, and neither is a reason to stop.
  const remember = (boot: z.infer<typeof Boot>): Promise<void> =>
    memory.write('boot.json', BOOT_FORMAT, boot).catch(() => undefined);
  const noteRebootRequested = (rebootRequested: boolean): Promise<void> =>
    request.update(() => ({ rebootRequested })).catch(() => undefined);

  async function examine(): Promise<z.infer<typeof Boot>> {
    const status = await readFile(paths.onMachine(BOOT_STATUS_FILE), 'utf8').catch(() => '0');
    const unasked = Number(status) ? 'Unknown' : 'POR';
    const cause = request.value.rebootRequested ? 'Software' : unasked;

    const boot = { at: clock.now(), cause, owesRestore: cause === 'POR' } as const;
    await Promise.all([remember(boot), noteRebootRequested(false)]);
    return boot;
  }

  const boot = known ?? (await examine());
  return {
    ...boot,
    isNew: !known,
    followsPowerLoss: !known && boot.cause === 'POR',
    noteRestored: () => remember({ ...boot, owesRestore: false }),
    noteRebootRequested,
  };
}
