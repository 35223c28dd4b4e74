// OpenBMC's user manager: an object for each account, below the manager and its policy.

import {
  type Bus,
  type Caller,
  implement,
  type Served,
  toVariant,
  type Values,
  type Variant,
} from '@pilotlight/bus';
import { Delete } from '@pilotlight/interfaces/common';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import {
  ACCOUNT_ROLES,
  AccountPolicy,
  type AccountRole,
  GROUPS,
  ROLES,
  USERS_PATH,
  UserAttributes,
  UserManager,
} from '@pilotlight/interfaces/users';
import type { Parts } from './account-objects.ts';
import { type Account, accountNamed, type Policy } from './model.ts';

type Attributes = Values<typeof UserAttributes>;

const PRIVILEGES: Record<AccountRole, string> = {
  NoAccess: '',
  ReadOnly: 'priv-user',
  Operator: 'priv-operator',
  Administrator: 'priv-admin',
};

function roleOf(privilege: string): AccountRole {
  const role = ACCOUNT_ROLES.find((candidate) => PRIVILEGES[candidate] === privilege);
  if (!role) throw InvalidArgument('A privilege is priv-admin, priv-operator, priv-user or empty');
  return role;
}

/** As sdbusplus does it: a name that a path cannot hold is escaped, its first letter too. */
function userPath(name: string): string {
  const escaped = (character: string): string => `_${character.charCodeAt(0).toString(16)}`;
  return `${USERS_PATH}/${/\W/.test(name) ? name.replace(/^.|[\W_]/g, escaped) : name}`;
}

function asVariants(attributes: Attributes): Record<string, Variant> {
  return Object.fromEntries(
    [...UserAttributes.properties].map(([name, type]) => [
      name,
      toVariant(type, attributes[name as keyof Attributes]),
    ]),
  );
}

export function serveUserObjects(bus: Bus, { directory, edit }: Parts): void {
  const served = new Map<string, Served<typeof UserAttributes>>();

  const attributesOf = (account: Account): Attributes => ({
    UserGroups: account.groups,
    UserPrivilege: PRIVILEGES[account.role],
    UserEnabled: account.enabled,
    UserLockedForFailedAttempt: directory.lockout.isLocked(account.id),
    UserPasswordExpired: false,
    RemoteUser: false,
  });

  function show(account: Account): void {
    const { name } = account;
    const existing = served.get(name);
    if (existing) {
      existing.update(attributesOf(account));
      return;
    }

    const attributes = implement(UserAttributes, {
      values: attributesOf(account),
      setters: {
        UserGroups: (groups, caller) => edit.change(name, { groups }, caller),
        UserPrivilege: (text, caller) => edit.change(name, { role: roleOf(text) }, caller),
        UserEnabled: (enabled, caller) => edit.change(name, { enabled }, caller),
        UserLockedForFailedAttempt: (locked, caller) => edit.change(name, { locked }, caller),
      },
    });
    const deletion = implement(Delete, {
      methods: { Delete: (_, caller) => edit.delete(name, caller) },
    });
    served.set(name, attributes);
    bus.add(userPath(name), attributes, deletion);
  }

  const manager = implement(UserManager, {
    values: { AllPrivileges: ROLES.map((role) => PRIVILEGES[role]), AllGroups: GROUPS },
    methods: {
      CreateUser: ({ UserName, GroupNames: groups, Privilege, Enabled: enabled }, caller) =>
        edit.create(UserName, { groups, role: roleOf(Privilege), enabled }, caller),
      RenameUser: ({ UserName, NewUserName: name }, caller) =>
        edit.change(UserName, { name }, caller),
      GetUserInfo: ({ UserName }) =>
        asVariants(attributesOf(accountNamed(directory.accounts, UserName))),
    },
  });

  const policySetter = (name: keyof Policy) => (value: number, caller: Caller) =>
    edit.setPolicy(name, value, caller);
  const names = Object.keys(directory.policy) as (keyof Policy)[];
  const policy = implement(AccountPolicy, {
    values: directory.policy,
    setters: Object.fromEntries(names.map((name) => [name, policySetter(name)])),
  });

  bus.addObjectManager(USERS_PATH);
  bus.add(USERS_PATH, manager, policy);
  directory.accounts.forEach(show);

  directory.locks.add(({ account }) => account && show(account));
  directory.changes.add(({ before, after }) => {
    if (after) show(after);
    if (!before || before.name === after?.name) return;

    served.delete(before.name);
    bus.remove(userPath(before.name));
    if (after) manager.emit('UserRenamed', { UserName: before.name, NewUserName: after.name });
  });
}
