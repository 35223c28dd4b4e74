import { messageOf } from '@pilotlight/service';

const MAX_LINES = 500;

/** What the loader has to say, and the news that anything about it has changed. */
export class Status {
  readonly lines: string[] = [];
  readonly #listeners = new Set<() => void>();

  onChange(listener: () => void): void {
    this.#listeners.add(listener);
  }

  changed(): void {
    for (const listener of this.#listeners) listener();
  }

  say(message: string): void {
    if (this.lines.push(message) > MAX_LINES) this.lines.shift();
    this.changed();
  }

  /** For work whose failure the loader carries on after. `what` starts the message. */
  async attempt<T>(what: string, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.say(`${what}: ${messageOf(error)}`);
      return undefined;
    }
  }
}
