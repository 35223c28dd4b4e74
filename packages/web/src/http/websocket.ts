import type { WebSocket } from 'ws';
import type { Logins } from '../auth/logins.ts';
import type { Call } from './call.ts';
import { HttpError } from './errors.ts';
import { HEARTBEAT_MS, MAX_UNSENT_BYTES, MAX_WEBSOCKET_MESSAGE_BYTES } from './limits.ts';

/** RFC 6455, section 7.4.1. */
export const CloseCode = {
  GoingAway: 1001,
  BadData: 1007,
  PolicyViolation: 1008,
  TryAgainLater: 1013,
} as const;

/** Throws unless the client has asked for a websocket. */
export function requireUpgrade({ headers }: Call): void {
  if (headers.upgrade?.toLowerCase() === 'websocket') return;
  throw new HttpError(426, 'This is a websocket', { upgrade: 'websocket' });
}

function dropWhenSilent(websocket: WebSocket): void {
  let answered = true;
  const heartbeat = setInterval(() => {
    if (!answered) return websocket.terminate();
    answered = false;
    websocket.ping();
  }, HEARTBEAT_MS);

  websocket.on('pong', () => {
    answered = true;
  });
  websocket.once('close', () => clearInterval(heartbeat));
}

/**
 * Turns a call into a websocket that ends with its login. `serve` runs before any message is
 * read. Resolves once the connection has closed, also if the handshake fails.
 */
export async function serveWebSocket(
  call: Call,
  logins: Logins,
  serve: (websocket: WebSocket) => void,
): Promise<undefined> {
  requireUpgrade(call);
  const { WebSocketServer } = await import('ws');
  const { request, response } = call;
  const { socket } = request;
  if (socket.destroyed) return;

  const closed = new Promise((resolve) => socket.once('close', resolve));
  let end = (): void => void socket.destroy();
  const release = logins.hold(call.user, () => end());

  response.detachSocket(socket);
  const server = new WebSocketServer({ noServer: true, maxPayload: MAX_WEBSOCKET_MESSAGE_BYTES });
  server.handleUpgrade(request, socket, Buffer.alloc(0), (websocket) => {
    end = () => {
      websocket.removeAllListeners('message');
      websocket.close(CloseCode.PolicyViolation, 'The login has ended');
    };
    // The library closes the websocket itself, with the code that fits the fault.
    websocket.on('error', () => undefined);
    dropWhenSilent(websocket);
    serve(websocket);
  });

  await closed;
  release();
}

/** A client that does not keep up is dropped, rather than kept for in memory. */
export function sendOrDrop(websocket: WebSocket, data: string | Buffer): void {
  if (websocket.bufferedAmount > MAX_UNSENT_BYTES) websocket.terminate();
  else websocket.send(data);
}
