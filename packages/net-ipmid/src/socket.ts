import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { type Log, listenError, UserError } from '@pilotlight/service';

/** Room for a burst, so that a flood does not push a session's packets out of the kernel's queue. */
const RECEIVE_BUFFER_BYTES = 1024 * 1024;

export async function bindSocket(address: string, port: number, log: Log): Promise<Socket> {
  const family = isIP(address);
  if (!family) throw new UserError(`--bind: "${address}" is not an IP address`);

  const socket = createSocket({
    type: family === 6 ? 'udp6' : 'udp4',
    recvBufferSize: RECEIVE_BUFFER_BYTES,
    // Every address here is a number already. Node's own look-up would defer each reply.
    lookup: (numeric, _options, found) => found(null, numeric, family),
  });

  try {
    const listening = once(socket, 'listening');
    socket.bind(port, address);
    await listening;
  } catch (error) {
    socket.close();
    throw listenError('IPMI', address, port, error);
  }
  return socket.on('error', (error) => log.warn(`The IPMI socket failed: ${error.message}`));
}
