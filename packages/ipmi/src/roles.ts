// An account's role as an IPMI privilege level.

import { nameIn, Privilege } from './protocol.ts';

/** Section 22.26: the level of a user who may not use a channel. */
const NO_ACCESS = 0x0f;

const LEVELS = {
  ReadOnly: Privilege.User,
  Operator: Privilege.Operator,
  Administrator: Privilege.Admin,
  NoAccess: NO_ACCESS,
} as const;

type RoleName = keyof typeof LEVELS;

/** As Get User Access tells it. */
export const levelOfRole = (role: RoleName): number => LEVELS[role];

/** Undefined for the callback and OEM levels, which no role has. */
export const roleOfLevel = (level: number): RoleName | undefined => nameIn(LEVELS, level);

/** The most that a session can have. */
export const privilegeOfRole = (role: RoleName): Privilege =>
  role === 'NoAccess' ? Privilege.None : LEVELS[role];
