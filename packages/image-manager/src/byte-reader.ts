import { gather } from '@pilotlight/firmware/chunks';

/** Takes counted runs of bytes from chunks of any size. It holds on to one chunk at a time. */
export class ByteReader {
  #rest: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** The next `length` bytes in pieces, each valid until the next. Fewer if the input ends. */
  async *pieces(length: number): AsyncGenerator<Buffer> {
    for (let left = length; left > 0; ) {
      if (this.#rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) return;
        this.#rest = next.value;
      }
      const piece = this.#rest.subarray(0, left);
      this.#rest = this.#rest.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  }

  read(length: number): Promise<Buffer> {
    return gather(this.pieces(length));
  }

  /** Returns how many bytes there were to skip. */
  async skip(length: number): Promise<number> {
    let skipped = 0;
    for await (const piece of this.pieces(length)) skipped += piece.length;
    return skipped;
  }
}
