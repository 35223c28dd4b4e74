/** Runs asynchronous tasks one at a time, in order. A failed task does not stop the next. */
export class SerialQueue {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Resolves when the tasks queued so far have finished. */
  async drained(): Promise<void> {
    await this.#last;
  }
}
