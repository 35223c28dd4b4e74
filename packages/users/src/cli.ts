import type { Client } from '@pilotlight/bus';
import {
  ACCOUNT_ROLES,
  ACCOUNTS_PATH,
  type AccountChanges,
  type AccountInfo,
  AccountPolicy,
  type AccountRole,
  Accounts,
  type AuditEntry,
  accountChanges,
  GROUPS,
  POLICY_RANGES,
  USERS_PATH,
  USERS_SERVICE,
} from '@pilotlight/interfaces/users';
import { UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print, table, withBmc } from '@pilotlight/service/cli';
import { readPassword } from './password-input.ts';
import { generatePassword } from './passwords.ts';

const NAME = { type: 'string', demandOption: true } as const;
const GENERATE = { type: 'boolean', describe: 'Make a password up, and print it' } as const;

const ROLE = {
  type: 'string',
  choices: ACCOUNT_ROLES,
  coerce: (text: string): AccountRole =>
    ACCOUNT_ROLES.find((role) => role.toLowerCase() === String(text).toLowerCase()) ??
    (text as AccountRole),
} as const;

const GROUP_LIST = {
  type: 'string',
  describe: `The doors that it may use, of ${GROUPS.join(',')}`,
  coerce: (text: string): string[] => String(text).toLowerCase().split(',').filter(Boolean),
} as const;

const POLICY_FLAGS = {
  'lock-after': {
    property: 'MaxLoginAttemptBeforeLockout',
    type: 'string',
    describe: 'Failed logins that lock an account; 0: never',
  },
  'lock-seconds': {
    property: 'AccountUnlockTimeout',
    type: 'string',
    describe: 'How long a lock lasts; 0: until it is unlocked',
  },
  'min-length': {
    property: 'MinPasswordLength',
    type: 'string',
    describe: 'The fewest characters of a new password',
  },
  remember: {
    property: 'RememberOldPasswordTimes',
    type: 'string',
    describe: 'How many recent passwords may not be used again',
  },
} as const;

function withAccounts(
  args: GlobalArgs,
  work: (accounts: Client<typeof Accounts>) => Promise<unknown>,
): Promise<void> {
  return withBmc(args, ({ bus }) => work(bus.client(Accounts, USERS_SERVICE, ACCOUNTS_PATH)));
}

function stateOf({ enabled, locked, hasPassword, hasIpmiPassword }: AccountInfo): string {
  const passwordNote = hasPassword ? 'password unusable over IPMI' : 'no password';
  const notes = [
    enabled ? 'enabled' : 'disabled',
    locked && 'locked',
    !hasIpmiPassword && passwordNote,
  ];
  return notes.filter(Boolean).join(', ');
}

const accountTable = (accounts: readonly AccountInfo[]): string[] =>
  table([
    ['ID', 'NAME', 'ROLE', 'GROUPS', 'STATE'],
    ...accounts.map((one) => [one.id, one.name, one.role, one.groups.join(','), stateOf(one)]),
  ]);

const auditTable = (entries: readonly AuditEntry[]): string[] =>
  table([
    ['TIME', 'USER', 'SOURCE', 'RESULT', 'ACTION'],
    ...entries.map(({ time, user, source, succeeded, action, count }) => [
      new Date(time).toISOString().replace(/\.\d+/, ''),
      user || '-',
      source || '-',
      succeeded ? 'ok' : 'failed',
      count > 1 ? `${action} (${count} times)` : action,
    ]),
  ]);

/** Makes or changes an account, and shows the result. */
function apply(
  args: GlobalArgs & { name: string; generate?: boolean | undefined },
  method: 'Create' | 'Change',
  changes: AccountChanges,
  withPassword = false,
): Promise<void> {
  return withAccounts(args, async (accounts) => {
    const generated = args.generate ? generatePassword() : undefined;
    const password = withPassword ? (generated ?? (await readPassword())) : undefined;
    await accounts.call(method, {
      name: args.name,
      changes: accountChanges({ ...changes, password }),
    });

    const shown = (await accounts.call('List')).filter(
      ({ name }) => name === (changes.name ?? args.name),
    );
    const lines = [...accountTable(shown), ...(generated ? [`Password: ${generated}`] : [])];
    print(args, { ...shown[0], password: generated }, lines);
  });
}

