import { mkdir, rm } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { UserError } from './errors.ts';

const FIRST_RETRY_MS = 10;
const LONGEST_RETRY_MS = 500;
const MAX_CONNECTIONS = 16;

function isAnswering(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = connect(path, () => probe.destroy());
    probe.on('error', () => undefined).on('close', (failed) => resolve(!failed));
  });
}

/** Listens in place of any socket that a dead process left. Returns the way to stop. */
export async function listenOnSocket(
  path: string,
  accept: (socket: Socket) => void,
): Promise<() => Promise<void>> {
  if (await isAnswering(path)) throw new UserError(`Another process is listening on ${path}`);
  await mkdir(dirname(path), { recursive: true });
  await rm(path, { force: true });

  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket);
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    accept(socket);
  });
  server.maxConnections = MAX_CONNECTIONS;
  await new Promise<void>((resolve, reject) => server.on('error', reject).listen(path, resolve));

  return () =>
    new Promise((resolve) => {
      server.close(() => resolve());
      for (const socket of sockets) socket.destroy();
    });
}

export interface SocketUser {
  connected(socket: Socket): void;
  /** The connection has ended, or an attempt to make it has failed. */
  lost(): void;
}

/** Connects, and again whenever the other end comes back, until the returned function is called. */
export function stayConnected(path: string, user: SocketUser): () => void {
  let socket: Socket;
  let retry: NodeJS.Timeout | undefined;
  let delayMs = FIRST_RETRY_MS;

  function tryAgain(): void {
    retry = setTimeout(attempt, delayMs);
    delayMs = Math.min(delayMs * 2, LONGEST_RETRY_MS);
    user.lost();
  }

  function attempt(): void {
    socket = connect(path, () => user.connected(socket));
    socket.on('error', () => undefined).on('close', tryAgain);
    // Only a peer that speaks counts as back: one that accepts and hangs up must not cause a spin.
    socket.once('data', () => {
      delayMs = FIRST_RETRY_MS;
    });
  }
  attempt();

  return () => {
    clearTimeout(retry);
    socket.off('close', tryAgain).destroy();
  };
}
