// How a command in the shell reaches the loader: one JSON request, then one JSON reply.

import { connect, createServer, type Server, type Socket } from 'node:net';
import { messageOf } from '@pilotlight/service';
import type { ShellRequest } from '../loader/shell-commands.ts';

export type ShellReply = { lines: string[] } | { error: string };

function readJson<T>(socket: Socket): Promise<T> {
  const chunks: Buffer[] = [];
  return new Promise<void>((resolve, reject) => {
    socket
      .on('data', (chunk) => chunks.push(chunk))
      .on('end', resolve)
      .on('error', reject);
  }).then(() => JSON.parse(String(Buffer.concat(chunks))));
}

export function serveShell(
  path: string,
  run: (request: ShellRequest) => Promise<string[]>,
): Server {
  return createServer({ allowHalfOpen: true }, async (socket) => {
    const reply: ShellReply = await readJson<ShellRequest>(socket)
      .then(run)
      .then(
        (lines) => ({ lines }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
    socket.end(JSON.stringify(reply));
  }).listen(path);
}

export function askLoader(path: string, request: ShellRequest): Promise<ShellReply> {
  return readJson(connect(path).end(JSON.stringify(request)));
}
