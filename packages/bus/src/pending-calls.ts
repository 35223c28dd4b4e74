import { type BusError, StandardError } from './errors.ts';
import { type ErrorReporter, guarded } from './listeners.ts';
import type { Message } from './wire/message.ts';

const DEFAULT_TIMEOUT_MS = 25_000;

export type ReplyHandler = (reply: Message | BusError) => void;

interface PendingCall {
  readonly destination: string;
  readonly member: string;
  readonly timeoutMs: number;
  readonly dueAt: number;
  readonly handle: ReplyHandler;
}

/** The calls that await a reply, by serial. They share a timer: one each costs more than a call. */
export class PendingCalls {
  readonly #calls = new Map<number, PendingCall>();
  #timer: NodeJS.Timeout | undefined;
  #wakesAt = Number.POSITIVE_INFINITY;

  constructor(private readonly report: ErrorReporter) {}

  add(
    serial: number,
    call: { destination: string; member: string; timeoutMs?: number },
    handle: ReplyHandler,
  ): void {
    const { destination, member, timeoutMs = DEFAULT_TIMEOUT_MS } = call;
    const dueAt = performance.now() + timeoutMs;

    this.#calls.set(serial, { destination, member, timeoutMs, dueAt, handle });
    this.#wakeBy(dueAt);
  }

  settle(serial: number, reply: Message | BusError): void {
    const call = this.#calls.get(serial);
    if (!call) return;

    this.#calls.delete(serial);
    guarded(this.report, () => call.handle(reply));
  }

  failAll(failure: () => BusError): void {
    this.#sleep();
    for (const serial of [...this.#calls.keys()]) this.settle(serial, failure());
  }

  #wakeBy(dueAt: number): void {
    if (dueAt >= this.#wakesAt) return;

    clearTimeout(this.#timer);
    this.#wakesAt = dueAt;
    // The connection's socket is what keeps the process alive.
    this.#timer = setTimeout(() => this.#expire(), dueAt - performance.now()).unref();
  }

  #sleep(): void {
    clearTimeout(this.#timer);
    this.#wakesAt = Number.POSITIVE_INFINITY;
  }

  #expire(): void {
    this.#sleep();
    const now = performance.now();

    for (const [serial, { destination, member, timeoutMs, dueAt }] of [...this.#calls]) {
      if (dueAt > now) {
        this.#wakeBy(dueAt);
      } else {
        const text = `${destination} did not answer ${member} within ${timeoutMs} ms`;
        this.settle(serial, StandardError.Timeout(text));
      }
    }
  }
}
