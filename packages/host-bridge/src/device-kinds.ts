// The messages and ioctls of the kernel's two devices. Each read or write is one whole message.

import type { IpmiRequest, IpmiResponse } from '@pilotlight/ipmi';

export interface DeviceRequest extends IpmiRequest {
  frame(response: IpmiResponse): Buffer;
}

export interface DeviceKind {
  usualDevice: string;
  maxResponseDataBytes: number;
  raiseAttention: number;
  /** Without it, it is the host that drops attention. */
  dropAttention?: number;
  /** Frees a host that waits for the response to something that was no request. */
  abort?: number;
  /** Undefined if the bytes are no request. */
  parse(bytes: Buffer): DeviceRequest | undefined;
}

/** The low bit of the network function, which sits above the LUN's two. */
const RESPONSE = 0x04;

const addressed = (byte: number) => ({ netFn: byte >> 2, lun: byte & 3 });

/** Linux's driver on the host takes no longer message. */
const KCS_MESSAGE_BYTES = 272;

/** IPMI 2.0, sections 9.2 and 9.3; the ioctls of linux/ipmi_bmc.h. */
export const KCS: DeviceKind = {
  usualDevice: '/dev/ipmi-kcs3',
  maxResponseDataBytes: KCS_MESSAGE_BYTES - 3,
  raiseAttention: 0xb100,
  dropAttention: 0xb101,
  abort: 0xb102,

  parse(bytes) {
    const [address = 0, command] = bytes;
    if (command === undefined) return undefined;
    return {
      ...addressed(address),
      command,
      data: bytes.subarray(2),
      frame: ({ completion, data }) => Buffer.of(address | RESPONSE, command, completion, ...data),
    };
  },
};

/** The buffer of the ASPEED chips, as ipmid's Get BT Interface Capabilities tells the host. */
const BT_MESSAGE_BYTES = 64;

/** IPMI 2.0, sections 11.1 and 11.2; the ioctl of linux/bt-bmc.h. */
export const BT: DeviceKind = {
  usualDevice: '/dev/ipmi-bt-host',
  maxResponseDataBytes: BT_MESSAGE_BYTES - 5,
  raiseAttention: 0xb100,

  parse(bytes) {
    const [length, address = 0, seq = 0, command] = bytes;
    if (command === undefined || length !== bytes.length - 1) return undefined;
    return {
      ...addressed(address),
      command,
      data: bytes.subarray(4),
      frame: ({ completion, data }) =>
        Buffer.of(4 + data.length, address | RESPONSE, seq, command, completion, ...data),
    };
  },
};
