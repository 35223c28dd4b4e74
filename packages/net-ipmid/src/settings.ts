// What administrators set at run time: the channel's access, and Serial over LAN.

import { InvalidArgument } from '@pilotlight/interfaces/errors';
import type { LanAccess } from '@pilotlight/interfaces/ipmi';
import { Privilege } from '@pilotlight/ipmi';
import { type ServiceContext, Storage, type Store } from '@pilotlight/service';
import * as z from 'zod';

const from = (min: number, max: number): z.ZodNumber => z.number().int().min(min).max(max);

const Access = z.object({
  enabled: z.boolean(),
  privilegeLimit: from(Privilege.Callback, Privilege.Admin),
});

const SolSettings = z.object({
  Enable: z.boolean(),
  // Typing at the host is an operator's right, at this door as at the others.
  Privilege: from(Privilege.Operator, Privilege.Admin),
  AccumulateIntervalMS: from(1, 0xff),
  Threshold: from(1, 0xff),
  RetryCount: from(0, 7),
  RetryIntervalMS: from(0, 0xff),
});
export type SolSettings = z.infer<typeof SolSettings>;

export const DEFAULT_ACCESS: LanAccess = { enabled: true, privilegeLimit: Privilege.Admin };

export const DEFAULT_SOL: SolSettings = {
  Enable: true,
  Privilege: Privilege.Operator,
  AccumulateIntervalMS: 2,
  Threshold: 96,
  RetryCount: 7,
  RetryIntervalMS: 50,
};

const ACCESS_FILE = 'access.json';
const ACCESS_FORMAT = { version: 1, schema: Access };

export interface Setting<T> {
  readonly value: Readonly<T>;
  /** Throws InvalidArgument for a value out of range. */
  change(changes: Partial<T>): Promise<void>;
}

export interface Settings {
  /** IPMI 2.0, section 22.22: a channel has the access that it starts with, and that in force. */
  readonly storedAccess: Setting<LanAccess>;
  readonly activeAccess: Setting<LanAccess>;
  readonly sol: Setting<SolSettings>;
}

function setting<T>(store: Store<T>, schema: z.ZodType<T>, before?: () => unknown): Setting<T> {
  function checked(value: unknown): T {
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    throw InvalidArgument(`${result.error.issues[0]?.path.join('.')} is out of range`);
  }

  return {
    get value() {
      return store.value;
    },
    async change(changes) {
      await before?.();
      await store.update((current) => checked({ ...current, ...changes }));
    },
  };
}

export async function openSettings({ storage, paths, log }: ServiceContext): Promise<Settings> {
  const [stored, sol] = await Promise.all([
    storage.open(ACCESS_FILE, ACCESS_FORMAT, DEFAULT_ACCESS),
    storage.open('sol.json', { version: 1, schema: SolSettings }, DEFAULT_SOL),
  ]);

  // The access in force outlives this service, but not the BMC.
  const memory = new Storage(paths.run, ({ file, reason }) => log.warn(`${file}: ${reason}`));
  const active = await memory.open(ACCESS_FILE, ACCESS_FORMAT, stored.value);
  const keepActive = (): Promise<void> => memory.write(ACCESS_FILE, ACCESS_FORMAT, active.value);

  return {
    storedAccess: setting(stored, Access, keepActive),
    activeAccess: setting(active, Access),
    sol: setting(sol, SolSettings),
  };
}
