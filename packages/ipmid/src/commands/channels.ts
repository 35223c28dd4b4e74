// IPMI 2.0, section 22.24: what each channel is.

import { type Mapper, unlessAbsent } from '@pilotlight/bus';
import { LAN_SESSIONS_PATH, LanSessions } from '@pilotlight/interfaces/ipmi';
import {
  bits,
  type Caller,
  Channel,
  type Command,
  Completion,
  command,
  IpmiError,
  NetFn,
  Privilege,
  reserved,
  struct,
  u8,
  u16le,
} from '@pilotlight/ipmi';

const IPMI_FORUM_IANA = 7154;
const NO_INTERRUPTS = 0xffff;

const Medium = { Lan: 0x04, SystemInterface: 0x0c, Oem: 0x60 } as const;
const Protocol = { Ipmb: 0x01, Kcs: 0x05, Oem: 0x1c } as const;
const SessionSupport = { None: 0, Multiple: 2 } as const;

const CHANNELS = [
  {
    channel: Channel.Lan,
    medium: Medium.Lan,
    protocol: Protocol.Ipmb,
    sessionSupport: SessionSupport.Multiple,
    auxiliary: 0,
  },
  {
    channel: Channel.Local,
    medium: Medium.Oem,
    protocol: Protocol.Oem,
    sessionSupport: SessionSupport.None,
    auxiliary: 0,
  },
  {
    channel: Channel.System,
    medium: Medium.SystemInterface,
    protocol: Protocol.Kcs,
    sessionSupport: SessionSupport.None,
    auxiliary: NO_INTERRUPTS,
  },
];

function describe(number: number, caller: Caller): (typeof CHANNELS)[number] {
  const wanted = number === Channel.Current ? caller.channel : number;
  const found = CHANNELS.find(({ channel }) => channel === wanted);
  if (!found) throw new IpmiError(Completion.InvalidField, { channel: number });
  return found;
}

/** Whether a channel number in a request means the LAN channel, the only one with sessions. */
export const isLanChannel = (number: number, caller: Caller): boolean =>
  describe(number, caller).channel === Channel.Lan;

const countSessions = async (mapper: Mapper): Promise<number> =>
  (await unlessAbsent(mapper.client(LanSessions, LAN_SESSIONS_PATH).get('Active'))) ?? 0;

export const channelCommands = (mapper: Mapper): Command[] => [
  command({
    name: 'Get Channel Info',
    netFn: NetFn.App,
    code: 0x42,
    privilege: Privilege.User,
    request: struct({ channel: bits(4), _: reserved(4) }),
    response: struct({
      channel: u8,
      medium: u8,
      protocol: u8,
      sessions: bits(6),
      sessionSupport: bits(2),
      _vendor: reserved(24, IPMI_FORUM_IANA),
      auxiliary: u16le,
    }),
    async handle({ channel }, caller) {
      const found = describe(channel, caller);
      const sessions = found.channel === Channel.Lan ? await countSessions(mapper) : 0;
      return { ...found, sessions: Math.min(sessions, 0x3f) };
    },
  }),
];
