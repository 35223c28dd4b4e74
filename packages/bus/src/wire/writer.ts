import { StandardError } from '../errors.ts';
import { allocate } from './spare.ts';

/** A system bus drops a connection that sends more than this in one message. */
export const MAX_MESSAGE_BYTES = 32 * 1024 * 1024;

const INITIAL_BYTES = 512;

/** Up to this length, copying ASCII by hand beats the call into Node's UTF-8 encoder. */
const SHORT_TEXT_LENGTH = 24;

/** A growing little-endian buffer with D-Bus alignment. */
export class Writer {
  buffer: Buffer = Buffer.allocUnsafe(INITIAL_BYTES);
  length = 0;

  /** Pads to `alignment`, makes room for `size` bytes, and returns where they start. */
  claim(alignment: number, size: number): number {
    const start = (this.length + alignment - 1) & -alignment;
    if (start + size > this.buffer.length) this.#grow(start + size);

    for (let index = this.length; index < start; index++) this.buffer[index] = 0;
    this.length = start + size;
    return start;
  }

  byte(value: number): void {
    const at = this.claim(1, 1);
    this.buffer[at] = value;
  }

  bytes(bytes: Uint8Array): void {
    const at = this.claim(1, bytes.length);
    this.buffer.set(bytes, at);
  }

  uint32(value: number): void {
    this.patchUint32(this.claim(4, 4), value);
  }

  /** Fills in a length that was not known when its place was claimed. */
  patchUint32(at: number, value: number): void {
    const { buffer } = this;
    buffer[at] = value;
    buffer[at + 1] = value >>> 8;
    buffer[at + 2] = value >>> 16;
    buffer[at + 3] = value >>> 24;
  }

  string(text: string): void {
    const lengthAt = this.claim(4, 4);
    this.patchUint32(lengthAt, this.#text(text));
  }

  signature(text: string): void {
    this.byte(text.length);
    this.#text(text);
  }

  finish(): Buffer {
    if (this.length > MAX_MESSAGE_BYTES) throw tooLarge();
    return this.buffer.subarray(0, this.length);
  }

  /** Writes UTF-8 and a NUL; returns the byte count without the NUL. */
  #text(text: string): number {
    const start = this.length;
    // One UTF-16 unit takes at most three bytes.
    const worstCase = start + text.length * 3 + 1;
    if (worstCase > this.buffer.length) this.#grow(start + Buffer.byteLength(text) + 1);

    const size = this.#copyShortAscii(text) ? text.length : this.buffer.write(text, start);
    this.buffer[start + size] = 0;
    this.length = start + size + 1;
    return size;
  }

  #copyShortAscii(text: string): boolean {
    if (text.length > SHORT_TEXT_LENGTH) return false;

    const { buffer, length } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f) return false;
      buffer[length + index] = code;
    }
    return true;
  }

  #grow(needed: number): void {
    if (needed <= this.buffer.length) return;
    if (needed > MAX_MESSAGE_BYTES) throw tooLarge();

    const larger = allocate(2 ** Math.ceil(Math.log2(needed)));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}

function tooLarge(): Error {
  return StandardError.LimitsExceeded(`A message may hold at most ${MAX_MESSAGE_BYTES} bytes`);
}
