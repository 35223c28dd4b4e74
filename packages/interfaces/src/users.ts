import {
  defineError,
  defineInterface,
  type Infer,
  type InferFields,
  type Type,
  t,
  toVariant,
  type Variant,
  writable,
} from '@pilotlight/bus';

export const USERS_SERVICE = 'xyz.openbmc_project.User.Manager';
export const USERS_PATH = '/xyz/openbmc_project/user';

/** Outside the OpenBMC namespaces, so that REST cannot reach it. */
export const ACCOUNTS_PATH = '/org/pilotlight/accounts';

/** Each account is one of IPMI's numbered users, so IPMI's limits are every door's. */
export const MAX_ACCOUNTS = 15;
export const MAX_NAME_LENGTH = 16;

export const MAX_PASSWORD_BYTES = 128;

/** A longer password works everywhere but over IPMI. */
export const MAX_IPMI_PASSWORD_BYTES = 20;

/** From least to most. A role means the same at every front door. */
export const ROLES = ['ReadOnly', 'Operator', 'Administrator'] as const;
export type Role = (typeof ROLES)[number];

const RoleType = t.enum('org.pilotlight.Accounts.Role', ROLES);

/** An account that IPMI has just named has no role yet, and can log in nowhere. */
export const ACCOUNT_ROLES = ['NoAccess', ...ROLES] as const;
export type AccountRole = (typeof ACCOUNT_ROLES)[number];

/** The doors that an account may use: HTTPS, IPMI over the network, and the host's console. */
export const GROUPS = ['redfish', 'ipmi', 'hostconsole'] as const;
export type Group = (typeof GROUPS)[number];

/** The one answer to an unknown, disabled or locked account and to a wrong password. */
export const AuthenticationFailed = defineError('org.pilotlight.Error.AuthenticationFailed');

/** A new password is against the policy. The message says how, and never quotes it. */
export const PasswordRefused = defineError('org.pilotlight.Error.PasswordRefused');

const USER_ERROR = 'xyz.openbmc_project.User.Common.Error';
export const UserNameExists = defineError(`${USER_ERROR}.UserNameExists`);
export const UserNameDoesNotExist = defineError(`${USER_ERROR}.UserNameDoesNotExist`);

const ACCOUNT_FIELDS = {
  id: t.byte, // IPMI's user number, from 1; it can be chosen only at creation
  name: t.string,
  role: t.enum(RoleType.prefix, ACCOUNT_ROLES),
  enabled: t.boolean,
  locked: t.boolean, // after failed logins; it can only be cleared
  groups: t.array(t.string),
  // Two bits of IPMI's Set User Access.
  callbackOnly: t.boolean,
  linkAuthentication: t.boolean,
};

const AccountType = t.struct({
  ...ACCOUNT_FIELDS,
  hasPassword: t.boolean,
  hasIpmiPassword: t.boolean,
});
export type AccountInfo = Infer<typeof AccountType>;

export const CHANGEABLE_FIELDS = { ...ACCOUNT_FIELDS, password: t.string };
export type AccountChanges = Partial<InferFields<typeof CHANGEABLE_FIELDS>>;

/** The `changes` argument of Create and Change. What is undefined stays as it is. */
export function accountChanges(
  changes: { [Name in keyof AccountChanges]?: AccountChanges[Name] | undefined },
): Record<string, Variant> {
  const types: Record<string, Type> = CHANGEABLE_FIELDS;
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => [name, toVariant(types[name] as Type, value)]),
  );
}

const AuditEntryType = t.struct({
  time: t.double, // of the latest occurrence, in milliseconds since the epoch
  user: t.string,
  source: t.string,
  action: t.string,
  succeeded: t.boolean,
  count: t.uint32,
});
export type AuditEntry = Infer<typeof AuditEntryType>;

const changes = t.dict(t.string, t.variant);

