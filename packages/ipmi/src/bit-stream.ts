// IPMI packs fields from the least significant bit up, and numbers least significant byte first.
// One stream of bits therefore covers flags, bytes and little-endian words alike.

import { Completion, IpmiError } from './protocol.ts';

export class BitReader {
  #position = 0;

  constructor(private readonly data: Uint8Array) {}

  get bytesLeft(): number {
    return this.data.length - Math.ceil(this.#position / 8);
  }

  get atEnd(): boolean {
    return this.#position >= this.data.length * 8;
  }

  bits(width: number): number {
    let value = 0;
    for (let done = 0; done < width; ) {
      const byte = this.data[this.#position >> 3];
      if (byte === undefined) throw this.wrongLength();

      const shift = this.#position & 7;
      const count = Math.min(8 - shift, width - done);
      value += ((byte >> shift) & ((1 << count) - 1)) * 2 ** done;
      done += count;
      this.#position += count;
    }
    return value;
  }

  bytes(count: number): Uint8Array {
    return Uint8Array.from({ length: count }, () => this.bits(8));
  }

  wrongLength(): IpmiError {
    return new IpmiError(Completion.InvalidLength, { length: this.data.length });
  }
}

export class BitWriter {
  readonly #bytes: number[] = [];
  #partial = 0;
  #filled = 0;

  bits(width: number, value: number): void {
    if (!Number.isInteger(value) || value < 0 || value >= 2 ** width) {
      throw new RangeError(`${value} does not fit in ${width} bits`);
    }

    for (let done = 0; done < width; ) {
      const count = Math.min(8 - this.#filled, width - done);
      this.#partial |= ((value >>> done) & ((1 << count) - 1)) << this.#filled;
      this.#filled += count;
      done += count;
      if (this.#filled === 8) {
        this.#bytes.push(this.#partial);
        this.#partial = this.#filled = 0;
      }
    }
  }

  bytes(data: Uint8Array): void {
    for (const byte of data) this.bits(8, byte);
  }

  finish(): Uint8Array {
    if (this.#filled) throw new RangeError(`the fields end ${this.#filled} bits into a byte`);
    return Uint8Array.from(this.#bytes);
  }
}
