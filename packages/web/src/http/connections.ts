import type { Socket } from 'node:net';
import { finished } from 'node:stream/promises';
import type { Call } from './call.ts';
import { LAST_REPLIES_MS, MAX_CONNECTIONS, MAX_CONNECTIONS_PER_ADDRESS } from './limits.ts';

interface Connection {
  readonly socket: Socket;
  readonly address: string | undefined;
  hadLogin: boolean;
  latest?: Call;
}

/** A request's socket wraps the one that was accepted, so the two are matched by their ends. */
const keyOf = ({ remoteAddress, remotePort, localAddress }: Socket): string =>
  `${remoteAddress} ${remotePort} ${localAddress}`;

const isStranger = ({ hadLogin, latest }: Connection): boolean => !hadLogin && !latest?.login;

/**
 * Bounds the open connections. At a limit, the oldest on which nobody has logged in makes way, so
 * that no number of idle or slow strangers can keep a user out.
 */
export class Connections {
  readonly #open = new Map<string, Connection>();

  admit(socket: Socket): void {
    const address = socket.remoteAddress;
    const all = [...this.#open];
    const peers = all.filter(([, open]) => open.address === address);

    const crowd =
      peers.length >= MAX_CONNECTIONS_PER_ADDRESS ? peers : all.length >= MAX_CONNECTIONS && all;
    if (crowd) {
      const [key, stranger] = crowd.find(([, open]) => isStranger(open)) ?? [];
      (stranger?.socket ?? socket).destroy();
      if (!key) return;
      this.#open.delete(key);
    }

    const key = keyOf(socket);
    this.#open.set(key, { socket, address, hadLogin: false });
    socket.once('close', () => this.#open.get(key)?.socket === socket && this.#open.delete(key));
  }

  track(call: Call): void {
    const connection = this.#open.get(keyOf(call.request.socket));
    if (!connection) return;
    connection.hadLogin = !isStranger(connection);
    connection.latest = call;
  }

  async closeAll(): Promise<void> {
    const signal = AbortSignal.timeout(LAST_REPLIES_MS);
    await Promise.allSettled(
      [...this.#open.values()].map(
        ({ latest }) => latest?.login && latest.isChange && finished(latest.response, { signal }),
      ),
    );

    for (const { socket } of this.#open.values()) socket.destroy();
  }
}
