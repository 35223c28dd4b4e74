import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Infer } from '@pilotlight/bus';
import { Unavailable } from '@pilotlight/interfaces/errors';
import {
  DriveInUse,
  type DriveState,
  INSERT_TIMEOUT_MS,
  InsertCancelled,
  TransferFailed,
} from '@pilotlight/interfaces/virtual-media';
import { type Clock, type Log, messageOf, SerialQueue } from '@pilotlight/service';
import type { Gadget } from './gadget.ts';
import type { Medium, Shelf } from './shelf.ts';
import { imageName, type Source } from './source.ts';

const PROGRESS_INTERVAL_MS = 250;

/** Ends a little before the caller gives up, so that it learns the reason. */
const LOAD_LIMIT_MS = INSERT_TIMEOUT_MS - 60_000;

/** At boot, whatever makes the gadget may run after this service. */
const GADGET_WAIT = { attempts: 120, intervalMs: 250 };

export interface Transfer {
  /** 0 if the server does not say. */
  size: number;
  content: AsyncIterable<Buffer>;
}

export interface Status extends Medium {
  state: Infer<typeof DriveState>;
  transferred: number;
  lastError: string;
}

export interface DrivePorts {
  gadget: Gadget;
  shelf: Shelf;
  clock: Pick<Clock, 'monotonic' | 'after'>;
  log: Pick<Log, 'info' | 'warn'>;
  download(source: Source, signal: AbortSignal): Promise<Transfer>;
  onChange(): void;
}

interface Load extends Medium {
  transferred: number;
  readonly canceller: AbortController;
}

/** The rules of the drive. What is in it is always read from the gadget, never assumed. */
export class Drive {
  readonly #changes = new SerialQueue();
  #stored: Medium | undefined;
  #load: Load | undefined;
  #lastError = '';

  constructor(private readonly ports: DrivePorts) {}

  get status(): Status {
    const lastError = this.#lastError;
    if (this.#load) {
      const { image, size, transferred } = this.#load;
      return { state: 'Loading', image, size, transferred, lastError };
    }

    const file = this.ports.gadget.backingFile;
    if (file === '') return { state: 'Empty', image: '', size: 0, transferred: 0, lastError };

    const known = this.#isOurs(file) ? this.#stored : undefined;
    const { image, size } = known ?? { image: pathToFileURL(file).href, size: 0 };
    return { state: 'Inserted', image, size, transferred: size, lastError };
  }

