import type { Socket } from 'node:net';
import { BusError, StandardError } from './errors.ts';
import { type ErrorReporter, guarded, Listeners } from './listeners.ts';
import { Framer } from './wire/framer.ts';
import { encodeMessage, type Message, MessageType, type OutgoingMessage } from './wire/message.ts';
import { openSocket } from './wire/socket.ts';

export const DEFAULT_TIMEOUT_MS = 25_000;

const MAX_SERIAL = 0xffff_ffff;

export const DAEMON = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
} as const;

/** A method call in wire terms, for callers that have no declaration to go by. */
export interface RawCall {
  destination: string;
  path: string;
  interface: string;
  member: string;
  signature?: string;
  body?: readonly unknown[];
  timeoutMs?: number;
}

export type ReplyHandler = (reply: Message | BusError) => void;

/** One socket to the bus: numbers what is sent and pairs replies with calls. */
export class Connection {
  readonly onCall: Listeners<Message>;
  readonly onSignal: Listeners<Message>;
  readonly onClosed: Listeners;
  uniqueName = '';

  #socket: Socket | undefined;
  #serial = 0;
  readonly #pending = new Map<number, { handle: ReplyHandler; timer: NodeJS.Timeout }>();

  constructor(
    readonly address: string,
    readonly report: ErrorReporter,
  ) {
    this.onCall = new Listeners(report);
    this.onSignal = new Listeners(report);
    this.onClosed = new Listeners(report);
  }

  get isOpen(): boolean {
    return this.#socket !== undefined;
  }

  /** May be called again after the bus has gone away. */
  async open(): Promise<void> {
    const socket = await openSocket(this.address);
    const framer = new Framer((message) => this.#receive(message));
    this.#socket = socket;

    socket.on('data', (chunk: Buffer) => {
      try {
        framer.push(chunk);
      } catch (error) {
        this.report(error);
        socket.destroy();
      }
    });
    socket.once('close', () => this.#drop(socket));
    socket.resume();

    this.uniqueName = String(await this.callDaemon('Hello'));
  }

  /** Delivers what has been sent, then disconnects. */
  async close(): Promise<void> {
    const socket = this.#socket;
    if (!socket) return;

    this.#drop(socket);
    await new Promise<void>((resolve) => socket.end(resolve));
    socket.destroy();
  }

  /** Sends without expecting a reply. While there is no bus, there is nobody to tell. */
  send(message: OutgoingMessage): number {
    this.#serial = (this.#serial % MAX_SERIAL) + 1;
    const bytes = encodeMessage(message, this.#serial);

    const socket = this.#socket;
    if (socket?.writable) {
      // One system call for all that this turn of the event loop sends.
      if (!socket.writableCorked) {
        socket.cork();
        process.nextTick(() => socket.uncork());
      }
      socket.write(bytes);
    }
    return this.#serial;
  }

  /**
   * Calls a method and handles the reply before any later message. A promise cannot do that:
   * signals that arrive together with the reply would be handled first.
   */
  callInOrder(call: RawCall, handle: ReplyHandler): void {
    if (!this.#socket) {
      handle(StandardError.Disconnected('Not connected to the bus'));
      return;
    }

    const { timeoutMs = DEFAULT_TIMEOUT_MS } = call;
    const serial = this.send({ type: MessageType.METHOD_CALL, ...call });
    const timer = setTimeout(() => {
      const text = `${call.destination} did not answer ${call.member} within ${timeoutMs} ms`;
      this.#settle(serial, StandardError.Timeout(text));
    }, timeoutMs);
    this.#pending.set(serial, { handle, timer });
  }

  call(call: RawCall): Promise<Message> {
    return new Promise((resolve, reject) => {
      this.callInOrder(call, (reply) =>
        reply instanceof BusError ? reject(reply) : resolve(reply),
      );
    });
  }

  /** Calls the bus itself, and returns the reply's one value. */
  async callDaemon(member: string, signature = '', ...body: unknown[]): Promise<unknown> {
    return (await this.call({ ...DAEMON, member, signature, body })).body[0];
  }

  #receive(message: Message): void {
    switch (message.type) {
      case MessageType.METHOD_CALL:
        this.onCall.emit(message);
        break;
      case MessageType.SIGNAL:
        this.onSignal.emit(message);
        break;
      case MessageType.METHOD_RETURN:
        this.#settle(message.replySerial, message);
        break;
      case MessageType.ERROR: {
        const text = message.signature.startsWith('s') ? String(message.body[0]) : '';
        this.#settle(
          message.replySerial,
          new BusError(message.errorName, text || message.errorName),
        );
        break;
      }
    }
  }

  #settle(serial: number, reply: Message | BusError): void {
    const pending = this.#pending.get(serial);
    if (!pending) return;

    this.#pending.delete(serial);
    clearTimeout(pending.timer);
    guarded(this.report, () => pending.handle(reply));
  }

  #drop(socket: Socket): void {
    if (this.#socket !== socket) return;

    this.#socket = undefined;
    for (const serial of [...this.#pending.keys()]) {
      this.#settle(serial, StandardError.Disconnected('The bus connection closed'));
    }
    this.onClosed.emit();
  }
}
