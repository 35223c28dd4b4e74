import type { Socket } from 'node:net';
import { listenOnSocket } from '@pilotlight/service';
import type { SerialPort } from '../host/serial-port.ts';

/** What is typed at a guest that does not read its serial port is lost beyond this. */
const MAX_TYPED_AHEAD = 64 * 1024;

/** How much of a boot's first output is kept, which is enough for the firmware's prompts. */
const OPENING_LENGTH = 8192;

// biome-ignore lint/suspicious/noControlCharactersInRegex: it matches an escape sequence
const CURSOR_MOVE = /\r?\x1b\[\d+;\d+H/g;

/** When its timer interrupts a word, SeaBIOS moves the cursor a step back and forward again. */
export const withoutCursorMoves = (output: string): string => output.replace(CURSOR_MOVE, '');

/** Joins each QEMU in turn to the board's serial line. */
export class GuestSerial {
  #guest: Socket | undefined;
  #opening = '';

  constructor(private readonly port: SerialPort) {
    port.onInput((bytes) => this.type(bytes));
  }

  /** Returns the way to stop. */
  listen(path: string): Promise<() => Promise<void>> {
    return listenOnSocket(path, (socket) => {
      this.#opening = '';
      this.#guest = socket.on('data', (bytes: Buffer) => {
        if (this.#opening.length < OPENING_LENGTH) this.#opening += bytes.toString('latin1');
        this.port.write(bytes);
      });
    });
  }

  type(keys: string | Uint8Array): void {
    const guest = this.#guest;
    if (guest?.writable && guest.writableLength < MAX_TYPED_AHEAD) guest.write(keys);
  }

  /** Whether this boot began by printing the text. */
  hasShown(text: string): boolean {
    return withoutCursorMoves(this.#opening).includes(text);
  }
}
