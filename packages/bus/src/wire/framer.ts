import { malformed } from './decoder.ts';
import { FIXED_HEADER_BYTES, Message, messageSize } from './message.ts';

/** The specification's ceiling; each bus sets its own at or below it. */
const MAX_INCOMING_BYTES = 128 * 1024 * 1024;

/** Cuts a byte stream into messages. A large message is joined once, when all of it is there. */
export class Framer {
  #chunks: Buffer[] = [];
  #buffered = 0;
  #needed = FIXED_HEADER_BYTES;

  constructor(private readonly deliver: (message: Message) => void) {}

  push(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < this.#needed) return;

    let bytes = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    for (;;) {
      this.#needed = bytes.length < FIXED_HEADER_BYTES ? FIXED_HEADER_BYTES : messageSize(bytes);
      if (this.#needed > MAX_INCOMING_BYTES) throw malformed('it is too large');
      if (bytes.length < this.#needed) break;

      this.deliver(new Message(bytes.subarray(0, this.#needed)));
      bytes = bytes.subarray(this.#needed);
    }
    this.#chunks = bytes.length > 0 ? [bytes] : [];
    this.#buffered = bytes.length;
  }
}