export const Accounts = defineInterface('org.pilotlight.Accounts', {
  methods: {
    /** For HTTPS. `source` is for the audit log: the front door and the client's address. */
    Authenticate: { in: { name: t.string, password: t.string, source: t.string }, out: RoleType },
    List: { out: t.array(AccountType) },
    /** Unless `changes` says otherwise, it is enabled, ReadOnly and in every group. */
    Create: { in: { name: t.string, changes } },
    /** All of the changes or none. NotAllowed if no administrator would be left. */
    Change: { in: { name: t.string, changes } },
    Delete: { in: { name: t.string } },
    SetPassword: { in: { name: t.string, password: t.string } },
    /** Compares without logging in. A mismatch counts towards the lockout. */
    TestPassword: { in: { name: t.string, password: t.string }, out: t.boolean },
    /** The password made up at first start, until it is used or changed; then empty. */
    GetInitialPassword: { out: t.string },
    /** A front door tells of a change that a user made through it. */
    Audit: { in: { user: t.string, source: t.string, action: t.string, succeeded: t.boolean } },
    /** Oldest first. */
    ReadAudit: { out: t.array(AuditEntryType) },
  },
  signals: {
    /** What was granted to this account no longer holds: its password, role or standing changed. */
    Revoked: { name: t.string },
  },
});

/** What both ends of an RMCP+ login know (IPMI 2.0, section 13.31). */
const RakpExchangeType = t.struct({
  name: t.string,
  digest: t.enum('org.pilotlight.Accounts.Rakp.Digest', ['sha1', 'sha256']),
  requestedRole: t.byte,
  consoleId: t.uint32,
  bmcId: t.uint32,
  consoleRandom: t.bytes,
  bmcRandom: t.bytes,
  guid: t.bytes,
});
export type RakpExchange = Infer<typeof RakpExchangeType>;

/** The steps of an RMCP+ login that need the password, which so never leaves its service. */
export const Rakp = defineInterface('org.pilotlight.Accounts.Rakp', {
  methods: {
    /** The code for RAKP message 2. Unless Finish follows soon, the login counts as failed. */
    Begin: { in: { exchange: RakpExchangeType, source: t.string }, out: t.bytes },
    /** Checks the code of RAKP message 3. */
    Finish: {
      in: { exchange: RakpExchangeType, proof: t.bytes, source: t.string },
      out: { sessionKey: t.bytes, account: AccountType },
    },
  },
});

export const UserManager = defineInterface('xyz.openbmc_project.User.Manager', {
  properties: { AllPrivileges: t.array(t.string), AllGroups: t.array(t.string) },
  methods: {
    CreateUser: {
      in: {
        UserName: t.string,
        GroupNames: t.array(t.string),
        Privilege: t.string,
        Enabled: t.boolean,
      },
    },
    RenameUser: { in: { UserName: t.string, NewUserName: t.string } },
    GetUserInfo: { in: { UserName: t.string }, out: t.dict(t.string, t.variant) },
  },
  signals: { UserRenamed: { UserName: t.string, NewUserName: t.string } },
});

export const UserAttributes = defineInterface('xyz.openbmc_project.User.Attributes', {
  properties: {
    UserGroups: writable(t.array(t.string)),
    UserPrivilege: writable(t.string), // priv-admin, priv-operator, priv-user, or empty for none
    UserEnabled: writable(t.boolean),
    UserLockedForFailedAttempt: writable(t.boolean),
    UserPasswordExpired: t.boolean,
    RemoteUser: t.boolean,
  },
});

/** The least and the most that each property of AccountPolicy takes. */
export const POLICY_RANGES = {
  MaxLoginAttemptBeforeLockout: [0, 0xffff],
  AccountUnlockTimeout: [0, 0xffff_ffff],
  MinPasswordLength: [1, MAX_IPMI_PASSWORD_BYTES],
  RememberOldPasswordTimes: [0, 5],
} as const;

/** At USERS_PATH. */
export const AccountPolicy = defineInterface('xyz.openbmc_project.User.AccountPolicy', {
  properties: {
    MaxLoginAttemptBeforeLockout: writable(t.uint16), // 0: never lock
    AccountUnlockTimeout: writable(t.uint32), // seconds; 0: until an administrator unlocks
    MinPasswordLength: writable(t.byte),
    RememberOldPasswordTimes: writable(t.byte),
  },
});
