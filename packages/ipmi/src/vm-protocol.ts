// The protocol between a virtual machine and its external BMC, as QEMU's ipmi-bmc-extern speaks it.

import type { IpmiRequest, IpmiResponse } from './command.ts';

/** Under the machine's root: where the BMC listens. */
export const VM_SOCKET = '/run/host-ipmi/socket';

const END_OF_MESSAGE = 0xa0;
const END_OF_CONTROL = 0xa1;
const ESCAPE = 0xaa;
const ESCAPED_BIT = 0x10;

/** QEMU's limit on a message, before escaping. */
export const MAX_FRAME_BYTES = 300;

/** Sequence number, function, command, completion code and checksum. */
export const MAX_RESPONSE_DATA_BYTES: number = MAX_FRAME_BYTES - 5;

export const VmControl = {
  ClearAttention: 0x00,
  Attention: 0x01,
  AttentionWithInterrupt: 0x02,
  EnableInterrupt: 0x05,
  DisableInterrupt: 0x06,
  Capabilities: 0x08,
  Version: 0xff,
} as const;

export const VmCapability = { Interrupt: 0x04, Attention: 0x10 } as const;

/** In a response, `data` starts with the completion code. */
export interface VmMessage extends IpmiRequest {
  readonly kind: 'message';
  readonly seq: number;
}

export type VmFrame = VmMessage | { kind: 'control'; code: number; data: Uint8Array };

const sumOf = (bytes: readonly number[]): number => bytes.reduce((a, b) => a + b, 0) & 0xff;

function frame(bytes: readonly number[], end: number): Uint8Array {
  const isSpecial = (byte: number): boolean =>
    byte === END_OF_MESSAGE || byte === END_OF_CONTROL || byte === ESCAPE;
  const escaped = bytes.flatMap((byte) => (isSpecial(byte) ? [ESCAPE, byte | ESCAPED_BIT] : byte));
  return Uint8Array.from([...escaped, end]);
}

export function encodeControl(code: number, ...data: number[]): Uint8Array {
  return frame([code, ...data], END_OF_CONTROL);
}

export function encodeRequest(seq: number, { netFn, lun, command, data }: IpmiRequest): Uint8Array {
  const bytes = [seq, (netFn << 2) | lun, command, ...data];
  return frame([...bytes, -sumOf(bytes) & 0xff], END_OF_MESSAGE);
}

export function encodeResponse(request: VmMessage, { completion, data }: IpmiResponse): Uint8Array {
  const response = { netFn: request.netFn | 1, data: Uint8Array.of(completion, ...data) };
  return encodeRequest(request.seq, { ...request, ...response });
}

function messageOf(bytes: readonly number[]): VmFrame | undefined {
  if (bytes.length < 4 || sumOf(bytes) !== 0) return undefined;

  const [seq = 0, target = 0, command = 0] = bytes;
  const data = Uint8Array.from(bytes.slice(3, -1));
  return { kind: 'message', seq, netFn: target >> 2, lun: target & 3, command, data };
}

function controlOf([code, ...data]: readonly number[]): VmFrame | undefined {
  return code === undefined ? undefined : { kind: 'control', code, data: Uint8Array.from(data) };
}

/** Cuts a stream into frames. One that is damaged or too long is dropped, as QEMU drops it. */
export class VmDecoder {
  #bytes: number[] = [];
  #isEscaped = false;

  push(chunk: Uint8Array): VmFrame[] {
    const frames: VmFrame[] = [];

    for (const byte of chunk) {
      if (byte === END_OF_MESSAGE || byte === END_OF_CONTROL) {
        const isWhole = !this.#isEscaped && this.#bytes.length <= MAX_FRAME_BYTES;
        const decoded = isWhole && (byte === END_OF_MESSAGE ? messageOf : controlOf)(this.#bytes);
        if (decoded) frames.push(decoded);
        this.#bytes = [];
      } else if (byte !== ESCAPE && this.#bytes.length <= MAX_FRAME_BYTES) {
        this.#bytes.push(this.#isEscaped ? byte & ~ESCAPED_BIT : byte);
      }
      this.#isEscaped = byte === ESCAPE;
    }
    return frames;
  }
}
