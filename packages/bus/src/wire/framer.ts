import { malformed } from './decoder.ts';
import { FIXED_HEADER_BYTES, Message, messageSize } from './message.ts';

/** The specification's ceiling; each bus sets its own at or below it. */
const MAX_INCOMING_BYTES = 128 * 1024 * 1024;

/** Cuts a byte stream into messages. Each is copied once, so a chunk may be reused afterwards. */
export class Framer {
  readonly #header = Buffer.allocUnsafeSlow(FIXED_HEADER_BYTES);
  /** What is being filled: the fixed header and then, once its size is known, the whole message. */
  #target: Buffer = this.#header;
  #filled = 0;

  constructor(private readonly deliver: (message: Message) => void) {}

  get isBetweenMessages(): boolean {
    return this.#filled === 0;
  }

  push(chunk: Buffer, length = chunk.length): void {
    for (let at = 0; at < length; ) {
      const copied = chunk.copy(this.#target, this.#filled, at, length);
      at += copied;
      this.#filled += copied;
      if (this.#filled < this.#target.length) return;

      if (this.#target === this.#header) this.#beginMessage();
      if (this.#filled === this.#target.length) this.#endMessage();
    }
  }

  #beginMessage(): void {
    const size = messageSize(this.#header);
    if (size > MAX_INCOMING_BYTES) throw malformed('it is too large');

    this.#target = Buffer.allocUnsafe(size);
    this.#target.set(this.#header);
  }

  #endMessage(): void {
    const bytes = this.#target;
    this.#target = this.#header;
    this.#filled = 0;
    this.deliver(new Message(bytes));
  }
}
