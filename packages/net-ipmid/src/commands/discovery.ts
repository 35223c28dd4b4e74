// IPMI 2.0, sections 22.13 to 22.15: what a client may ask before it logs in.

import {
  bit,
  bits,
  bytes,
  type Command,
  Completion,
  command,
  IpmiError,
  NetFn,
  Privilege,
  reserved,
  rest,
  struct,
  u8,
} from '@pilotlight/ipmi';
import type { CipherSuite } from '../ciphers.ts';
import { PayloadType } from '../wire/packet.ts';
import { lanChannel } from './channel.ts';

const ONLY_NAMED_USERS = 0x04;
const ONLY_IPMI_2_0 = 0x02;

const STANDARD_SUITE = 0xc0;
const AlgorithmTag = { Authentication: 0x00, Integrity: 0x40, Confidentiality: 0x80 } as const;
const LIST_PAGE_BYTES = 16;

const algorithmsOf = (suite: CipherSuite): number[] => [
  AlgorithmTag.Authentication | suite.authentication,
  AlgorithmTag.Integrity | suite.integrity,
  AlgorithmTag.Confidentiality | suite.confidentiality,
];

export const discoveryCommands = (suites: readonly CipherSuite[]): Command[] => [
  command({
    name: 'Get Channel Authentication Capabilities',
    netFn: NetFn.App,
    code: 0x38,
    privilege: Privilege.None,
    request: struct({
      channel: lanChannel,
      _: reserved(3),
      extended: bit,
      level: bits(4),
      __: reserved(4),
    }),
    response: struct({
      channel: u8,
      _noVersion15Types: reserved(7),
      extended: bit,
      _logins: reserved(8, ONLY_NAMED_USERS),
      versions: u8,
      _oem: reserved(32),
    }),
    handle({ channel, extended, level }) {
      if (level < Privilege.Callback || level > Privilege.Oem) {
        throw new IpmiError(Completion.InvalidField, { level });
      }
      return { channel, extended, versions: extended ? ONLY_IPMI_2_0 : 0 };
    },
  }),

  command({
    name: 'Get Channel Cipher Suites',
    netFn: NetFn.App,
    code: 0x54,
    privilege: Privilege.None,
    request: struct({
      channel: lanChannel,
      _: reserved(4),
      payloadType: bits(6),
      __: reserved(2),
      page: bits(6),
      ___: reserved(1),
      bySuite: bit,
    }),
    response: struct({ channel: u8, list: rest() }),
    handle({ channel, payloadType, page, bySuite }) {
      if (payloadType > PayloadType.Sol) {
        throw new IpmiError(Completion.InvalidField, { payloadType });
      }
      const list = bySuite
        ? suites.flatMap((suite) => [STANDARD_SUITE, suite.id, ...algorithmsOf(suite)])
        : [...new Set(suites.flatMap(algorithmsOf))].sort((a, b) => a - b);

      const start = page * LIST_PAGE_BYTES;
      return { channel, list: Uint8Array.from(list.slice(start, start + LIST_PAGE_BYTES)) };
    },
  }),
];

/** Inside a session, ipmid answers this. */
export const systemGuidCommand = (guid: () => Buffer | undefined): Command =>
  command({
    name: 'Get System GUID',
    netFn: NetFn.App,
    code: 0x37,
    privilege: Privilege.None,
    response: bytes(16),
    handle() {
      const known = guid();
      if (!known) throw new IpmiError(Completion.Unspecified);
      return known;
    },
  });
