import type { Clock } from '@pilotlight/service';

export type HostCommand = 'SoftOff' | 'Heartbeat';

/** How long the host has to fetch a command. */
const FETCH_LIMIT_MS = 30_000;

/** The commands that wait for the host's firmware, each at most once. */
export class HostQueue {
  /** In order of arrival, each with the way to cancel its timer. */
  readonly #waiting = new Map<HostCommand, () => void>();

  constructor(
    private readonly clock: Clock,
    private readonly completed: (command: HostCommand, fetched: boolean) => void,
  ) {}

  get isEmpty(): boolean {
    return this.#waiting.size === 0;
  }

  add(command: HostCommand): void {
    this.#waiting.get(command)?.();
    const cancelTimer = this.clock.after(FETCH_LIMIT_MS, () => this.fail(command));
    this.#waiting.set(command, cancelTimer);
  }

  take(): HostCommand | undefined {
    const [oldest] = this.#waiting.keys();
    if (oldest) this.#complete(oldest, true);
    return oldest;
  }

  fail(command: HostCommand): void {
    if (this.#waiting.has(command)) this.#complete(command, false);
  }

  failAll(): void {
    for (const command of this.#waiting.keys()) this.fail(command);
  }

  #complete(command: HostCommand, fetched: boolean): void {
    this.#waiting.get(command)?.();
    this.#waiting.delete(command);
    this.completed(command, fetched);
  }
}
