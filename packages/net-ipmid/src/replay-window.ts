const WINDOW = 32;

/**
 * IPMI 2.0, section 6.12.13: each sequence number is taken once, and may come a little late. Only
 * signed packets get here, so a jump ahead is loss rather than forgery and is always followed.
 */
export class ReplayWindow {
  #highest: number | undefined;
  /** Bit n: whether the number n below the highest has been taken. */
  #seen = 0;

  accept(sequence: number): boolean {
    // The difference as a signed 32-bit number, so that the count may wrap.
    const ahead = this.#highest === undefined ? WINDOW : (sequence - this.#highest) | 0;

    if (ahead > 0) {
      this.#seen = ahead < WINDOW ? (this.#seen << ahead) | 1 : 1;
      this.#highest = sequence;
      return true;
    }

    const bit = 1 << -ahead;
    if (-ahead >= WINDOW || this.#seen & bit) return false;
    this.#seen |= bit;
    return true;
  }
}
