/** The newest bytes of a stream. Positions count from the stream's first byte. */
export class Scrollback {
  readonly #ring: Buffer;
  #end = 0;

  constructor(capacity: number) {
    this.#ring = Buffer.alloc(capacity);
  }

  get start(): number {
    return Math.max(0, this.#end - this.#ring.length);
  }

  get end(): number {
    return this.#end;
  }

  append(data: Buffer): void {
    const kept = data.subarray(-this.#ring.length);
    this.#end += data.length;

    const copied = kept.copy(this.#ring, (this.#end - kept.length) % this.#ring.length);
    kept.copy(this.#ring, 0, copied);
  }

  /** Up to `limit` bytes from the position nearest to `wanted` that is still kept. */
  read(wanted: number, limit: number): { position: number; data: Buffer } {
    const position = Math.min(Math.max(wanted, this.start), this.#end);
    const data = Buffer.alloc(Math.min(limit, this.#end - position));

    const copied = this.#ring.copy(data, 0, position % this.#ring.length);
    this.#ring.copy(data, copied);
    return { position, data };
  }
}
