// TFTP (RFC 1350) with the block size and transfer size options (RFC 2347 to 2349).

const Opcode = { Read: 1, Data: 3, Ack: 4, Error: 5, OptionAck: 6 } as const;

export const ErrorCode = { Undefined: 0, UnknownTransfer: 5 } as const;

export type Reply =
  | { kind: 'data'; block: number; data: Buffer }
  | { kind: 'options'; options: ReadonlyMap<string, string> }
  | { kind: 'error'; code: number; message: string };

function packet(numbers: readonly number[], strings: readonly string[] = []): Buffer {
  const words = Buffer.from(numbers.flatMap((number) => [number >> 8, number & 0xff]));
  return Buffer.concat([words, ...strings.map((text) => Buffer.from(`${text}\0`))]);
}

export const readRequest = (file: string, blockBytes: number): Buffer =>
  packet([Opcode.Read], [file, 'octet', 'blksize', String(blockBytes), 'tsize', '0']);

export const acknowledgement = (block: number): Buffer => packet([Opcode.Ack, block]);

export const errorPacket = (code: number, message: string): Buffer =>
  packet([Opcode.Error, code], [message]);

/** Undefined for anything that a server does not send to a reader. */
export function parseReply(bytes: Buffer): Reply | undefined {
  if (bytes.length < 4) return undefined;

  switch (bytes.readUInt16BE(0)) {
    case Opcode.Data:
      return { kind: 'data', block: bytes.readUInt16BE(2), data: bytes.subarray(4) };
    case Opcode.Error: {
      const message = bytes.toString('utf8', 4, 260).replace(/\0.*/s, '');
      return { kind: 'error', code: bytes.readUInt16BE(2), message };
    }
    case Opcode.OptionAck: {
      const fields = bytes.toString('latin1', 2).toLowerCase().split('\0');
      const options = new Map<string, string>();
      for (let at = 0; at + 1 < fields.length; at += 2) {
        options.set(fields[at] ?? '', fields[at + 1] ?? '');
      }
      return { kind: 'options', options };
    }
    default:
      return undefined;
  }
}
