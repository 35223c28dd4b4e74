import type { Clock } from '@pilotlight/service';
import { type Attributes, Errno, ReadFailure } from './attributes.ts';

/** Reads at a time. Node has four threads for files, and storage needs one too. */
const LANES = 2;

/** A read that takes longer gives up its lane. */
const PATIENCE_MS = 200;

/** A file that took longer last time waits for those that did not. */
const PROMPT_MS = 10;

/**
 * Starting a process stalls this one. Many at once would make each other late, and so stay slow.
 */
const LAUNCH_GAP_MS = 100;

export const DEFAULT_TIMEOUT_MS = 3000;

/** No answer in time. The read may still be under way. */
export class ReadTimeout extends ReadFailure {
  constructor() {
    super(Errno.ETIMEDOUT, 'the read timed out');
  }
}

/** Shares out reads so that a slow or hung device holds up neither other sensors nor the process. */
export class Reader {
  readonly #prompt: (() => void)[] = [];
  readonly #tardy: (() => void)[] = [];
  readonly #tookMs = new Map<string, number>();
  readonly #slow = new Set<string>();
  readonly #overdue = new Set<string>();
  readonly #launches: (() => void)[] = [];
  #busyLanes = 0;
  #stuckThreads = 0;

  constructor(
    private readonly attributes: Attributes,
    private readonly clock: Clock,
    private readonly stopping: AbortSignal,
  ) {}

  /** Throws ReadFailure. The time limit does not count the wait for a lane. */
  read(file: string, timeoutMs = DEFAULT_TIMEOUT_MS): Promise<string> {
    if (this.#overdue.has(file)) return Promise.reject(new ReadTimeout());
    if (this.#slow.has(file)) return this.#readApart(file, timeoutMs);

    return new Promise((resolve) => {
      const leaveLane = (): void => {
        this.#busyLanes--;
        this.#fillLanes();
      };
      const queue = (this.#tookMs.get(file) ?? 0) < PROMPT_MS ? this.#prompt : this.#tardy;
      queue.push(() => resolve(this.#perform(file, timeoutMs, leaveLane)));
      this.#fillLanes();
    });
  }

  #readApart(file: string, timeoutMs: number): Promise<string> {
    if (this.#stuckThreads === 0) return this.#perform(file, timeoutMs, undefined);

    return new Promise((resolve) => {
      const launch = (): void => resolve(this.#perform(file, timeoutMs, undefined));
      if (this.#launches.push(launch) === 1) this.#launchNext();
    });
  }

  /** A launch stays at the head of the queue until its gap has passed. */
  #launchNext(): void {
    const [launch] = this.#launches;
    if (!launch || this.stopping.aborted) return;

    launch();
    this.clock.after(LAUNCH_GAP_MS, () => {
      this.#launches.shift();
      this.#launchNext();
    });
  }

  #fillLanes(): void {
    while (this.#busyLanes < LANES) {
      const begin = this.#prompt.shift() ?? this.#tardy.shift();
      if (!begin) return;
      this.#busyLanes++;
      begin();
    }
  }

  /** A timer can fall due only because this process was busy, so answers get one more turn first. */
  #whenLate(delayMs: number, callback: () => void): () => void {
    let cancel = this.clock.after(delayMs, () => {
      cancel = this.clock.after(1, callback);
    });
    return () => cancel();
  }

  /** A file that is known to be slow has no lane, and gets a thread only if no other such has. */
  #perform(file: string, timeoutMs: number, leaveLane: (() => void) | undefined): Promise<string> {
    const { attributes, clock } = this;
    const useThread = this.#stuckThreads < (leaveLane ? LANES : 1);
    const patienceMs = Math.min(PATIENCE_MS, timeoutMs);
    const begunAt = clock.monotonic();
    let isAside = false;

    const stepAside = (): void => {
      if (isAside) return;
      isAside = true;
      if (useThread) this.#stuckThreads++;
      leaveLane?.();
    };
    if (!leaveLane) stepAside();
    this.#slow.delete(file);

    return new Promise((resolve, reject) => {
      let cancelTimer = this.#whenLate(patienceMs, () => {
        cancelTimer = this.#whenLate(timeoutMs - patienceMs, () => {
          this.#overdue.add(file);
          reject(new ReadTimeout());
        });
        this.#slow.add(file);
        stepAside();
      });

      const finish = (): void => {
        cancelTimer();
        this.#overdue.delete(file);
        this.#tookMs.set(file, clock.monotonic() - begunAt);
        if (!isAside) leaveLane?.();
        else if (useThread) this.#stuckThreads--;
      };
      const reading = useThread
        ? attributes.inThread(file)
        : attributes.inProcess(file, this.stopping);
      reading.finally(finish).then(resolve, reject);
    });
  }
}

/** Throws ReadFailure for anything but a whole number, which is all that hwmon gives. */
export function toCount(text: string): number {
  if (/^\s*-?\d{1,20}\s*$/.test(text)) return Number(text);
  throw new ReadFailure(Errno.EINVAL, 'the file holds no number');
}
