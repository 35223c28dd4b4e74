import {
  ACCOUNTS_PATH,
  type AccountChanges,
  AccountPolicy,
  Accounts,
  accountChanges,
  USERS_PATH,
} from '@pilotlight/interfaces/users';
import { defer, PASSWORD, Rig } from '@pilotlight/testing';
import { vi } from 'vitest';
import users from '../src/index.ts';

/** Starts the service as if with this PILOTLIGHT_PASSWORD. */
export function startUsers(rig: Rig, password: string | undefined, ...args: string[]) {
  vi.stubEnv('PILOTLIGHT_PASSWORD', password);
  defer(() => vi.unstubAllEnvs());
  return rig.run(users, args);
}

export function clientsOf(rig: Rig) {
  const accounts = rig.mapper.client(Accounts, ACCOUNTS_PATH);

  return {
    accounts,
    policy: rig.mapper.client(AccountPolicy, USERS_PATH),
    create: (name: string, changes: AccountChanges = {}) =>
      accounts.call('Create', { name, changes: accountChanges(changes) }),
    change: (name: string, changes: AccountChanges) =>
      accounts.call('Change', { name, changes: accountChanges(changes) }),
    /** The role, or the last part of the error's name. */
    logIn: (name: string, password: string) =>
      outcome(accounts.call('Authenticate', { name, password, source: 'test' })),
    find: async (name: string) => (await accounts.call('List')).find((one) => one.name === name),
  };
}

export const outcome = (call: Promise<unknown>) =>
  call.catch((error) => error.errorName?.replace(/.*\./, '') ?? Promise.reject(error));

export async function startBench() {
  const rig = await Rig.start();
  const service = await startUsers(rig, PASSWORD);
  return { rig, service, ...clientsOf(rig) };
}
