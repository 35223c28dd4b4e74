import {
  AccountPolicy,
  MAX_PASSWORD_BYTES,
  POLICY_RANGES,
  ROLES,
  type Role,
  USERS_PATH,
} from '@pilotlight/interfaces/users';
import type { Redfish } from '../context.ts';
import { anyOf, integer } from '../protocol/body.ts';
import { listed } from '../protocol/listed.ts';
import { type Json, keysOf, link, operation, type Resource } from '../protocol/resource.ts';
import { ACCOUNT_SERVICE, ACCOUNTS, ROLE_COLLECTION } from '../uris.ts';
import { ACCOUNT_TYPES } from './accounts.ts';

/** DSP0266, "Roles". */
const PRIVILEGES: Record<Role, string[]> = {
  ReadOnly: ['Login', 'ConfigureSelf'],
  Operator: ['Login', 'ConfigureSelf', 'ConfigureComponents'],
  Administrator: [
    'Login',
    'ConfigureSelf',
    'ConfigureComponents',
    'ConfigureManager',
    'ConfigureUsers',
  ],
};

const POLICY = {
  MinPasswordLength: 'MinPasswordLength',
  AccountLockoutThreshold: 'MaxLoginAttemptBeforeLockout',
  AccountLockoutDuration: 'AccountUnlockTimeout',
} as const;

function rangeOf(name: keyof typeof POLICY) {
  const [min, max] = POLICY_RANGES[POLICY[name]];
  return integer(min, max);
}

export function accountService({ mapper }: Redfish): Resource[] {
  const policy = mapper.client(AccountPolicy, USERS_PATH);

  async function read(): Promise<Json> {
    const values = await policy.getAll();
    return {
      Id: 'AccountService',
      Name: 'Account Service',
      ServiceEnabled: true,
      ...Object.fromEntries(keysOf(POLICY).map((name) => [name, values[POLICY[name]]])),
      MaxPasswordLength: MAX_PASSWORD_BYTES,
      AccountLockoutCounterResetAfter: values.AccountUnlockTimeout,
      AccountLockoutCounterResetEnabled: values.AccountUnlockTimeout > 0,
      SupportedAccountTypes: keysOf(ACCOUNT_TYPES),
      Accounts: link(ACCOUNTS),
      Roles: link(ROLE_COLLECTION),
    };
  }

  const patch = operation({
    role: 'Administrator',
    body: anyOf({
      MinPasswordLength: rangeOf('MinPasswordLength'),
      AccountLockoutThreshold: rangeOf('AccountLockoutThreshold'),
      AccountLockoutDuration: rangeOf('AccountLockoutDuration'),
    }),
    async run(asked) {
      for (const name of keysOf(POLICY)) {
        const value = asked[name];
        if (value !== undefined) await policy.set(POLICY[name], value);
      }
    },
  });

  return [
    { path: ACCOUNT_SERVICE, type: 'AccountService', role: 'ReadOnly', read, patch },
    ...listed(
      { path: ROLE_COLLECTION, type: 'Role', name: 'Roles' },
      () => ROLES.map((id) => ({ id })),
      ({ id }) => ({
        Id: id,
        Name: `${id} Role`,
        RoleId: id,
        IsPredefined: true,
        AssignedPrivileges: PRIVILEGES[id],
      }),
    ),
  ];
}
