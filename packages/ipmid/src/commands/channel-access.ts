// IPMI 2.0, sections 22.22 and 22.23: whether the LAN channel answers, and up to which privilege.

import type { Mapper } from '@pilotlight/bus';
import { LAN_SESSIONS_PATH, LanChannel } from '@pilotlight/interfaces/ipmi';
import {
  bit,
  bits,
  type Caller,
  type Command,
  Completion,
  command,
  IpmiError,
  NetFn,
  oneOf,
  Privilege,
  reserved,
  struct,
  u8,
} from '@pilotlight/ipmi';
import { isLanChannel } from './channels.ts';

const NOT_SUPPORTED_ON_CHANNEL = 0x82;
const MODE_NOT_SUPPORTED = 0x83;

const Mode = { Disabled: 0, AlwaysAvailable: 2 } as const;
const COPIES = { StoredAccess: 1, ActiveAccess: 2 } as const;
const copyToSet = oneOf(2, { Neither: 0, ...COPIES });

function requireLan(channel: number, caller: Caller): void {
  if (!isLanChannel(channel, caller)) throw new IpmiError(NOT_SUPPORTED_ON_CHANNEL, { channel });
}

export function channelAccessCommands(mapper: Mapper): Command[] {
  const lan = mapper.client(LanChannel, LAN_SESSIONS_PATH);

  return [
    command({
      name: 'Set Channel Access',
      netFn: NetFn.App,
      code: 0x40,
      privilege: Privilege.Admin,
      request: struct({
        channel: bits(4),
        _: reserved(4),
        mode: bits(3),
        authenticationOff: bits(2),
        alertsOff: bit,
        modeOf: copyToSet,
        limit: bits(4),
        __: reserved(2),
        limitOf: copyToSet,
      }),
      async handle(
        { channel, mode, authenticationOff, alertsOff, modeOf, limit, limitOf },
        caller,
      ) {
        requireLan(channel, caller);
        if (modeOf !== 'Neither') {
          if (mode !== Mode.Disabled && mode !== Mode.AlwaysAvailable) {
            throw new IpmiError(MODE_NOT_SUPPORTED, { mode });
          }
          // Every message is authenticated, and there are no alerts to turn on.
          if (authenticationOff || !alertsOff) throw new IpmiError(Completion.InvalidField);
        }
        if (limitOf !== 'Neither' && (limit < Privilege.Callback || limit > Privilege.Admin)) {
          throw new IpmiError(Completion.InvalidField, { limit });
        }

        for (const copy of new Set([modeOf, limitOf])) {
          if (copy === 'Neither') continue;
          const access = await lan.get(copy);
          if (copy === modeOf) access.enabled = mode === Mode.AlwaysAvailable;
          if (copy === limitOf) access.privilegeLimit = limit;
          await lan.set(copy, access);
        }
      },
    }),

    command({
      name: 'Get Channel Access',
      netFn: NetFn.App,
      code: 0x41,
      privilege: Privilege.User,
      request: struct({ channel: bits(4), _: reserved(10), copy: oneOf(2, COPIES) }),
      response: struct({
        mode: bits(3),
        _authenticationIsOn: reserved(2),
        _alertsAreOff: reserved(3, 1),
        privilegeLimit: u8,
      }),
      async handle({ channel, copy }, caller) {
        requireLan(channel, caller);
        const { enabled, privilegeLimit } = await lan.get(copy);
        return { mode: enabled ? Mode.AlwaysAvailable : Mode.Disabled, privilegeLimit };
      },
    }),
  ];
}
