// IPMI 2.0, section 15.9: the payload of Serial over LAN.

const HEADER_BYTES = 4;
const SEQUENCE_MASK = 0x0f;

/** What Activate Payload announces for both directions, with the header. */
export const MAX_PAYLOAD_BYTES = 255;
export const MAX_CHARACTERS = MAX_PAYLOAD_BYTES - HEADER_BYTES;

/** The flags of a client's packet. */
export const Operation = { FlushOutput: 0x01, Break: 0x10, Nack: 0x40 } as const;

/** The flags of the BMC's. */
export const SolStatus = { Deactivating: 0x10, Unavailable: 0x20, Nack: 0x40 } as const;

export interface SolPacket {
  /** From 1 to 15; 0 in a packet that needs no acknowledgement. */
  readonly sequence: number;
  /** The sequence number that this packet answers, or 0. */
  readonly acknowledged: number;
  /** How many of that packet's characters were taken. */
  readonly accepted: number;
  readonly flags: number;
  readonly data: Buffer;
}

export const nextSequence = (sequence: number): number => (sequence % SEQUENCE_MASK) + 1;

export function parseSol(payload: Buffer): SolPacket | undefined {
  if (payload.length < HEADER_BYTES) return undefined;
  return {
    sequence: payload.readUInt8(0) & SEQUENCE_MASK,
    acknowledged: payload.readUInt8(1) & SEQUENCE_MASK,
    accepted: payload.readUInt8(2),
    flags: payload.readUInt8(3),
    data: payload.subarray(HEADER_BYTES),
  };
}

export function solPayload(packet: Partial<SolPacket>): Buffer {
  const { sequence = 0, acknowledged = 0, accepted = 0, flags = 0, data = [] } = packet;
  return Buffer.from([sequence, acknowledged, accepted, flags, ...data]);
}
