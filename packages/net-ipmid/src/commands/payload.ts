// IPMI 2.0, section 24: the payloads that a session can carry besides IPMI, which is SOL alone.

import {
  bit,
  type Command,
  command,
  constant,
  IpmiError,
  maskOf,
  NetFn,
  Privilege,
  reserved,
  struct,
  u8,
  u16le,
  u32le,
} from '@pilotlight/ipmi';
import type { SessionCaller } from '../session.ts';
import { MAX_PAYLOAD_BYTES } from '../sol/packet.ts';
import type { SolPayload } from '../sol/payload.ts';
import { PayloadType } from '../wire/packet.ts';
import { lanChannel } from './channel.ts';

const NEEDS_ENCRYPTION = 0x84;
const PAYLOAD_NOT_AVAILABLE = 0x80;

const NO_VLAN = 0xffff;
const FORMAT_1_0 = 0x10;

/** Open Session and RAKP 1 to 4: types 0x10 to 0x15. */
const LOGIN_PAYLOADS = 0x3f;
const FIRST_LOGIN_TYPE = PayloadType.OpenSession;
const LAST_LOGIN_TYPE = PayloadType.Rakp3 + 1;

const solType = constant(8, PayloadType.Sol);
const SOL_INSTANCE = { _type: solType, _instance: constant(8, 1) };

export const payloadCommands = (sol: SolPayload, port: number): Command<SessionCaller>[] => [
  command({
    name: 'Activate Payload',
    netFn: NetFn.App,
    code: 0x48,
    privilege: Privilege.Operator,
    request: struct({
      ...SOL_INSTANCE,
      _: reserved(6),
      signed: bit,
      encrypted: bit,
      __: reserved(24),
    }),
    response: struct({
      _: reserved(32),
      _inbound: reserved(16, MAX_PAYLOAD_BYTES),
      _outbound: reserved(16, MAX_PAYLOAD_BYTES),
      port: u16le,
      _vlan: reserved(16, NO_VLAN),
    }),
    async handle({ signed, encrypted }, { session }: SessionCaller) {
      if (!signed || !encrypted) throw new IpmiError(NEEDS_ENCRYPTION);
      await sol.activate(session);
      return { port };
    },
  }),

  command({
    name: 'Deactivate Payload',
    netFn: NetFn.App,
    code: 0x49,
    privilege: Privilege.Operator,
    request: struct({ ...SOL_INSTANCE, _: reserved(32) }),
    handle: (_, { session }: SessionCaller) => sol.deactivate(session),
  }),

  command({
    name: 'Get Payload Activation Status',
    netFn: NetFn.App,
    code: 0x4a,
    privilege: Privilege.User,
    request: solType,
    response: struct({ _instances: reserved(8, 1), isActive: bit, _: reserved(15) }),
    handle: () => ({ isActive: sol.holder !== undefined }),
  }),

  command({
    name: 'Get Payload Instance Info',
    netFn: NetFn.App,
    code: 0x4b,
    privilege: Privilege.User,
    request: struct(SOL_INSTANCE),
    response: struct({
      sessionId: u32le,
      _serialPort: reserved(8, 1),
      _: reserved(24),
      __: reserved(32),
    }),
    handle: () => ({ sessionId: sol.holder?.grant.id ?? 0 }),
  }),

  command({
    name: 'Get Channel Payload Support',
    netFn: NetFn.App,
    code: 0x4e,
    privilege: Privilege.User,
    request: struct({ channel: lanChannel, _: reserved(4) }),
    response: struct({
      standard: maskOf(16, { Ipmi: PayloadType.Ipmi, Sol: PayloadType.Sol }),
      _login: reserved(16, LOGIN_PAYLOADS),
      _oem: reserved(32),
    }),
    handle: () => ({ standard: ['Ipmi', 'Sol'] as const }),
  }),

  command({
    name: 'Get Channel Payload Version',
    netFn: NetFn.App,
    code: 0x4f,
    privilege: Privilege.User,
    request: struct({ channel: lanChannel, _: reserved(4), type: u8 }),
    response: u8,
    handle({ type }) {
      const isLogin = type >= FIRST_LOGIN_TYPE && type <= LAST_LOGIN_TYPE;
      if (type > PayloadType.Sol && !isLogin) throw new IpmiError(PAYLOAD_NOT_AVAILABLE, { type });
      return FORMAT_1_0;
    },
  }),
];
