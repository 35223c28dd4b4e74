import type { Socket } from 'node:net';
import { listenOnSocket } from '@pilotlight/service';
import type { SerialPort } from '../host/serial-port.ts';

/** What is typed at a guest that does not read its serial port is lost beyond this. */
const MAX_TYPED_AHEAD = 64 * 1024;

/** Room for a firmware's whole screen, with its escape sequences. */
const RECENT_LENGTH = 8192;

/** Joins each QEMU in turn to the board's serial line. */
export class GuestSerial {
  #guest: Socket | undefined;
  #recent = '';

  constructor(private readonly port: SerialPort) {
    port.onInput((bytes) => {
      const guest = this.#guest;
      if (guest?.writable && guest.writableLength < MAX_TYPED_AHEAD) guest.write(bytes);
    });
  }

  /** Returns the way to stop. */
  listen(path: string): Promise<() => Promise<void>> {
    return listenOnSocket(path, (socket) => {
      this.#recent = '';
      this.#guest = socket.on('data', (bytes: Buffer) => {
        this.#recent = (this.#recent + bytes.toString('latin1')).slice(-RECENT_LENGTH);
        this.port.write(bytes);
      });
    });
  }

  /** Whether this boot has lately printed the text. */
  shows(text: string): boolean {
    return this.#recent.includes(text);
  }
}
