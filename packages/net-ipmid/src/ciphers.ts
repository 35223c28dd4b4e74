// IPMI 2.0, sections 13.28 to 13.32: how a session's packets are signed and encrypted.

import {
  type Cipher,
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  type Decipher,
  type KeyObject,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto';
import { HEADER_BYTES, PROTECTED, SIGNED_FROM, v20Packet } from './wire/packet.ts';

export interface CipherSuite {
  readonly id: number;
  readonly authentication: number;
  readonly integrity: number;
  readonly confidentiality: number;
  readonly digest: 'sha1' | 'sha256';
  /** How much of an HMAC is sent as an integrity code. */
  readonly codeBytes: number;
}

/** Best first. Only suites that both sign and encrypt are here, so no setting can allow less. */
export const CIPHER_SUITES: readonly CipherSuite[] = [
  { id: 17, authentication: 3, integrity: 4, confidentiality: 1, digest: 'sha256', codeBytes: 16 },
  { id: 3, authentication: 1, integrity: 1, confidentiality: 1, digest: 'sha1', codeBytes: 12 },
];

const AES = 'aes-128-cbc';
const BLOCK_BYTES = 16;
const KEY_CONSTANT_BYTES = 20;
const INTEGRITY_PAD = 0xff;
const NEXT_HEADER = 0x07;

/** The pad's length and the next header. */
const TRAILER_FIELD_BYTES = 2;

/** Drawing random bytes costs as much as encrypting, so they are drawn for many packets at once. */
const BLOCKS_PER_DRAW = 64;

export function integrityCode(suite: CipherSuite, key: Buffer | KeyObject, data: Buffer): Buffer {
  return createHmac(suite.digest, key).update(data).digest().subarray(0, suite.codeBytes);
}

/**
 * Setting up AES costs more than a packet does, so a session has one running CBC chain each way.
 * In CBC a vector is just the cipher block before the text. Ours is an encrypted random block, and
 * so as unpredictable as one.
 */
export class SessionCipher {
  readonly #integrityKey: KeyObject;
  readonly #outgoing: Cipher;
  readonly #incoming: Decipher;
  #random: Buffer = Buffer.alloc(0);

  constructor(
    readonly suite: CipherSuite,
    sessionKey: Buffer,
  ) {
    const derive = (constant: number): Buffer =>
      createHmac(suite.digest, sessionKey)
        .update(Buffer.alloc(KEY_CONSTANT_BYTES, constant))
        .digest();

    this.#integrityKey = createSecretKey(derive(1));

    const [key, start] = [derive(2).subarray(0, BLOCK_BYTES), Buffer.alloc(BLOCK_BYTES)];
    this.#outgoing = createCipheriv(AES, key, start).setAutoPadding(false);
    this.#incoming = createDecipheriv(AES, key, start).setAutoPadding(false);
  }

  /** A whole datagram. */
  seal(type: number, sessionId: number, sequence: number, plain: Uint8Array): Buffer {
    const payload = this.#encrypt(plain);
    const { codeBytes } = this.suite;
    const padBytes = -(HEADER_BYTES + payload.length + TRAILER_FIELD_BYTES) & 3;

    const header = { type, protection: PROTECTED, sessionId, sequence };
    const packet = v20Packet(header, payload, padBytes + TRAILER_FIELD_BYTES + codeBytes);
    const codeAt = packet.length - codeBytes;
    packet.fill(INTEGRITY_PAD, HEADER_BYTES + payload.length, codeAt);
    packet[codeAt - 2] = padBytes;
    packet[codeAt - 1] = NEXT_HEADER;
    packet.set(this.#code(packet, codeAt), codeAt);
    return packet;
  }

  /** The plain text of a datagram's payload; undefined unless this session's peer made it. */
  open(datagram: Buffer, payload: Buffer): Buffer | undefined {
    const codeAt = datagram.length - this.suite.codeBytes;
    if (codeAt < HEADER_BYTES + payload.length + TRAILER_FIELD_BYTES) return undefined;
    if (!timingSafeEqual(datagram.subarray(codeAt), this.#code(datagram, codeAt))) return undefined;
    if (payload.length < 2 * BLOCK_BYTES || payload.length % BLOCK_BYTES !== 0) return undefined;

    const padded = this.#incoming.update(payload).subarray(BLOCK_BYTES);
    const length = padded.length - 1 - padded.readUInt8(padded.length - 1);
    return length < 0 ? undefined : padded.subarray(0, length);
  }

  #code(datagram: Buffer, end: number): Buffer {
    return integrityCode(this.suite, this.#integrityKey, datagram.subarray(SIGNED_FROM, end));
  }

  /** A random block, the text, a pad that counts 1, 2, 3 and so on, and the pad's length. */
  #encrypt(plain: Uint8Array): Buffer {
    const padAt = BLOCK_BYTES + plain.length;
    const padBytes = BLOCK_BYTES - 1 - (plain.length % BLOCK_BYTES);
    const blocks = Buffer.allocUnsafe(padAt + padBytes + 1);

    if (this.#random.length === 0) this.#random = randomBytes(BLOCKS_PER_DRAW * BLOCK_BYTES);
    this.#random.copy(blocks, 0, 0, BLOCK_BYTES);
    this.#random = this.#random.subarray(BLOCK_BYTES);

    blocks.set(plain, BLOCK_BYTES);
    for (let count = 1; count <= padBytes; count++) blocks[padAt + count - 1] = count;
    blocks[padAt + padBytes] = padBytes;
    return this.#outgoing.update(blocks);
  }
}
