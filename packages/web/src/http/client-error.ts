import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { errnoOf } from '@pilotlight/service';

const STATUS_BY_CODE: Record<string, number> = {
  ERR_HTTP_REQUEST_TIMEOUT: 408,
  HPE_HEADER_OVERFLOW: 431,
  HPE_INVALID_METHOD: 501,
};

/** Answers what is not even a request that Node can parse. */
export function refuseConnection(error: Error, socket: Socket): void {
  const status = STATUS_BY_CODE[errnoOf(error) ?? ''] ?? 400;
  const headers = 'Connection: close\r\nContent-Length: 0';
  if (socket.writable)
    socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n`);
  socket.destroy();
}