  /** Takes up what an earlier process left. Putting a medium back goes on in the background. */
  async restore(): Promise<void> {
    const { gadget, shelf } = this.ports;
    const { medium, hasRemains, wasAttached } = await shelf.find();
    const file = gadget.backingFile;
    this.#stored = medium;

    if (medium && this.#isOurs(file)) return shelf.markAttached();
    if (medium && file === '' && !wasAttached) {
      const putBack = this.#loading(medium, medium.size, ({ canceller }) =>
        this.#awaitGadget(canceller.signal),
      );
      // The failure is logged, and shown as the last error.
      return void putBack.catch(() => undefined);
    }

    if (hasRemains) this.#lastError = 'The image was incomplete or gone after a restart';
    if (medium || hasRemains || this.#isOurs(file)) await this.#tidy();
  }

  async insert(source: Source): Promise<void> {
    const { gadget, shelf, download, onChange } = this.ports;
    const { state } = this.status;
    if (state === 'Loading')
      throw DriveInUse('The drive is loading an image; eject to cancel that');
    if (state === 'Inserted') throw DriveInUse('The drive holds a medium; eject it first');

    const { fault } = gadget;
    if (fault) throw Unavailable(fault);

    await this.#loading({ image: source.image, size: 0 }, 0, async (load) => {
      await this.#discard();
      const { size, content } = await download(source, load.canceller.signal);
      // A server may announce a size that no number holds.
      load.size = Math.min(size, Number.MAX_SAFE_INTEGER);
      onChange();
      this.#stored = await shelf.store(source.image, size, this.#counted(content, load));
    });
  }

  eject(): Promise<void> {
    this.#load?.canceller.abort(InsertCancelled('The image was ejected while it was loading'));

    return this.#changes.run(async () => {
      const { gadget, log, onChange } = this.ports;
      if (gadget.backingFile !== '') log.info('Ejecting the medium');
      try {
        await gadget.detach();
        await this.#discard();
      } finally {
        onChange();
      }
    });
  }

  /** Frees the image of a medium that the host has ejected. */
  notice(): void {
    const isStale = (): boolean =>
      this.#stored !== undefined && !this.#load && !this.#isOurs(this.ports.gadget.backingFile);
    if (!isStale()) return;

    void this.#changes.run(async () => {
      if (!isStale()) return;
      this.ports.log.info('The host has ejected the medium');
      await this.#tidy();
      this.ports.onChange();
    });
  }

  /** A medium stays in the drive: the host may be reading it. */
  close(): Promise<void> {
    this.#load?.canceller.abort(InsertCancelled('The service stopped while the image was loading'));
    this.notice();
    return this.#changes.drained();
  }

  /** Runs `prepare`, and then attaches the stored image. A failure leaves the drive empty. */
  #loading(
    medium: Medium,
    transferred: number,
    prepare: (load: Load) => Promise<void>,
  ): Promise<void> {
    const { gadget, shelf, clock, log, onChange } = this.ports;
    const canceller = new AbortController();
    const load: Load = { ...medium, transferred, canceller };
    const name = imageName(medium.image);
    const cancelLimit = clock.after(LOAD_LIMIT_MS, () =>
      canceller.abort(TransferFailed('The image takes too long to load')),
    );

    this.#load = load;
    this.#lastError = '';
    onChange();

    return this.#changes.run(async () => {
      try {
        await prepare(load);
        canceller.signal.throwIfAborted();
        await gadget.attach(shelf.file);
        await shelf.markAttached();
        log.info({ name }, 'Inserted a medium');
      } catch (error) {
        const cause: unknown = canceller.signal.reason ?? error;
        canceller.abort();
        this.#lastError = messageOf(cause);
        log.warn({ name }, `Cannot insert the medium: ${this.#lastError}`);
        await this.#tidy();
        throw cause;
      } finally {
        cancelLimit();
        this.#load = undefined;
        onChange();
      }
    });
  }

  async *#counted(content: AsyncIterable<Buffer>, load: Load): AsyncGenerator<Buffer> {
    const { clock, onChange } = this.ports;
    let reportedAt = Number.NEGATIVE_INFINITY;

    for await (const chunk of content) {
      load.transferred += chunk.length;
      if (clock.monotonic() - reportedAt >= PROGRESS_INTERVAL_MS) {
        reportedAt = clock.monotonic();
        onChange();
      }
      yield chunk;
    }
  }

  async #awaitGadget(signal: AbortSignal): Promise<void> {
    const { gadget, clock } = this.ports;
    for (let left = GADGET_WAIT.attempts; left > 0 && gadget.fault && !signal.aborted; left--) {
      await new Promise<void>((resolve) => clock.after(GADGET_WAIT.intervalMs, resolve));
    }
  }

  /** The kernel gives the path as this process's mounts show it, so only the name is certain. */
  #isOurs(file: string): boolean {
    return basename(file) === basename(this.ports.shelf.file);
  }

  async #discard(): Promise<void> {
    this.#stored = undefined;
    await this.ports.shelf.clear();
  }

  /** Removes the image from the drive and the disk. A failure is only logged. */
  async #tidy(): Promise<void> {
    const { gadget, log } = this.ports;
    try {
      if (this.#isOurs(gadget.backingFile)) await gadget.detach();
      await this.#discard();
    } catch (error) {
      log.warn(`Cannot remove the image: ${messageOf(error)}`);
    }
  }
}
