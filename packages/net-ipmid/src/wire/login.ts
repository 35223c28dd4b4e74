// IPMI 2.0, sections 13.17 to 13.24: the messages that open a session.

import { bits, bytes, reserved, rest, struct, u8, u32le } from '@pilotlight/ipmi';

export const RANDOM_BYTES = 16;

export const Status = {
  Ok: 0x00,
  InsufficientResources: 0x01,
  InvalidSessionId: 0x02,
  InvalidRole: 0x09,
  InvalidNameLength: 0x0c,
  UnauthorizedName: 0x0d,
  InvalidIntegrityCheck: 0x0f,
  NoCipherSuiteMatch: 0x11,
  IllegalParameter: 0x12,
} as const;

/** A length of 0 leaves the choice to the BMC. */
const Algorithm = struct({
  kind: u8,
  _: reserved(16),
  length: u8,
  number: bits(6),
  __: reserved(26),
});

export const ALGORITHM_BYTES = 8;

const ALGORITHMS = { authentication: Algorithm, integrity: Algorithm, confidentiality: Algorithm };

export const OpenSessionRequest = struct({
  tag: u8,
  privilege: bits(4),
  _: reserved(20),
  consoleId: u32le,
  ...ALGORITHMS,
});

export const OpenSessionResponse = struct({
  tag: u8,
  _status: reserved(8, Status.Ok),
  privilege: u8,
  _: reserved(8),
  consoleId: u32le,
  bmcId: u32le,
  ...ALGORITHMS,
});

export const Rakp1 = struct({
  tag: u8,
  _: reserved(24),
  bmcId: u32le,
  consoleRandom: bytes(RANDOM_BYTES),
  requestedRole: u8,
  __: reserved(16),
  nameLength: u8,
  name: rest(),
});

/** The privilege level in RAKP message 1's role byte. */
export const ROLE_LEVEL_MASK = 0x0f;

export const Rakp3 = struct({ tag: u8, status: u8, _: reserved(16), bmcId: u32le, proof: rest() });

/** RAKP messages 2 and 4. With no data it is also how every step is refused. */
export const LoginReply = struct({
  tag: u8,
  status: u8,
  _: reserved(16),
  consoleId: u32le,
  data: rest(),
});
