// The client's end of RMCP+, written from the specification and sharing no code with the service.

import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';

export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

export function u32(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value >>> 0);
  return bytes;
}

const checksum = (bytes: number[]) => -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;

export function requestMessage(netFn: number, command: number, data = [], sequence = 0) {
  const head = [0x20, netFn << 2];
  const body = [0x81, (sequence << 2) & 0xff, command, ...data];
  return Buffer.from([...head, checksum(head), ...body, checksum(body)]);
}

export function packet(type: number, payload: Buffer, sessionId = u32(0), sequence = 0) {
  const length = u32(payload.length).subarray(0, 2);
  return Buffer.concat([
    hex('0600ff0706'),
    Buffer.of(type),
    sessionId,
    u32(sequence),
    length,
    payload,
  ]);
}

/** The algorithms of suites 0 to 3 and 17. */
const ALGORITHMS = { 0: [0, 0, 0], 1: [1, 0, 0], 2: [1, 1, 0], 3: [1, 1, 1], 17: [3, 4, 1] };

export function openSession(suite: number, level = 0) {
  const algorithms = ALGORITHMS[suite].flatMap((number, kind) => [kind, 0, 0, 8, number, 0, 0, 0]);
  return packet(0x10, Buffer.from([0x5a, level, 0, 0, ...CONSOLE_ID, ...algorithms]));
}

const CONSOLE_ID = hex('a4a3a2a0');

export class Login {
  readonly #random = randomBytes(16);
  readonly #user: Buffer;
  id: Buffer;
  #integrityKey: Buffer;
  #encryptionKey: Buffer;
  #sequence = 0;

  constructor(
    name: string,
    private readonly password: string,
    readonly suite = 17,
    level = 4,
  ) {
    this.#user = Buffer.from([0x10 | level, name.length, ...Buffer.from(name, 'latin1')]);
  }

  rakp1(opened: Buffer) {
    this.id = opened.subarray(24, 28);
    const [role, ...name] = this.#user;
    return packet(
      0x12,
      Buffer.from([1, 0, 0, 0, ...this.id, ...this.#random, role, 0, 0, ...name]),
    );
  }

  rakp3(rakp2: Buffer) {
    const bmcRandom = rakp2.subarray(24, 40);
    const sessionKey = this.#hmac(this.password, this.#random, bmcRandom, this.#user);
    this.#integrityKey = this.#hmac(sessionKey, Buffer.alloc(20, 1));
    this.#encryptionKey = this.#hmac(sessionKey, Buffer.alloc(20, 2)).subarray(0, 16);

    const proof = this.#hmac(this.password, bmcRandom, CONSOLE_ID, this.#user);
    return packet(0x14, Buffer.from([2, 0, 0, 0, ...this.id, ...proof]));
  }

  seal(type: number, plain: Buffer, sequence = ++this.#sequence) {
    const pad = Array.from({ length: 15 - (plain.length % 16) }, (_, index) => index + 1);
    const vector = randomBytes(16);
    const cipher = createCipheriv('aes-128-cbc', this.#encryptionKey, vector).setAutoPadding(false);
    const encrypted = cipher.update(Buffer.from([...plain, ...pad, pad.length]));
    return this.sign(0xc0 | type, Buffer.concat([vector, encrypted]), sequence);
  }

  sign(type: number, payload: Buffer, sequence = ++this.#sequence) {
    const pad = Array(-(payload.length + 2) & 3).fill(0xff);
    const signed = Buffer.from([
      ...packet(type, payload, this.id, sequence),
      ...pad,
      pad.length,
      7,
    ]);
    const code = this.#hmac(this.#integrityKey, signed.subarray(4));
    return Buffer.concat([signed, code.subarray(0, this.suite === 17 ? 16 : 12)]);
  }

  open(datagram: Buffer) {
    const encrypted = datagram.subarray(32, 16 + datagram.readUInt16LE(14));
    const padded = createDecipheriv('aes-128-cbc', this.#encryptionKey, datagram.subarray(16, 32))
      .setAutoPadding(false)
      .update(encrypted);
    return padded.subarray(0, -1 - padded.at(-1));
  }

  #hmac(key: string | Buffer, ...parts: Buffer[]) {
    const digest = this.suite === 17 ? 'sha256' : 'sha1';
    return createHmac(digest, key).update(Buffer.concat(parts)).digest();
  }
}

/** The status byte of a reply to Open Session or to a RAKP message. */
export const statusOf = (datagram: Buffer) => datagram[17];
