import { createSocket } from 'node:dgram';
import { once } from 'node:events';

/** A free UDP port below 32768. The kernel picks none there, so no other test is handed it. */
export async function freeLowPort() {
  for (let port = 20_000 + (process.pid % 10_000); ; port++) {
    const socket = createSocket('udp4');
    try {
      await once(socket.bind(port, '127.0.0.1'), 'listening');
      return port;
    } catch (error) {
      if (error.code !== 'EADDRINUSE') throw error;
    } finally {
      socket.close();
    }
  }
}
