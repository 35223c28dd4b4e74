// IPMI 2.0, sections 13.1 to 13.6: what a datagram holds. This is every command's path, so it reads
// the bytes directly.

const RMCP_VERSION = 0x06;
const NO_RMCP_ACK = 0xff;
const RMCP_BYTES = 4;
const RmcpClass = { Asf: 0x06, Ipmi: 0x07 } as const;

const Format = { Unauthenticated: 0x00, RmcpPlus: 0x06 } as const;
const V15_HEADER_BYTES = RMCP_BYTES + 10;
export const HEADER_BYTES = RMCP_BYTES + 12;

/** The session's integrity code covers the datagram from here on. */
export const SIGNED_FROM = RMCP_BYTES;

/** Far more than any request needs, and it fits one Ethernet frame. */
export const MAX_DATAGRAM_BYTES = 1024;

export const PayloadType = {
  Ipmi: 0x00,
  Sol: 0x01,
  OpenSession: 0x10,
  Rakp1: 0x12,
  Rakp3: 0x14,
} as const;

/** The bits beside the payload type that say "encrypted" and "authenticated". */
export const PROTECTED = 0xc0;

export interface Header {
  readonly type: number;
  /** 0, PROTECTED, or one of its two bits. */
  readonly protection: number;
  readonly sessionId: number;
  readonly sequence: number;
}

export type Packet =
  | { readonly kind: 'ping'; readonly tag: number }
  | { readonly kind: 'v1.5'; readonly payload: Buffer }
  | ({ readonly kind: 'v2.0'; readonly payload: Buffer } & Header);

const ASF_IANA = 4542;
const AsfType = { Pong: 0x40, Ping: 0x80 } as const;
const ASF_HEADER_BYTES = RMCP_BYTES + 8;
const PONG_DATA_BYTES = 16;
const SUPPORTS_IPMI_AND_ASF_1 = 0x81;

function parsePing(datagram: Buffer): Packet | undefined {
  if (datagram.readUInt32BE(4) !== ASF_IANA || datagram[8] !== AsfType.Ping) return undefined;
  return { kind: 'ping', tag: datagram.readUInt8(9) };
}

/** IPMI 1.5's format is taken only outside a session, where clients use it to find out about 2.0. */
function parseV15(datagram: Buffer): Packet | undefined {
  if (datagram.length < V15_HEADER_BYTES || datagram.readUInt32LE(9) !== 0) return undefined;

  const end = V15_HEADER_BYTES + datagram.readUInt8(13);
  if (end > datagram.length) return undefined;
  return { kind: 'v1.5', payload: datagram.subarray(V15_HEADER_BYTES, end) };
}

function parseV20(datagram: Buffer): Packet | undefined {
  if (datagram.length < HEADER_BYTES) return undefined;

  const end = HEADER_BYTES + datagram.readUInt16LE(14);
  if (end > datagram.length) return undefined;
  return {
    kind: 'v2.0',
    type: datagram.readUInt8(5) & ~PROTECTED,
    protection: datagram.readUInt8(5) & PROTECTED,
    sessionId: datagram.readUInt32LE(6),
    sequence: datagram.readUInt32LE(10),
    payload: datagram.subarray(HEADER_BYTES, end),
  };
}

/** Undefined for whatever is not well formed, which IPMI has a BMC drop in silence. */
export function parsePacket(datagram: Buffer): Packet | undefined {
  const { length } = datagram;
  if (length < ASF_HEADER_BYTES || length > MAX_DATAGRAM_BYTES) return undefined;
  if (datagram[0] !== RMCP_VERSION) return undefined;

  if (datagram[3] === RmcpClass.Asf) return parsePing(datagram);
  if (datagram[3] !== RmcpClass.Ipmi) return undefined;
  if (datagram[4] === Format.RmcpPlus) return parseV20(datagram);
  return datagram[4] === Format.Unauthenticated ? parseV15(datagram) : undefined;
}

function blankPacket(rmcpClass: number, length: number): Buffer {
  const packet = Buffer.allocUnsafe(length).fill(0);
  packet[0] = RMCP_VERSION;
  packet[2] = NO_RMCP_ACK;
  packet[3] = rmcpClass;
  return packet;
}

/** Section 13.2.4. */
export function pong(tag: number): Buffer {
  const packet = blankPacket(RmcpClass.Asf, ASF_HEADER_BYTES + PONG_DATA_BYTES);
  packet.writeUInt32BE(ASF_IANA, 4);
  packet.set([AsfType.Pong, tag, 0, PONG_DATA_BYTES], 8);
  packet.writeUInt32BE(ASF_IANA, 12);
  packet[20] = SUPPORTS_IPMI_AND_ASF_1;
  return packet;
}

export function v15Packet(payload: Buffer): Buffer {
  const packet = blankPacket(RmcpClass.Ipmi, V15_HEADER_BYTES + payload.length);
  packet[13] = payload.length;
  packet.set(payload, V15_HEADER_BYTES);
  return packet;
}

/** Leaves `trailerBytes` of zeros at the end, for a session to fill. */
export function v20Packet(header: Header, payload: Uint8Array, trailerBytes = 0): Buffer {
  const packet = blankPacket(RmcpClass.Ipmi, HEADER_BYTES + payload.length + trailerBytes);
  packet[4] = Format.RmcpPlus;
  packet[5] = header.type | header.protection;
  packet.writeUInt32LE(header.sessionId, 6);
  packet.writeUInt32LE(header.sequence, 10);
  packet.writeUInt16LE(payload.length, 14);
  packet.set(payload, HEADER_BYTES);
  return packet;
}

export const sessionlessPacket = (type: number, payload: Uint8Array): Buffer =>
  v20Packet({ type, protection: 0, sessionId: 0, sequence: 0 }, payload);
