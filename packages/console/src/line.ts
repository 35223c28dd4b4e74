import { type FSWatcher, watch } from 'node:fs';
import { basename, dirname } from 'node:path';
import { TooManyResources, Unavailable } from '@pilotlight/interfaces/errors';
import { type Clock, errnoOf, type Log, messageOf } from '@pilotlight/service';
import { openPort, type Port } from './port.ts';

const MAX_BACKLOG_BYTES = 64 * 1024;

const FIRST_RETRY_MS = 10;
const LONGEST_RETRY_MS = 5000;

export interface LineOptions {
  path: string;
  baud: number;
  clock: Clock;
  log: Log;
  onOutput(data: Buffer): void;
  onConnected(isConnected: boolean): void;
}

/** Keeps the serial port open: it may come late, and a virtual host's comes and goes. */
export class Line {
  #port: Port | undefined;
  #watcher: FSWatcher | undefined;
  #cancelRetry: (() => void) | undefined;
  #retryMs = FIRST_RETRY_MS;
  #attempt: Promise<void> = Promise.resolve();
  #complaint: string | undefined;
  #isClosed = false;

  constructor(private readonly options: LineOptions) {}

  /** Resolves after one attempt, whatever came of it. */
  open(): Promise<void> {
    this.#attempt = this.#attempt.then(() => this.#tryToOpen());
    return this.#attempt;
  }

  write(data: Buffer): void {
    const port = this.#openPort();
    if (port.backlog() + data.length > MAX_BACKLOG_BYTES) {
      throw TooManyResources('The host is not reading its serial port');
    }
    port.write(data);
  }

  sendBreak(): Promise<void> {
    return this.#openPort().sendBreak();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#attempt;
    this.#stopWaiting();
    this.#port?.output.destroy();
  }

  #openPort(): Port {
    if (!this.#port) throw Unavailable("The host's serial port is not connected");
    return this.#port;
  }

  async #tryToOpen(): Promise<void> {
    if (this.#port || this.#isClosed) return;
    const { path, baud, log } = this.options;

    // Watching starts first, or the port could appear unseen just after the attempt.
    this.#stopWaiting();
    this.#watch();
    try {
      this.#use(await openPort(path, baud));
    } catch (error) {
      const code = errnoOf(error);
      const isOff = code === 'ENOENT' || code === 'ECONNREFUSED';
      const complaint = `Cannot open ${path}: ${messageOf(error)}`;
      if (complaint !== this.#complaint) log[isOff ? 'debug' : 'warn'](complaint);
      this.#complaint = complaint;

      if (code !== 'ENOENT' || !this.#watcher) this.#retry();
    }
  }

  #use(port: Port): void {
    const { path, log, onOutput, onConnected } = this.options;
    this.#stopWaiting();
    this.#port = port;
    this.#complaint = undefined;

    port.output.on('data', (data: Buffer) => {
      this.#retryMs = FIRST_RETRY_MS;
      onOutput(data);
    });
    port.output.on('error', (error) => log.debug(`${path} failed: ${error.message}`));
    port.output.once('close', () => {
      this.#port = undefined;
      if (this.#isClosed) return;

      onConnected(false);
      this.#watch();
      this.#retry();
    });
    onConnected(true);
  }

  #watch(): void {
    const { path } = this.options;
    try {
      this.#watcher = watch(dirname(path), (event, name) => {
        // The folder's own name stands for its removal.
        const isRelevant = name === basename(path) || name === basename(dirname(path));
        if (event !== 'rename' || !isRelevant) return;
        this.#retryMs = FIRST_RETRY_MS;
        void this.open();
      }).on('error', () => this.#retry());
    } catch {
      // The folder is not there yet either, so the retries must find it.
    }
  }

  #retry(): void {
    this.#cancelRetry?.();
    this.#cancelRetry = this.options.clock.after(this.#retryMs, () => void this.open());
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
  }

  #stopWaiting(): void {
    this.#cancelRetry?.();
    this.#watcher?.close();
    this.#watcher = undefined;
  }
}
