// The host's serial console as a websocket: bytes out in binary frames, and any frame in as keys.

import { ACCOUNTS_PATH, Accounts } from '@pilotlight/interfaces/users';
import { SerialQueue } from '@pilotlight/service';
import { attachConsole, type ConsoleAttachment } from '@pilotlight/service/console';
import type { WebSocket } from 'ws';
import type { Call } from '../http/call.ts';
import { asHttpError, HttpError } from '../http/errors.ts';
import { refuseInText } from '../http/plain-text.ts';
import { type Door, Router } from '../http/route.ts';
import { CloseCode, requireUpgrade, serveWebSocket } from '../http/websocket.ts';
import type { Web } from '../web.ts';

/** bmcweb's names for it. */
const PATHS = ['/console0', '/console/default'];

async function showOutput(port: ConsoleAttachment, websocket: WebSocket): Promise<void> {
  // The next chunk is fetched only when this one has gone, so a slow client costs no memory.
  for await (const chunk of port.output()) {
    await new Promise((resolve) => websocket.send(chunk, resolve));
  }
}

function takeInput(port: ConsoleAttachment, websocket: WebSocket): void {
  const queue = new SerialQueue();
  let waiting = 0;

  websocket.on('message', async (keys: Buffer) => {
    waiting++;
    websocket.pause();
    try {
      await queue.run(() => port.write(keys));
    } catch (error) {
      // Keys typed at a host that is off are lost, as on a real line. Any other loss is told.
      if (asHttpError(error)?.status !== 503) {
        websocket.close(CloseCode.TryAgainLater, 'The host takes no more input');
      }
    }
    if (--waiting === 0) websocket.resume();
  });
}

export function consoleDoor({ mapper, bus, logins }: Web): Door {
  const accounts = mapper.client(Accounts, ACCOUNTS_PATH);

  async function handle(call: Call): Promise<undefined> {
    const user = call.user.name;
    const account = (await accounts.call('List')).find(({ name }) => name === user);
    if (!account?.groups.includes('hostconsole')) {
      throw new HttpError(403, 'This needs an account with the HostConsole type');
    }
    requireUpgrade(call);

    const port = attachConsole(mapper, { scrollback: true });
    try {
      await port.ready();
      const source = `Console ${call.address}`;
      await accounts.call('Audit', { user, source, action: 'open the console', succeeded: true });

      return await serveWebSocket(call, logins, (websocket) => {
        takeInput(port, websocket);
        showOutput(port, websocket).catch((error: unknown) => {
          websocket.close(CloseCode.GoingAway, 'The console has failed');
          if (!asHttpError(error)) bus.report(error);
        });
      });
    } finally {
      port.close();
    }
  }

  return {
    name: 'Console',
    router: new Router(PATHS.map((path) => ({ method: 'GET', path, role: 'Operator', handle }))),
    refuse: refuseInText,
  };
}
