import { InvalidArgument, NotAllowed, TooManyResources } from '@pilotlight/interfaces/errors';
import {
  ACCOUNTS_PATH,
  type AccountInfo,
  Accounts,
  accountChanges,
  PasswordRefused,
  ROLES,
  UserNameDoesNotExist,
  UserNameExists,
} from '@pilotlight/interfaces/users';
import { messageOf } from '@pilotlight/service';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { anyOf, badParameter, badValue, text } from '../protocol/body.ts';
import { message, missing, RedfishError, reason } from '../protocol/messages.ts';
import { created } from '../protocol/replies.ts';
import {
  action,
  collection,
  type Json,
  keysOf,
  link,
  operation,
  type Resource,
  type Target,
} from '../protocol/resource.ts';
import { odataType } from '../protocol/schemas.ts';
import { ACCOUNTS, ROLE_COLLECTION } from '../uris.ts';

const CHANGE_PASSWORD = 'ManagerAccount.ChangePassword';

/** The account store has the real limits, and says which was broken. */
const line = text(1024);

export const ACCOUNT_TYPES = { Redfish: 'redfish', IPMI: 'ipmi', HostConsole: 'hostconsole' };

const Changes = anyOf({
  UserName: line,
  Password: line,
  RoleId: z.enum(ROLES),
  Enabled: z.boolean(),
  Locked: z.literal(false),
  AccountTypes: z.array(z.enum(keysOf(ACCOUNT_TYPES))),
  PasswordChangeRequired: z.literal(false),
});

const NewAccount = z.extend(Changes, { UserName: line, Password: line, RoleId: z.enum(ROLES) });

const changesIn = (asked: z.infer<typeof Changes>) =>
  accountChanges({
    name: asked.UserName,
    password: asked.Password,
    role: asked.RoleId,
    enabled: asked.Enabled,
    locked: asked.Locked,
    groups: asked.AccountTypes?.map((type) => ACCOUNT_TYPES[type]),
  });

const describe = ({ name, role, enabled, locked, groups }: AccountInfo): Json => ({
  '@odata.id': `${ACCOUNTS}/${name}`,
  '@odata.type': odataType('ManagerAccount'),
  Id: name,
  Name: 'User Account',
  UserName: name,
  Password: null,
  RoleId: role,
  Enabled: enabled,
  Locked: locked,
  PasswordChangeRequired: false,
  AccountTypes: keysOf(ACCOUNT_TYPES).filter((type) => groups.includes(ACCOUNT_TYPES[type])),
  Links: role === 'NoAccess' ? {} : { Role: link(`${ROLE_COLLECTION}/${role}`) },
  Actions: action(`${ACCOUNTS}/${name}`, CHANGE_PASSWORD),
});

/** The account store's refusals, in Redfish's words. */
const explain =
  (name: string) =>
  (error: unknown): never => {
    const why = messageOf(error);
    if (PasswordRefused.is(error)) throw badValue('Password', why);
    if (InvalidArgument.is(error)) throw badValue('UserName', why);
    if (UserNameDoesNotExist.is(error)) throw missing(`${ACCOUNTS}/${name}`);
    if (NotAllowed.is(error)) throw new RedfishError(409, message('ResourceInUse'), reason(why));
    if (TooManyResources.is(error)) {
      throw new RedfishError(409, message('CreateLimitReachedForResource'), reason(why));
    }
    if (!UserNameExists.is(error)) throw error;
    throw new RedfishError(
      409,
      message('ResourceAlreadyExists', 'ManagerAccount', 'UserName', name),
    );
  };

export function accounts({ mapper }: Redfish): Resource[] {
  const store = mapper.client(Accounts, ACCOUNTS_PATH);

  const permits = ({ id, call }: Target): boolean =>
    id === call.login?.name || call.may('Administrator');

  async function read(name: string): Promise<Json | undefined> {
    const account = (await store.call('List')).find((candidate) => candidate.name === name);
    return account && describe(account);
  }

  const create = operation({
    role: 'Administrator',
    body: NewAccount,
    async run({ UserName: name, ...asked }, { call }) {
      await store.call('Create', { name, changes: changesIn(asked) }).catch(explain(name));
      call.auditDetail = `${name} ${asked.RoleId}`;

      const account = await read(name);
      return account && created(account);
    },
  });

  const patch = operation({
    role: 'ReadOnly',
    body: Changes,
    async run(asked, { id, call }) {
      // Of their own account, users may change only the password.
      if (Object.keys(asked).some((name) => name !== 'Password')) call.require('Administrator');
      await store
        .call('Change', { name: id, changes: changesIn(asked) })
        .catch(explain(asked.UserName ?? id));
    },
  });

  const changePassword = operation({
    role: 'ReadOnly',
    body: z.strictObject({ NewPassword: line, SessionAccountPassword: line }),
    async run({ NewPassword, SessionAccountPassword: password }, { id, call }) {
      if (!(await store.call('TestPassword', { name: call.user.name, password }))) {
        throw badParameter(CHANGE_PASSWORD, 'SessionAccountPassword', 'That is not your password');
      }
      await store.call('SetPassword', { name: id, password: NewPassword }).catch(explain(id));
    },
  });

  async function names(target: Target): Promise<string[]> {
    const all = await store.call('List');
    return all.map(({ name }) => name).filter((id) => permits({ ...target, id }));
  }

  return [
    { ...collection(ACCOUNTS, 'ManagerAccount', 'Accounts', names), create },
    {
      path: `${ACCOUNTS}/{id}`,
      type: 'ManagerAccount',
      role: 'ReadOnly',
      permits,
      read: ({ id }) => read(id),
      patch,
      remove: {
        role: 'Administrator',
        run: ({ id }) => store.call('Delete', { name: id }).catch(explain(id)),
      },
      actions: { [CHANGE_PASSWORD]: changePassword },
    },
  ];
}
