// IPMI 2.0, sections 22.26 to 22.30, 24.6 and 24.7. The specification lets an operator read these;
// here the accounts are for administrators, as at the other doors.

import { isUtf8 } from 'node:buffer';
import type { Mapper } from '@pilotlight/bus';
import {
  MAX_ACCOUNTS,
  MAX_IPMI_PASSWORD_BYTES,
  MAX_NAME_LENGTH,
} from '@pilotlight/interfaces/users';
import {
  bit,
  bits,
  bytes,
  Channel,
  type Command,
  Completion,
  command,
  constant,
  convert,
  decode,
  type Field,
  IpmiError,
  NetFn,
  oneOf,
  optional,
  Privilege,
  reserved,
  rest,
  struct,
} from '@pilotlight/ipmi';
import { levelOfRole, roleOfLevel } from '@pilotlight/ipmi/roles';
import { groupsWith, UserSlots } from '../user-slots.ts';

const WRONG_PASSWORD = 0x80;
const SHORT_PASSWORD_BYTES = 16;

const Standing = { Enabled: 1, Disabled: 2 } as const;

const checked = (width: number, isValid: (value: number) => boolean, refusal: number) =>
  convert(
    bits(width),
    (value) => {
      if (!isValid(value)) throw new IpmiError(refusal, { value });
      return value;
    },
    (value) => value,
  );

const userId = checked(6, (id) => id >= 1 && id <= MAX_ACCOUNTS, Completion.OutOfRange);

/** Only the LAN channel has users, so the host's "this channel" can mean no other. */
const channel = checked(
  4,
  (number) => number === Channel.Lan || number === Channel.Current,
  Completion.InvalidField,
);

/** Text that ends at its first zero byte. */
const text = (length: number): Field<string> =>
  convert(
    bytes(length),
    (padded) => {
      const used = padded.includes(0) ? padded.subarray(0, padded.indexOf(0)) : padded;
      if (!isUtf8(used)) throw new IpmiError(Completion.InvalidField);
      return Buffer.from(used).toString();
    },
    (value) => Buffer.concat([Buffer.from(value)], length),
  );

const ADMIN_ONLY = { netFn: NetFn.App, privilege: Privilege.Admin };
const USER_ON_CHANNEL = { channel, _: reserved(4), id: userId };

/** Four bytes of payload bits, of which only that of SOL can be set. */
const PAYLOADS = { _ipmi: reserved(1), sol: bit, _others: constant(30, 0) };

const accessCommands = (slots: UserSlots): Command[] => [
  command({
    ...ADMIN_ONLY,
    name: 'Set User Access',
    code: 0x43,
    request: struct({
      channel,
      messaging: bit,
      linkAuthentication: bit,
      callbackOnly: bit,
      changesBits: bit,
      id: userId,
      _: reserved(2),
      level: bits(4),
      __: reserved(4),
      _noSessionLimit: optional(constant(8, 0)),
    }),
    handle({ id, level, changesBits, messaging, linkAuthentication, callbackOnly }) {
      const role = roleOfLevel(level);
      if (!role) throw new IpmiError(Completion.InvalidField, { level });

      const grantsNothing =
        role === 'NoAccess' && !(changesBits && (messaging || linkAuthentication));
      return slots.change(id, grantsNothing, (account) => {
        const groups = groupsWith(account, 'ipmi', messaging);
        return changesBits ? { role, groups, linkAuthentication, callbackOnly } : { role };
      });
    },
  }),

  command({
    ...ADMIN_ONLY,
    name: 'Get User Access',
    code: 0x44,
    request: struct({ ...USER_ON_CHANNEL, __: reserved(2) }),
    response: struct({
      _slots: reserved(8, MAX_ACCOUNTS),
      enabledCount: bits(6),
      standing: bits(2),
      _fixedNames: reserved(8),
      level: bits(4),
      messaging: bit,
      linkAuthentication: bit,
      callbackOnly: bit,
      _: reserved(1),
    }),
    async handle({ id }) {
      const accounts = await slots.list();
      const account = accounts.find((candidate) => candidate.id === id);
      return {
        enabledCount: accounts.filter(({ enabled }) => enabled).length,
        standing: account?.enabled ? Standing.Enabled : Standing.Disabled,
        level: levelOfRole(account?.role ?? 'NoAccess'),
        messaging: account?.groups.includes('ipmi') ?? false,
        linkAuthentication: account?.linkAuthentication ?? false,
        callbackOnly: account?.callbackOnly ?? false,
      };
    },
  }),

  command({
    ...ADMIN_ONLY,
    name: 'Set User Payload Access',
    code: 0x4c,
    request: struct({ ...USER_ON_CHANNEL, action: oneOf(2, { Allow: 0, Forbid: 1 }), ...PAYLOADS }),
    async handle({ id, action, sol }) {
      if (!sol) return;
      await slots.change(id, action === 'Forbid', (account) => ({
        groups: groupsWith(account, 'hostconsole', action === 'Allow'),
      }));
    },
  }),

  command({
    ...ADMIN_ONLY,
    name: 'Get User Payload Access',
    code: 0x4d,
    request: struct({ ...USER_ON_CHANNEL, __: reserved(2) }),
    response: struct(PAYLOADS),
    handle: async ({ id }) => ({
      sol: (await slots.find(id))?.groups.includes('hostconsole') ?? false,
    }),
  }),
];

const identityCommands = (slots: UserSlots): Command[] => [
  command({
    ...ADMIN_ONLY,
    name: 'Set User Name',
    code: 0x45,
    request: struct({ id: userId, _: reserved(2), name: text(MAX_NAME_LENGTH) }),
    handle: ({ id, name }) => slots.setName(id, name),
  }),

  command({
    ...ADMIN_ONLY,
    name: 'Get User Name',
    code: 0x46,
    request: struct({ id: userId, _: reserved(2) }),
    response: text(MAX_NAME_LENGTH),
    handle: async ({ id }) => (await slots.find(id))?.name ?? '',
  }),

  command({
    ...ADMIN_ONLY,
    name: 'Set User Password',
    code: 0x47,
    request: struct({
      id: userId,
      _: reserved(1),
      isLong: bit,
      action: oneOf(2, { Disable: 0, Enable: 1, Set: 2, Test: 3 }),
      __: reserved(6),
      padded: rest(0, MAX_IPMI_PASSWORD_BYTES),
    }),
    async handle({ id, isLong, action, padded }) {
      if (action === 'Disable') return slots.change(id, true, () => ({ enabled: false }));
      if (action === 'Enable') {
        return slots.change(id, false, () => ({ enabled: true, locked: false }));
      }

      const password = decode(
        text(isLong ? MAX_IPMI_PASSWORD_BYTES : SHORT_PASSWORD_BYTES),
        padded,
      );
      if (action === 'Set') return slots.change(id, password === '', () => ({ password }));
      if (!(await slots.hasPassword(id, password))) throw new IpmiError(WRONG_PASSWORD);
    },
  }),
];

export function userCommands(mapper: Mapper): Command[] {
  const slots = new UserSlots(mapper);
  return [...accessCommands(slots), ...identityCommands(slots)];
}
