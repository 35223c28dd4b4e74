export type Unsubscribe = () => void;

/** Receives failures that have no caller to go to, such as a signal handler's. */
export type ErrorReporter = (error: unknown) => void;

/** Runs a callback, sync or async, so that its failure reaches `report` and nobody else. */
export function guarded(report: ErrorReporter, callback: () => unknown): void {
  try {
    const result = callback();
    if (result instanceof Promise) result.catch(report);
  } catch (error) {
    report(error);
  }
}

/** The listeners to one event. One that fails does not keep the event from the others. */
export class Listeners<Event = void> {
  readonly #listeners = new Set<(event: Event) => unknown>();

  constructor(private readonly report: ErrorReporter) {}

  add(listener: (event: Event) => unknown): Unsubscribe {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  emit(event: Event): void {
    for (const listener of [...this.#listeners]) guarded(this.report, () => listener(event));
  }
}
