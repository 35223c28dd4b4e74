import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { connect } from 'node:net';
import type { Readable } from 'node:stream';
import { UnsupportedRequest } from '@pilotlight/interfaces/errors';

/** An open serial port. It is closed by destroying its output. */
export interface Port {
  readonly output: Readable;
  /** Bytes that have been written but that the host has not taken. */
  backlog(): number;
  write(data: Buffer): void;
  sendBreak(): Promise<void>;
}

async function openSocket(path: string): Promise<Port> {
  const socket = connect(path);
  await once(socket, 'connect');

  return {
    output: socket,
    backlog: () => socket.writableLength,
    write: (data) => void socket.write(data),
    sendBreak: () => Promise.reject(UnsupportedRequest('A socket cannot carry a break')),
  };
}

export async function openPort(path: string, baud: number): Promise<Port> {
  const kind = await stat(path);
  if (kind.isSocket()) return openSocket(path);
  if (!kind.isCharacterDevice()) throw new Error('it is neither a tty nor a socket');

  const { openTty } = await import('./tty.ts');
  return openTty(path, baud);
}
