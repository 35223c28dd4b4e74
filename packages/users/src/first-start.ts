// Opens the account store, and gives it its root account if it has none.

import { createHash, randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { StorageFailure } from '@pilotlight/interfaces/errors';
import { MAX_IPMI_PASSWORD_BYTES } from '@pilotlight/interfaces/users';
import {
  type Log,
  messageOf,
  type Storage,
  Store,
  type StoredFormat,
  UserError,
} from '@pilotlight/service';
import * as z from 'zod';
import {
  ACCOUNTS_FILE,
  ACCOUNTS_FORMAT,
  type Account,
  DEFAULT_POLICY,
  newAccount,
  type Password,
  type Saved,
} from './model.ts';
import { generatePassword, passwordProblem, protect } from './passwords.ts';
import { VAULT_KEY_BYTES, Vault } from './vault.ts';

const ROOT = 'root';

const KEY_FILE = 'key.json';
const KEY_FORMAT: StoredFormat<string> = {
  version: 1,
  schema: z.string().regex(/^[0-9a-f]{64}$/),
};

export interface Origins {
  storage: Storage;
  log: Log;
  /** PILOTLIGHT_PASSWORD. */
  givenPassword: string | undefined;
  keyFile: string | undefined;
}

interface Key {
  bytes: Buffer;
  /** Does nothing if the key is on the disk already. */
  save(): Promise<void>;
}

async function externalKey(file: string): Promise<Key> {
  const secret = await readFile(file).catch((error: unknown) => {
    throw new UserError(`--key-file: ${messageOf(error)}`);
  });
  if (secret.length < VAULT_KEY_BYTES) {
    throw new UserError(`--key-file: ${file} has fewer than ${VAULT_KEY_BYTES} bytes`);
  }
  return { bytes: createHash('sha256').update(secret).digest(), save: async () => undefined };
}

async function ownKey(storage: Storage): Promise<Key> {
  let stored = await storage.read(KEY_FILE, KEY_FORMAT);
  const text = stored ?? randomBytes(VAULT_KEY_BYTES).toString('hex');

  return {
    bytes: Buffer.from(text, 'hex'),
    async save() {
      if (!stored) await storage.write(KEY_FILE, KEY_FORMAT, text);
      stored = text;
    },
  };
}

async function firstPassword({ givenPassword, log }: Origins, vault: Vault): Promise<Password> {
  if (!givenPassword) return { ...(await protect(generatePassword(), vault)), isInitial: true };

  // Whoever starts the BMC may choose a short password: CI scripts have theirs already.
  const problem = passwordProblem(givenPassword, 1);
  if (problem) throw new UserError(`PILOTLIGHT_PASSWORD ${problem}`);

  const password = await protect(givenPassword, vault);
  if (!password.sealed) {
    const limit = `${MAX_IPMI_PASSWORD_BYTES} bytes`;
    log.warn(`PILOTLIGHT_PASSWORD has more than ${limit}, so it works everywhere but over IPMI`);
  }
  return password;
}

/** What the store should hold, if that is not what it does. */
async function prepared(
  stored: Saved | undefined,
  origins: Origins,
  vault: Vault,
): Promise<Saved | undefined> {
  if (!stored) {
    const password = await firstPassword(origins, vault);
    const root: Account = { ...newAccount([], ROOT), role: 'Administrator', password };
    return { policy: DEFAULT_POLICY, accounts: [root] };
  }

  // A made-up password that was never used gives way to a given one, or if its key is lost.
  const unused = stored.accounts.find(({ password }) => password?.isInitial);
  if (unused && (origins.givenPassword || vault.open(unused.password?.sealed) === undefined)) {
    const password = await firstPassword(origins, vault);
    const accounts = stored.accounts.map((one) => (one === unused ? { ...one, password } : one));
    return { ...stored, accounts };
  }

  const current = vault.open(stored.accounts.find(({ name }) => name === ROOT)?.password?.sealed);
  if (origins.givenPassword && current !== undefined && current !== origins.givenPassword) {
    const remedy = 'change it with "pilotlight users passwd root"';
    origins.log.warn(`PILOTLIGHT_PASSWORD is ignored: root has another password; ${remedy}`);
  }
  return undefined;
}

export async function openAccounts(
  origins: Origins,
): Promise<{ store: Store<Saved>; vault: Vault }> {
  const { storage, keyFile } = origins;
  const [key, stored] = await Promise.all([
    keyFile === undefined ? ownKey(storage) : externalKey(keyFile),
    storage.read(ACCOUNTS_FILE, ACCOUNTS_FORMAT),
  ]);
  const vault = new Vault(key.bytes);

  async function save(saved: Saved): Promise<void> {
    await key.save();
    await storage.write(ACCOUNTS_FILE, ACCOUNTS_FORMAT, saved);
  }

  const fresh = await prepared(stored, origins, vault);
  if (fresh) {
    // On a full or read-only disk, which is reported, root lives in memory.
    await save(fresh).catch((error: unknown) => {
      if (!StorageFailure.is(error)) throw error;
    });
  }
  return { store: new Store(fresh ?? (stored as Saved), save), vault };
}
