import { constant } from '@pilotlight/bus';

const MAX_REMEMBERED = 8;

/** The answers to queries that are repeated while nothing changes, as those of a poller are. */
export class Answers {
  /** Oldest first. A query that has been asked only once has no answer here. */
  readonly #byQuery = new Map<string, object | undefined>();

  to<T extends object>(query: unknown, work: () => T): T {
    const key = JSON.stringify(query);
    const isRepeated = this.#byQuery.has(key);
    const known = this.#byQuery.get(key) as T | undefined;
    const answer = known ?? (isRepeated ? constant(work()) : work());

    this.#byQuery.delete(key);
    this.#byQuery.set(key, isRepeated ? answer : undefined);
    if (this.#byQuery.size > MAX_REMEMBERED) {
      const [oldest = ''] = this.#byQuery.keys();
      this.#byQuery.delete(oldest);
    }
    return answer;
  }

  forget(): void {
    if (this.#byQuery.size > 0) this.#byQuery.clear();
  }
}
