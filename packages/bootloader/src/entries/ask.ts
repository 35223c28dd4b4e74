// What the shell's `pb-event`, `nvram` and `pb-plugin` run.

import { messageOf, printable } from '@pilotlight/service';
import { CONTROL_SOCKET } from '../image/layout.ts';
import { askLoader } from '../system/control-socket.ts';

const [command = '', ...args] = process.argv.slice(2);

askLoader(CONTROL_SOCKET, { command, args, cwd: process.cwd() })
  .then((reply) => {
    if ('error' in reply) throw new Error(reply.error);
    for (const line of reply.lines) console.log(printable(line));
  })
  .catch((error: unknown) => {
    console.error(`${command}: ${printable(messageOf(error))}`);
    process.exitCode = 1;
  });
