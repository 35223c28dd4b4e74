// Lines over a stream socket, as text. A client sends "watch NAME", "drive NAME 0" or
// "drive NAME 1". The chip answers each, in order, with "is NAME 0", "is NAME 1" or
// "refused NAME", and sends "changed NAME 0" or "changed NAME 1" for a watched line.

import type { Socket } from 'node:net';

const MAX_MESSAGE_LENGTH = 128;
const MESSAGE = /^(watch|drive|is|refused|changed) (\S+)(?: ([01]))?$/;

export interface LineMessage {
  verb: 'watch' | 'drive' | 'is' | 'refused' | 'changed';
  name: string;
  isHigh?: boolean | undefined;
}

export function sendMessage(socket: Socket, { verb, name, isHigh }: LineMessage): void {
  socket.write(`${verb} ${name}${isHigh === undefined ? '' : ` ${Number(isHigh)}`}\n`);
}

/** Hangs up on a peer that speaks anything else. */
export function receiveMessages(socket: Socket, receive: (message: LineMessage) => void): void {
  let partial = '';

  socket.setEncoding('latin1').on('data', (text: string) => {
    const lines = (partial + text).split('\n');
    partial = lines.pop() ?? '';

    for (const line of lines) {
      const [, verb, name, level] = MESSAGE.exec(line) ?? [];
      if (!name || socket.destroyed) return void socket.destroy();
      receive({
        verb: verb as LineMessage['verb'],
        name,
        isHigh: level ? level === '1' : undefined,
      });
    }
    if (partial.length > MAX_MESSAGE_LENGTH) socket.destroy();
  });
}
