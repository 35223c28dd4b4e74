import type { Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { BusError, StandardError } from './errors.ts';
import { type ErrorReporter, Listeners } from './listeners.ts';
import { PendingCalls, type ReplyHandler } from './pending-calls.ts';
import { Framer } from './wire/framer.ts';
import { encodeMessage, type Message, MessageType, type OutgoingMessage } from './wire/message.ts';
import { openSocket } from './wire/socket.ts';
import { isLarge, recycle } from './wire/spare.ts';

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

/** Spelled out, as spreading an object costs a good part of a call. */
export function addressed(
  call: Omit<RawCall, 'destination' | 'path'>,
  destination: string,
  path: string,
): RawCall & OutgoingMessage {
  const { interface: name, member, signature, body, timeoutMs } = call;
  const type = MessageType.METHOD_CALL;
  return { type, destination, path, interface: name, member, signature, body, timeoutMs };
}

/** One socket to the bus: numbers what is sent and pairs replies with calls. */
export class Connection {
  readonly onCall: Listeners<Message>;
  readonly onSignal: Listeners<Message>;
  readonly onClosed: Listeners;
  uniqueName = '';

  #socket: Socket | undefined;
  #serial = 0;
  readonly #pending: PendingCalls;
  #framer: Framer | undefined;
  #received = 0;
  /** The count of received messages after the last round trip during which nothing else came. */
  #drainedAt: number | undefined;

  constructor(
    readonly address: string,
    readonly report: ErrorReporter,
  ) {
    this.#pending = new PendingCalls(report);
    this.onCall = new Listeners(report);
    this.onSignal = new Listeners(report);
    this.onClosed = new Listeners(report);
  }

  get isOpen(): boolean {
    return this.#socket !== undefined;
  }

  /** May be called again after the bus has gone away. */
  async open(): Promise<void> {
    const framer = new Framer((message) => this.#receive(message));
    const socket = await openSocket(this.address, (buffer, length) => {
      try {
        framer.push(buffer, length);
      } catch (error) {
        this.report(error);
        socket.destroy();
      }
    });
    this.#framer = framer;
    this.#socket = socket;
    socket.once('close', () => this.#drop(socket));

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
      socket.write(bytes, isLarge(bytes) ? () => recycle(bytes) : undefined);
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

    this.#pending.add(this.send(addressed(call, call.destination, call.path)), call, handle);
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

  /** A round trip to the bus: afterwards, whatever it had for this connection has arrived. */
  async sync(): Promise<void> {
    const alone = this.#received + 1;
    await this.callDaemon('GetId');
    this.#drainedAt = this.#received === alone ? alone : undefined;
  }

  /**
   * Whether the bus has written nothing since a round trip that found the socket empty. Any other
   * round trip proves less: the bus may have held a message back while the socket was full.
   */
  async isSilent(): Promise<boolean> {
    if (this.#received !== this.#drainedAt) return false;

    // Between two immediates, the event loop reads whatever its sockets have.
    await setImmediate();
    await setImmediate();
    const isWhole = this.#socket?.readable === true && this.#framer?.isBetweenMessages === true;
    return isWhole && this.#received === this.#drainedAt;
  }

  #receive(message: Message): void {
    this.#received++;

    switch (message.type) {
      case MessageType.METHOD_CALL:
        this.onCall.emit(message);
        break;
      case MessageType.SIGNAL:
        this.onSignal.emit(message);
        break;
      case MessageType.METHOD_RETURN:
        this.#pending.settle(message.replySerial, message);
        break;
      case MessageType.ERROR: {
        const text = message.signature.startsWith('s') ? String(message.body[0]) : '';
        this.#pending.settle(
          message.replySerial,
          new BusError(message.errorName, text || message.errorName),
        );
        break;
      }
    }
  }

  #drop(socket: Socket): void {
    if (this.#socket !== socket) return;

    this.#socket = undefined;
    this.#pending.failAll(() => StandardError.Disconnected('The bus connection closed'));
    this.onClosed.emit();
  }
}
