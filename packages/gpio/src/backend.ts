export type Watcher = (isHigh: boolean | undefined) => void;

/** A way to reach lines by name. Levels are electrical: true is high. */
export interface Backend {
  /**
   * Tells the level now and at every change; undefined while it cannot be read. Resolves once the
   * first attempt to read it is over, and never waits for a chip that is absent.
   */
  watch(name: string, watcher: Watcher): Promise<void>;
  /** The level must outlast `close` and this process: a host's power may hang on it. */
  drive(name: string, isHigh: boolean): Promise<void>;
  close(): void | Promise<void>;
}
