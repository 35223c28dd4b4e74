import type { Socket } from 'node:net';
import type { Line } from './config.ts';
import { type LineMessage, receiveMessages, sendMessage } from './socket-protocol.ts';

/** A client that lets this much go unread has stopped listening. */
const MAX_UNREAD_BYTES = 64 * 1024;

interface Pin {
  isHigh: boolean;
  /** Only a line that the BMC drives has this. */
  onDriven?: (isHigh: boolean) => void;
}

/** The other end of the socket back end: a chip whose lines are wired to a simulation. */
export class SocketChip {
  readonly #pins = new Map<string, Pin>();
  /** Each client, with the lines that it watches. */
  readonly #clients = new Map<Socket, Set<string>>();
  #isReachable = true;

  /** Adds a line that the BMC reads, and returns the way to set it. It starts inactive. */
  input({ name, activeLow }: Line): (isActive: boolean) => void {
    const pin = { isHigh: activeLow };
    this.#pins.set(name, pin);
    return (isActive) => void this.#change(name, pin, isActive !== activeLow);
  }

  /** Adds a line that the BMC drives. It starts inactive, and `listener` hears of its edges. */
  output({ name, activeLow }: Line, listener: (isActive: boolean) => void): void {
    this.#pins.set(name, {
      isHigh: activeLow,
      onDriven: (isHigh) => listener(isHigh !== activeLow),
    });
  }

  /** An unreachable chip has no clients: to a BMC, it is as if its own power had gone. */
  setReachable(isReachable: boolean): void {
    this.#isReachable = isReachable;
    if (!isReachable) for (const socket of this.#clients.keys()) socket.destroy();
  }

  accept(socket: Socket): void {
    if (!this.#isReachable) return void socket.destroy();

    const watched = new Set<string>();
    this.#clients.set(socket, watched);
    socket.on('close', () => this.#clients.delete(socket));
    receiveMessages(socket, (request) => this.#send(socket, this.#answer(request, watched)));
  }

  #answer({ verb, name, isHigh }: LineMessage, watched: Set<string>): LineMessage {
    const pin = this.#pins.get(name);

    if (pin && verb === 'watch') watched.add(name);
    else if (pin?.onDriven && verb === 'drive' && isHigh !== undefined) {
      if (this.#change(name, pin, isHigh)) pin.onDriven(isHigh);
    } else return { verb: 'refused', name };

    return { verb: 'is', name, isHigh: pin.isHigh };
  }

  #change(name: string, pin: Pin, isHigh: boolean): boolean {
    if (pin.isHigh === isHigh) return false;
    pin.isHigh = isHigh;

    for (const [socket, watched] of this.#clients) {
      if (watched.has(name)) this.#send(socket, { verb: 'changed', name, isHigh });
    }
    return true;
  }

  #send(socket: Socket, message: LineMessage): void {
    if (socket.writableLength > MAX_UNREAD_BYTES) socket.destroy();
    else sendMessage(socket, message);
  }
}
