// What is stored about accounts, and the rules that every change must keep.

import { InvalidArgument, NotAllowed, TooManyResources } from '@pilotlight/interfaces/errors';
import {
  ACCOUNT_ROLES,
  type AccountChanges,
  GROUPS,
  type Group,
  MAX_ACCOUNTS,
  MAX_NAME_LENGTH,
  POLICY_RANGES,
  UserNameDoesNotExist,
  UserNameExists,
} from '@pilotlight/interfaces/users';
import type { StoredFormat } from '@pilotlight/service';
import * as z from 'zod';
import { HASH_PATTERN } from './hashing.ts';

const NAME_PATTERN = new RegExp(`^[A-Za-z][\\w.-]{0,${MAX_NAME_LENGTH - 1}}$`);

const between = ([min, max]: readonly [number, number]) => z.int().min(min).max(max);
const hash = z.string().regex(HASH_PATTERN);

const Password = z.object({
  hash,
  /** Newest first, for the policy against reuse. */
  earlierHashes: z.array(hash),
  /** The copy that RMCP+ needs. A password too long for IPMI has none. */
  sealed: z.string().optional(),
  /** Made up at first start and not yet used, so perhaps nobody has seen it. */
  isInitial: z.boolean().optional(),
});

const Account = z.object({
  id: between([1, MAX_ACCOUNTS]),
  name: z.string().regex(NAME_PATTERN),
  role: z.enum(ACCOUNT_ROLES),
  enabled: z.boolean(),
  groups: z.array(z.enum(GROUPS)),
  callbackOnly: z.boolean(),
  linkAuthentication: z.boolean(),
  password: Password.optional(),
});

const Policy = z.object({
  MaxLoginAttemptBeforeLockout: between(POLICY_RANGES.MaxLoginAttemptBeforeLockout),
  AccountUnlockTimeout: between(POLICY_RANGES.AccountUnlockTimeout),
  MinPasswordLength: between(POLICY_RANGES.MinPasswordLength),
  RememberOldPasswordTimes: between(POLICY_RANGES.RememberOldPasswordTimes),
});

const Saved = z.object({ policy: Policy, accounts: z.array(Account).min(1) });

export type Password = z.infer<typeof Password>;
export type Account = z.infer<typeof Account>;
export type Policy = z.infer<typeof Policy>;
export type Saved = z.infer<typeof Saved>;

export const ACCOUNTS_FILE = 'accounts.json';
export const ACCOUNTS_FORMAT: StoredFormat<Saved> = { version: 1, schema: Saved };

/** Lockout is off, as in OpenBMC: with it on, anyone who knows a name can keep its owner out. */
export const DEFAULT_POLICY: Policy = {
  MaxLoginAttemptBeforeLockout: 0,
  AccountUnlockTimeout: 300,
  MinPasswordLength: 8,
  RememberOldPasswordTimes: 0,
};

export function accountNamed(accounts: readonly Account[], name: string): Account {
  const account = accounts.find((candidate) => candidate.name === name);
  if (!account) throw UserNameDoesNotExist(`There is no account named ${quoted(name)}`);
  return account;
}

export const mayUse = (account: Account, door: Group): boolean =>
  account.enabled && account.role !== 'NoAccess' && account.groups.includes(door);

const quoted = (text: string): string => JSON.stringify(text.slice(0, 40));

function checkName(others: readonly Account[], name: string): void {
  if (!NAME_PATTERN.test(name)) {
    const rule = `a letter, then letters, digits, "_", "." or "-"; ${MAX_NAME_LENGTH} at most`;
    throw InvalidArgument(`${quoted(name)} is not an account name: ${rule}`);
  }
  if (others.some((other) => other.name === name)) {
    throw UserNameExists(`There is already an account named ${quoted(name)}`);
  }
}

function checkedGroups(names: readonly string[]): Group[] {
  const unknown = names.find((name) => !GROUPS.some((group) => group === name));
  if (unknown === undefined) return GROUPS.filter((group) => names.includes(group));
  throw InvalidArgument(`${quoted(unknown)} is not one of the groups ${GROUPS.join(', ')}`);
}

function freeId(accounts: readonly Account[], wanted: number | undefined): number {
  const free = Array.from({ length: MAX_ACCOUNTS }, (_, index) => index + 1).filter(
    (id) => !accounts.some((account) => account.id === id),
  );
  if (free[0] === undefined) throw TooManyResources(`There can be ${MAX_ACCOUNTS} accounts`);
  if (wanted === undefined) return free[0];
  if (!free.includes(wanted)) throw InvalidArgument(`User number ${wanted} is not free`);
  return wanted;
}

export function newAccount(others: readonly Account[], name: string, id?: number): Account {
  checkName(others, name);
  return {
    id: freeId(others, id),
    name,
    role: 'ReadOnly',
    enabled: true,
    groups: [...GROUPS],
    callbackOnly: false,
    linkAuthentication: true,
  };
}

/** The account with every change but that of its password. */
export function changed(
  account: Account,
  others: readonly Account[],
  { id = account.id, groups = account.groups, locked, password: _, ...plain }: AccountChanges,
): Account {
  if (id !== account.id) throw InvalidArgument("An account's number cannot be changed");
  if (locked) throw InvalidArgument('Only failed logins lock an account; disable it instead');

  const next = { ...account, ...plain, groups: checkedGroups(groups) };
  checkName(others, next.name);
  return next;
}

/** HTTPS is the door that can mend everything else, so it is the one that must stay open. */
export function checkAdministratorRemains(accounts: readonly Account[]): void {
  const canAdminister = (account: Account): boolean =>
    account.role === 'Administrator' && mayUse(account, 'redfish') && Boolean(account.password);

  if (!accounts.some(canAdminister)) {
    throw NotAllowed('The last administrator cannot be removed, disabled or demoted');
  }
}

export function checkedPolicy(policy: Policy, name: keyof Policy, value: number): Policy {
  const [min, max] = POLICY_RANGES[name];
  if (value < min || value > max) throw InvalidArgument(`${name} must be from ${min} to ${max}`);
  return { ...policy, [name]: value };
}
