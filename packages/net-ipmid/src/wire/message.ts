// IPMI 2.0, section 13.8: a request or response inside a packet.

import type { IpmiRequest, IpmiResponse } from '@pilotlight/ipmi';

const EMPTY_REQUEST_BYTES = 7;
const LUN_MASK = 0x03;

export interface LanRequest extends IpmiRequest {
  readonly data: Buffer;
  readonly responder: number;
  readonly requester: number;
  /** The requester's sequence number and LUN, which the response repeats. */
  readonly sequenceAndLun: number;
}

function sum(bytes: Buffer, start: number, end: number): number {
  let total = 0;
  for (let index = start; index < end; index++) total += bytes[index] as number;
  return total & 0xff;
}

/** Undefined for a response, and if a checksum is wrong. */
export function parseRequest(message: Buffer): LanRequest | undefined {
  if (message.length < EMPTY_REQUEST_BYTES) return undefined;
  if (sum(message, 0, 3) !== 0 || sum(message, 3, message.length) !== 0) return undefined;

  const netFn = message.readUInt8(1) >> 2;
  if (netFn & 1) return undefined;
  return {
    responder: message.readUInt8(0),
    netFn,
    lun: message.readUInt8(1) & LUN_MASK,
    requester: message.readUInt8(3),
    sequenceAndLun: message.readUInt8(4),
    command: message.readUInt8(5),
    data: message.subarray(6, -1),
  };
}

export function responseTo(request: LanRequest, { completion, data }: IpmiResponse): Buffer {
  const message = Buffer.allocUnsafe(EMPTY_REQUEST_BYTES + 1 + data.length);
  const last = message.length - 1;

  message[0] = request.requester;
  message[1] = ((request.netFn | 1) << 2) | (request.sequenceAndLun & LUN_MASK);
  message[2] = -sum(message, 0, 2);
  message[3] = request.responder;
  message[4] = (request.sequenceAndLun & ~LUN_MASK) | request.lun;
  message[5] = request.command;
  message[6] = completion;
  message.set(data, 7);
  message[last] = -sum(message, 3, last);
  return message;
}

export const failure = (completion: number): IpmiResponse => ({
  completion,
  data: new Uint8Array(),
});
