// Boot option 0x61: the network interface and address that petitboot is to use.

import { MAX_BOOT_OPTION_BYTES } from '@pilotlight/interfaces/control';
import {
  bit,
  bytes,
  Completion,
  constant,
  decode,
  IpmiError,
  oneOf,
  reserved,
  rest,
  struct,
} from '@pilotlight/ipmi';

/** `!pb!`, least significant byte first. */
const COOKIE = 0x2162_7021;
const VERSION_1 = 0x0100;
const ADDRESS_BYTES = { IPv4: 4, IPv6: 16 } as const;

/** What is read while there is no override: long enough for petitboot, with the valid bit off. */
export const NO_NETWORK_OVERRIDE = new Uint8Array(50);

const Envelope = struct({ _: reserved(7), valid: bit, body: rest(0, MAX_BOOT_OPTION_BYTES - 1) });

const Body = struct({
  _cookie: constant(32, COOKIE),
  _version: constant(16, VERSION_1),
  _macBytes: constant(8, 6),
  family: oneOf(8, ADDRESS_BYTES),
  mac: bytes(6),
  ignore: bit,
  _ignore: reserved(7),
  isStatic: bit,
  _static: reserved(7),
  addresses: rest(),
});

/** The bytes to keep of a write: none if it clears the override. Throws if it is malformed. */
export function checkedNetworkOverride(data: Uint8Array): Buffer {
  const { valid, body } = decode(Envelope, data);
  if (!valid || !body.some(Boolean)) return Buffer.alloc(0);

  const { family, isStatic, addresses } = decode(Body, body);
  if (isStatic) {
    const size = ADDRESS_BYTES[family];
    const prefix = addresses[size] ?? 0;
    if (addresses.length < size + 1 + size) throw new IpmiError(Completion.InvalidLength);
    if (prefix > size * 8) throw new IpmiError(Completion.InvalidField, { prefix });
  }
  return Buffer.from(data);
}
