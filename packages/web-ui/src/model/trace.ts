export const HISTORY_MS = 10 * 60_000;

/** A sensor's recent readings. Each holds until the next; null is a time without one. */
export class Trace {
  readonly times: number[] = [];
  readonly values: (number | null)[] = [];

  get latest(): number | null {
    return this.values.at(-1) ?? null;
  }

  add(time: number, value: number | null): void {
    if (value === this.values.at(-1)) return;
    this.times.push(Math.max(time, this.times.at(-1) ?? time));
    this.values.push(value);

    while ((this.times[1] ?? time) < time - HISTORY_MS) {
      this.times.shift();
      this.values.shift();
    }
  }

  /** The readings from one time to another, with a point at both ends where it is known. */
  between(from: number, to: number): [times: number[], values: (number | null)[]] {
    const first = Math.max(
      this.times.findLastIndex((time) => time <= from),
      0,
    );
    const times = this.times.slice(first).map((time) => Math.max(time, from));
    return [
      [...times, Math.max(to, times.at(-1) ?? to)],
      [...this.values.slice(first), this.latest],
    ];
  }
}