function changePolicy(args: GlobalArgs & Record<string, unknown>): Promise<void> {
  const flags = Object.entries(POLICY_FLAGS);
  const given = flags.filter(([flag]) => args[flag] !== undefined);

  for (const [flag, { property: name }] of given) {
    const [min, max] = POLICY_RANGES[name];
    const text = String(args[flag]);
    if (!/^\d+$/.test(text) || Number(text) < min || Number(text) > max) {
      throw new UserError(`--${flag}: "${text}" is not a whole number from ${min} to ${max}`);
    }
  }

  return withBmc(args, async ({ bus }) => {
    const policy = bus.client(AccountPolicy, USERS_SERVICE, USERS_PATH);
    for (const [flag, { property: name }] of given) await policy.set(name, Number(args[flag]));

    const values = await policy.getAll();
    const rows = flags.map(([flag, { property: name }]) => [flag, values[name]]);
    print(args, Object.fromEntries(rows), table(rows));
  });
}

export default defineCommands((cli) =>
  cli
    .command(
      'list',
      'Show the accounts',
      (list) => list,
      (args) =>
        withAccounts(args, async (accounts) => {
          const all = await accounts.call('List');
          print(args, all, accountTable(all));
        }),
    )
    .command(
      'add <name>',
      'Make an account; its password is asked for, or read from standard input',
      (add) =>
        add.positional('name', NAME).options({
          role: { ...ROLE, default: 'ReadOnly' },
          groups: GROUP_LIST,
          generate: GENERATE,
        }),
      (args) => apply(args, 'Create', { role: args.role, groups: args.groups }, true),
    )
    .command(
      'passwd <name>',
      "Set an account's password, and unlock it",
      (passwd) => passwd.positional('name', NAME).option('generate', GENERATE),
      (args) => apply(args, 'Change', {}, true),
    )
    .command(
      'set <name>',
      "Change an account's role, groups or name",
      (set) =>
        set.positional('name', NAME).options({
          role: ROLE,
          groups: GROUP_LIST,
          rename: { type: 'string', describe: 'Its new name' },
        }),
      (args) => apply(args, 'Change', { role: args.role, groups: args.groups, name: args.rename }),
    )
    .command(
      'enable <name>',
      'Let an account log in, also if failed logins have locked it',
      (enable) => enable.positional('name', NAME),
      (args) => apply(args, 'Change', { enabled: true, locked: false }),
    )
    .command(
      'disable <name>',
      'Keep an account from logging in, and end its sessions',
      (disable) => disable.positional('name', NAME),
      (args) => apply(args, 'Change', { enabled: false }),
    )
    .command(
      'delete <name>',
      'Remove an account',
      (remove) => remove.positional('name', NAME),
      (args) =>
        withAccounts(args, async (accounts) => {
          await accounts.call('Delete', { name: args.name });
          print(args, { deleted: args.name }, `Deleted ${args.name}`);
        }),
    )
    .command(
      'policy',
      'Show or change the rules for passwords and lockout',
      (policy) => policy.options(POLICY_FLAGS),
      (args) => changePolicy(args),
    )
    .command(
      'audit',
      'Show the logins and changes, oldest first',
      (audit) => audit,
      (args) =>
        withAccounts(args, async (accounts) => {
          const entries = await accounts.call('ReadAudit');
          print(args, entries, auditTable(entries));
        }),
    )
    .command(
      'initial-password',
      'Print the password that was made up for root, until it is first used',
      (initial) => initial,
      (args) =>
        withAccounts(args, async (accounts) => {
          const password = await accounts.call('GetInitialPassword');
          if (password) return print(args, { password }, password);
          throw new UserError('No made-up password is unused; "passwd root" sets a new one');
        }),
    ),
);
