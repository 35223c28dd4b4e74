import type { Socket } from 'node:net';
import { stayConnected } from '@pilotlight/service';
import type { Backend, Watcher } from './backend.ts';
import { type LineMessage, receiveMessages, sendMessage } from './socket-protocol.ts';

/** The lines of a chip that answers on a socket, as the virtual board's does. */
export class SocketBackend implements Backend {
  readonly close: () => void;

  readonly #watchers = new Map<string, Watcher[]>();
  /** Who waits for each answer, oldest first. Undefined means that none will come. */
  readonly #asked: ((answer: LineMessage | undefined) => void)[] = [];
  readonly #firstAttempt: Promise<void>;
  #socket: Socket | undefined;

  constructor(
    private readonly path: string,
    private readonly complain: (text: string) => void,
  ) {
    let attempted = (): void => undefined;
    this.#firstAttempt = new Promise((resolve) => {
      attempted = resolve;
    });

    this.close = stayConnected(path, {
      connected: (socket) => {
        this.#socket = socket;
        receiveMessages(socket, (message) => this.#receive(message));
        for (const name of this.#watchers.keys()) void this.#read(name);
        attempted();
      },
      lost: () => {
        this.#socket = undefined;
        for (const answer of this.#asked.splice(0)) answer(undefined);
        for (const name of this.#watchers.keys()) this.#tell(name, undefined);
        attempted();
      },
    });
  }

  async watch(name: string, watcher: Watcher): Promise<void> {
    await this.#firstAttempt;
    this.#watchers.set(name, [...(this.#watchers.get(name) ?? []), watcher]);
    await this.#read(name);
  }

  async drive(name: string, isHigh: boolean): Promise<void> {
    await this.#firstAttempt;
    const answer = await this.#ask({ verb: 'drive', name, isHigh });
    if (!answer) throw new Error(`Cannot drive ${name}: nothing answers on ${this.path}`);
    if (answer.verb === 'refused') throw new Error(`The board has no output named ${name}`);
  }

  async #read(name: string): Promise<void> {
    const answer = await this.#ask({ verb: 'watch', name });
    if (answer?.verb === 'refused') this.complain(`The board has no line named ${name}`);
  }

  #ask(request: LineMessage): Promise<LineMessage | undefined> {
    return new Promise((resolve) => {
      if (!this.#socket) return resolve(undefined);
      this.#asked.push(resolve);
      sendMessage(this.#socket, request);
    });
  }

  #receive(message: LineMessage): void {
    if (message.verb !== 'refused') this.#tell(message.name, message.isHigh);
    if (message.verb !== 'changed') this.#asked.shift()?.(message);
  }

  #tell(name: string, isHigh: boolean | undefined): void {
    for (const watcher of this.#watchers.get(name) ?? []) watcher(isHigh);
  }
}
