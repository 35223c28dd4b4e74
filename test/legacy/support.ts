import { defer, PASSWORD, TestBmc } from '@pilotlight/testing';
import { Client, poolOfConnections } from '../../packages/web/test/client.ts';
import { quickBoard } from '../power/machine.ts';

export const OLD = '/org/openbmc';
export const NEW = '/xyz/openbmc_project';

async function dataOf(request) {
  const { status, body } = await request;
  if (status !== 200) throw new Error(`${status}: ${body.data.description}`);
  return body.data;
}

/** The REST calls below one root. Each gives the reply's data, or throws its status and reason. */
export const restBelow = (client, root) => ({
  get: (path) => dataOf(client.get(`${root}/${path}`)),
  set: (path, name, data) => dataOf(client.put(`${root}/${path}/attr/${name}`, { data })),
  call: (path, name, ...data) => dataOf(client.post(`${root}/${path}/action/${name}`, { data })),
  delete: (path) => dataOf(client.delete(`${root}/${path}`)),
});

export async function logIn(bmc, username = 'root') {
  const nobody = new Client(bmc.endpoints.https, {}, poolOfConnections());
  const { body } = await nobody.post('/login', { username, password: PASSWORD });
  return nobody.with({ 'x-auth-token': body.token });
}

/** A BMC with a quick host, and both of its REST APIs as root. */
export async function startBoth(options = {}) {
  const bmc = await TestBmc.start({ args: quickBoard(), ...options });
  const admin = await logIn(bmc);
  return { bmc, admin, old: restBelow(admin, OLD), today: restBelow(admin, NEW) };
}

/** The signals of an old interface from now on, as `PATH Name ARGUMENTS`. */
export async function signalsOf(bmc, name) {
  const heard = [];
  const filter = { interface: `org.openbmc.${name}` };
  const unsubscribe = await bmc.bus.subscribe(filter, ({ path, member, body }) => {
    heard.push([path.slice(OLD.length + 1), member, ...body].join(' '));
  });
  defer(unsubscribe);
  return heard;
}

/** busctl on an old object: `busctl(bmc, 'call', 'control/power0', 'control.Power', ...)`. */
export const busctl = (bmc, verb, path, name, ...rest) =>
  bmc.busctl(verb, 'org.openbmc.LegacyApi', `${OLD}/${path}`, `org.openbmc.${name}`, ...rest);
