// IPMI 2.0, sections 13.28 to 13.32: how a session's packets are signed and encrypted.

import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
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
const VECTORS_PER_DRAW = 16;

export function integrityCode(suite: CipherSuite, key: Buffer | KeyObject, data: Buffer): Buffer {
  return createHmac(suite.digest, key).update(data).digest().subarray(0, suite.codeBytes);
}

export class SessionCipher {
  readonly #integrityKey: KeyObject;
  readonly #encryptionKey: KeyObject;
  #vectors: Buffer = Buffer.alloc(0);

  constructor(
    readonly suite: CipherSuite,
    sessionKey: Buffer,
  ) {
    const derive = (constant: number): Buffer =>
      createHmac(suite.digest, sessionKey)
        .update(Buffer.alloc(KEY_CONSTANT_BYTES, constant))
        .digest();

    this.#integrityKey = createSecretKey(derive(1));
    this.#encryptionKey = createSecretKey(derive(2).subarray(0, BLOCK_BYTES));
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

    const padded = createDecipheriv(AES, this.#encryptionKey, payload.subarray(0, BLOCK_BYTES))
      .setAutoPadding(false)
      .update(payload.subarray(BLOCK_BYTES));
    const length = padded.length - 1 - padded.readUInt8(padded.length - 1);
    return length < 0 ? undefined : padded.subarray(0, length);
  }

  #code(datagram: Buffer, end: number): Buffer {
    return integrityCode(this.suite, this.#integrityKey, datagram.subarray(SIGNED_FROM, end));
  }

  /** The pad counts 1, 2, 3 and so on, and is followed by its length. */
  #encrypt(plain: Uint8Array): Buffer {
    const padBytes = BLOCK_BYTES - 1 - (plain.length % BLOCK_BYTES);
    const padded = Buffer.allocUnsafe(plain.length + padBytes + 1);
    padded.set(plain);
    for (let count = 1; count <= padBytes; count++) padded[plain.length + count - 1] = count;
    padded[padded.length - 1] = padBytes;

    if (this.#vectors.length === 0) this.#vectors = randomBytes(VECTORS_PER_DRAW * BLOCK_BYTES);
    const vector = this.#vectors.subarray(0, BLOCK_BYTES);
    this.#vectors = this.#vectors.subarray(BLOCK_BYTES);

    const cipher = createCipheriv(AES, this.#encryptionKey, vector).setAutoPadding(false);
    return Buffer.concat([vector, cipher.update(padded)]);
  }
}
