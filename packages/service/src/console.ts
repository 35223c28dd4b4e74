// A client of the host's serial console, for every door that shows it.

import { type Client, isAbsent, type Mapper, StandardError } from '@pilotlight/bus';
import { CONSOLE_PATH, HostConsole, MAX_CONSOLE_CHUNK_BYTES } from '@pilotlight/interfaces/console';

interface Place {
  stream: string;
  position: bigint;
}

/** No stream has this name, so a read from here starts at the oldest output that is kept. */
const OLDEST: Place = { stream: '', position: 0n };

export interface ConsoleAttachment {
  /** Fixes where `output` starts. Unlike `output`, it fails if the console's service is away. */
  ready(): Promise<void>;
  /**
   * The host's output until `close`, across restarts of the console's service. Nothing is fetched
   * before it is asked for, so a slow reader holds up nobody; it skips what has scrolled away.
   */
  output(): AsyncGenerator<Buffer>;
  write(data: Uint8Array): Promise<void>;
  sendBreak(): Promise<void>;
  close(): void;
}

class Attachment implements ConsoleAttachment {
  readonly #console: Client<typeof HostConsole>;
  readonly #closer = new AbortController();
  #place: Place | undefined;

  constructor(
    private readonly mapper: Mapper,
    scrollback: boolean,
  ) {
    this.#console = mapper.client(HostConsole, CONSOLE_PATH);
    if (scrollback) this.#place = OLDEST;
  }

  async ready(): Promise<void> {
    const { stream, end } = await this.#console.call('Locate');
    this.#place ??= { stream, position: end };
  }

  async *output(): AsyncGenerator<Buffer> {
    const { signal } = this.#closer;

    while (!signal.aborted) {
      try {
        const data = (await this.#read()) ?? (await this.mapper.until(() => this.#read(), signal));
        if (data.length > 0 && !signal.aborted) yield data;
      } catch (error) {
        if (!signal.aborted) throw error;
      }
    }
  }

  async write(data: Uint8Array): Promise<void> {
    for (let start = 0; start < data.length; start += MAX_CONSOLE_CHUNK_BYTES) {
      const chunk = Buffer.from(data.subarray(start, start + MAX_CONSOLE_CHUNK_BYTES));
      await this.#console.call('Write', { data: chunk });
    }
  }

  async sendBreak(): Promise<void> {
    await this.#console.call('SendBreak');
  }

  close(): void {
    if (this.#closer.signal.aborted) return;

    this.#closer.abort();
    // If the service is away, there is no read left to end.
    this.#console.call('Wake').catch(() => undefined);
  }

  /** Undefined if the service or the bus is away. */
  async #read(): Promise<Buffer | undefined> {
    try {
      if (!this.#place) await this.ready();
      this.#closer.signal.throwIfAborted();

      const { stream, position, data } = await this.#console.call('Read', this.#place ?? OLDEST);
      this.#place = { stream, position: position + BigInt(data.length) };
      return data;
    } catch (error) {
      const passing = [StandardError.NoReply, StandardError.Disconnected, StandardError.Timeout];
      if (!isAbsent(error) && !passing.some((kind) => kind.is(error))) throw error;

      // All that the service has when it comes will be new to this reader.
      this.#place ??= OLDEST;
      return undefined;
    }
  }
}

/** Without `scrollback`, the output starts with what the host prints next. */
export const attachConsole = (mapper: Mapper, { scrollback = false } = {}): ConsoleAttachment =>
  new Attachment(mapper, scrollback);
