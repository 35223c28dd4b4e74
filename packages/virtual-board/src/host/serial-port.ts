import type { Socket } from 'node:net';
import { type ErrorReporter, Listeners, type Unsubscribe } from '@pilotlight/bus';

/** Under the machine's root: the BMC's end of the host's serial line. */
export const SERIAL_SOCKET = '/dev/host-serial';

/** A line has no flow control: what a slow reader has no room for is lost. */
const MAX_UNREAD_BYTES = 256 * 1024;

/** The host's end of its serial line. */
export class SerialPort {
  readonly #readers = new Set<Socket>();
  readonly #input: Listeners<Buffer>;

  constructor(report: ErrorReporter) {
    this.#input = new Listeners(report);
  }

  accept(socket: Socket): void {
    this.#readers.add(socket);
    socket.on('close', () => this.#readers.delete(socket));
    socket.on('data', (bytes: Buffer) => this.#input.emit(bytes));
  }

  write(output: string | Uint8Array): void {
    for (const socket of this.#readers) {
      if (socket.writableLength < MAX_UNREAD_BYTES) socket.write(output);
    }
  }

  onInput(listener: (bytes: Buffer) => unknown): Unsubscribe {
    return this.#input.add(listener);
  }
}
