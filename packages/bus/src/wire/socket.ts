import { createConnection, type Socket } from 'node:net';
import { Duplex } from 'node:stream';
import handshake from 'dbus-next/lib/handshake.js';
import { StandardError } from '../errors.ts';

export const SYSTEM_BUS_ADDRESS = 'unix:path=/run/dbus/system_bus_socket';

const HANDSHAKE_TIMEOUT_MS = 25_000;

/** Every connection of the process reads into this, where a stream would allocate for each read. */
const READ_BUFFER = Buffer.allocUnsafeSlow(64 * 1024);

/** The first `length` bytes are the chunk, and only until the receiver returns. */
export type Receiver = (buffer: Buffer, length: number) => void;

/** The address of a bus that listens on this socket file. */
export function addressOfSocket(path: string): string {
  const escapeBytes = (text: string): string =>
    Buffer.from(text).toString('hex').replace(/../g, '%$&');
  return `unix:path=${path.replace(/[^\w/.-]+/g, escapeBytes)}`;
}

/** D-Bus specification, "Server Addresses". Of its transports, a BMC needs only socket files. */
export function socketPathOf(address: string): string {
  for (const alternative of address.split(';')) {
    const path = /^unix:(?:.*,)?path=([^,]+)/.exec(alternative)?.[1];
    if (path) return decodeURIComponent(path);
  }
  throw new Error('only unix:path= addresses are supported');
}

function authenticate(path: string, receive: Receiver): Promise<Socket> {
  return new Promise((resolve, reject) => {
    // dbus-next wants a stream for its few lines of text.
    const greeting = new Duplex({
      read: () => undefined,
      write: (line, _encoding, done) => {
        socket.write(line);
        done();
      },
    });
    let take: Receiver = (buffer, length) => greeting.push(Buffer.copyBytesFrom(buffer, 0, length));

    const callback = (length: number): boolean => {
      take(READ_BUFFER, length);
      return true;
    };
    const socket = createConnection({ path, onread: { buffer: READ_BUFFER, callback } });
    const fail = (error: Error): void => {
      socket.destroy();
      reject(error);
    };

    socket.setTimeout(HANDSHAKE_TIMEOUT_MS, () => fail(new Error('it does not answer')));
    socket.on('error', fail);
    socket.once('close', () => reject(new Error('it closed the connection')));
    socket.once('connect', () => {
      handshake(greeting, { authMethods: ['EXTERNAL'] }, (error) => {
        if (error) return fail(new Error('it does not accept this user'));
        socket.setTimeout(0);
        take = receive;
        resolve(socket);
      });
    });
  });
}

/** Connects and authenticates; the socket then carries only messages. */
export async function openSocket(address: string, receive: Receiver): Promise<Socket> {
  try {
    return await authenticate(socketPathOf(address), receive);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw StandardError.NoServer(`Cannot reach the bus at ${address}: ${reason}`);
  }
}
