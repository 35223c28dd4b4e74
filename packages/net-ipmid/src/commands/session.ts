// IPMI 2.0, sections 22.18 to 22.20.

import { isIPv4 } from 'node:net';
import {
  bits,
  bytes,
  Channel,
  type Command,
  Completion,
  command,
  type Decoded,
  decode,
  empty,
  IpmiError,
  NetFn,
  optional,
  Privilege,
  reserved,
  rest,
  struct,
  u8,
  u16le,
  u32le,
} from '@pilotlight/ipmi';
import { lowest, type Session, type SessionCaller } from '../session.ts';
import { MAX_SESSIONS, type Sessions } from '../sessions.ts';

const LEVEL_NOT_AVAILABLE = 0x80;
const LEVEL_ABOVE_LIMIT = 0x81;
const INVALID_SESSION_ID = 0x87;
const INVALID_SESSION_HANDLE = 0x88;

const Selector = { Current: 0x00, Handle: 0xfe, Id: 0xff } as const;
const RMCP_PLUS = 1;

const SessionDetails = struct({
  userId: u8,
  privilege: u8,
  _channel: reserved(4, Channel.Lan),
  _protocol: reserved(4, RMCP_PLUS),
  address: bytes(4),
  mac: bytes(6),
  port: u16le,
});

/** The response has room for an IPv4 address only, and a UDP socket never learns the MAC. */
function detailsOf({ grant, privilege, peer }: Session): Decoded<typeof SessionDetails> {
  const address = peer.address.replace(/^::ffff:/, '');
  return {
    userId: grant.account.id,
    privilege,
    address: isIPv4(address) ? Uint8Array.from(address.split('.'), Number) : new Uint8Array(4),
    mac: new Uint8Array(6),
    port: peer.port,
  };
}

export function sessionCommands(
  sessions: Sessions,
  channelLimit: () => number,
): Command<SessionCaller>[] {
  const withHandle = (handle: number): Session | undefined =>
    sessions.active().find((session) => session.handle === handle);

  function select(selector: number, key: Uint8Array, current: Session): Session | undefined {
    if (selector === Selector.Handle) return withHandle(decode(u8, key));
    if (selector === Selector.Id) return sessions.get(decode(u32le, key));

    decode(empty, key);
    return selector === Selector.Current ? current : sessions.active()[selector - 1];
  }

  return [
    command({
      name: 'Set Session Privilege Level',
      netFn: NetFn.App,
      code: 0x3b,
      privilege: Privilege.Callback,
      request: struct({ level: bits(4), _: reserved(4) }),
      response: u8,
      handle({ level }, { session, privilege }: SessionCaller) {
        if (level === Privilege.None) return privilege;
        if (level > Privilege.Oem) throw new IpmiError(Completion.InvalidField, { level });
        if (level === Privilege.Oem) throw new IpmiError(LEVEL_NOT_AVAILABLE, { level });
        if (level > lowest(session.grant.privilegeLimit, channelLimit())) {
          throw new IpmiError(LEVEL_ABOVE_LIMIT, { level });
        }

        session.privilege = level as Privilege;
        return level;
      },
    }),

    command({
      name: 'Close Session',
      netFn: NetFn.App,
      code: 0x3c,
      // Even a revoked session may close itself.
      privilege: Privilege.None,
      request: struct({ id: u32le, handle: optional(u8) }),
      handle({ id, handle = 0 }, { session, privilege }: SessionCaller) {
        const target = id === 0 ? withHandle(handle) : sessions.get(id);
        if (!target) throw new IpmiError(id === 0 ? INVALID_SESSION_HANDLE : INVALID_SESSION_ID);
        if (target !== session && privilege < Privilege.Admin) {
          throw new IpmiError(Completion.InsufficientPrivilege);
        }
        sessions.close(target);
      },
    }),

    command({
      name: 'Get Session Info',
      netFn: NetFn.App,
      code: 0x3d,
      privilege: Privilege.User,
      request: struct({ selector: u8, key: rest() }),
      response: struct({
        handle: u8,
        _slots: reserved(8, MAX_SESSIONS),
        active: u8,
        details: optional(SessionDetails),
      }),
      handle({ selector, key }, { session }: SessionCaller) {
        const found = select(selector, key, session);
        const active = sessions.active().length;
        if (!found || found.hasEnded) return { handle: 0, active };
        return { handle: found.handle, active, details: detailsOf(found) };
      },
    }),
  ];
}
