import { defineError, defineInterface, t, writable } from '@pilotlight/bus';

export const USERS_PATH = '/xyz/openbmc_project/user';

/** Outside the OpenBMC namespaces, so that REST cannot reach it. */
export const ACCOUNTS_PATH = '/org/pilotlight/accounts';

/** From least to most. A role means the same at every front door. */
export const ROLES = ['ReadOnly', 'Operator', 'Administrator'] as const;
export type Role = (typeof ROLES)[number];

export const RoleType = t.enum('org.pilotlight.Accounts.Role', ROLES);

/** The one answer to an unknown, disabled or locked account and to a wrong password. */
export const AuthenticationFailed = defineError('org.pilotlight.Error.AuthenticationFailed');

export const Accounts = defineInterface('org.pilotlight.Accounts', {
  methods: {
    /** `source` is for the audit log: the front door and the client's address. */
    Authenticate: { in: { name: t.string, password: t.string, source: t.string }, out: RoleType },
    SetPassword: { in: { name: t.string, password: t.string } },
    /** A front door tells of a change that a user made through it. */
    Audit: { in: { user: t.string, source: t.string, action: t.string, succeeded: t.boolean } },
  },
  signals: {
    /** What was granted to this account no longer holds: its password, role or standing changed. */
    Revoked: { name: t.string },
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
  },
});

export const UserAttributes = defineInterface('xyz.openbmc_project.User.Attributes', {
  properties: {
    UserGroups: writable(t.array(t.string)),
    UserPrivilege: writable(t.string), // priv-admin, priv-operator or priv-user
    UserEnabled: writable(t.boolean),
    UserLockedForFailedAttempt: writable(t.boolean),
  },
});
