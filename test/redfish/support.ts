import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { defer, PASSWORD, TestBmc } from '@pilotlight/testing';
import { basic, Client, poolOfConnections } from '../../packages/web/test/client.ts';
import { quickBoard } from '../power/machine.ts';

export { basic, Client };

export const ROOT = '/redfish/v1';
export const SYSTEM = `${ROOT}/Systems/system`;
export const CHASSIS = `${ROOT}/Chassis/1`;
export const MANAGER = `${ROOT}/Managers/bmc`;
export const ACCOUNTS = `${ROOT}/AccountService/Accounts`;
export const SESSIONS = `${ROOT}/SessionService/Sessions`;
export const ENTRIES = `${SYSTEM}/LogServices/EventLog/Entries`;
export const RESET = `${SYSTEM}/Actions/ComputerSystem.Reset`;

/** A BMC with a quick host, and clients for it. */
export async function startRedfish({
  args = quickBoard(),
  stateDir = undefined,
  keepAlive = true,
} = {}) {
  const bmc = await TestBmc.start({ args, stateDir });
  const nobody = new Client(bmc.endpoints.https, {}, keepAlive && poolOfConnections());
  const admin = nobody.with(basic('root', PASSWORD));

  return {
    bmc,
    nobody,
    admin,
    /** Makes an account, and returns a client that logs in to it. */
    async user(UserName, RoleId, more = {}) {
      const { status, text } = await admin.post(ACCOUNTS, {
        UserName,
        Password: PASSWORD,
        RoleId,
        ...more,
      });
      if (status !== 201) throw new Error(text);
      return nobody.with(basic(UserName, PASSWORD));
    },
    async session(UserName = 'root') {
      const { headers } = await nobody.post(SESSIONS, { UserName, Password: PASSWORD });
      const client = nobody.with({ 'x-auth-token': headers['x-auth-token'] });
      return Object.assign(client, { uri: headers.location });
    },
  };
}

/** A reply's status and the names of its messages, such as `400 PropertyUnknown`. */
export function outcome({ status, body }) {
  const messages = body?.error?.['@Message.ExtendedInfo'] ?? [];
  const keys = messages.map(({ MessageId }) => MessageId.split('.').at(-1));
  return [status, ...keys.filter((key) => key !== 'Reason')].join(' ');
}

export const linksOf = (members) => members.map((member) => member['@odata.id']);

/** A web server on loopback. Returns its origin. */
export async function serve(listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
