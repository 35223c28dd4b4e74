// Fills what docs/limits.md says that the front doors hold, on a BMC whose memory is capped.

import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { OLD_SENSORS_PATH, OldSensors } from '@pilotlight/interfaces/legacy';
import { LOGGING_PATH, LoggingCreate } from '@pilotlight/interfaces/logging';
import { defer, PASSWORD } from '@pilotlight/testing';
import { afterEach, beforeAll, expect, test } from 'vitest';
import {
  Login,
  openSession,
  requestMessage,
  statusOf,
} from '../../packages/net-ipmid/test/client.ts';
import { archiveOf } from '../firmware/support/archives.ts';
import { OLD, restBelow } from '../legacy/support.ts';
import { ipmi } from '../power/machine.ts';
import { ACCOUNTS, Client, ENTRIES, linksOf, ROOT, SYSTEM, serve } from '../redfish/support.ts';
import { inTurn, long, many, said, startCapped } from './support/limits.ts';
import { busPidOf } from './support/processes.ts';

const STREAM = `${ROOT}/EventService/SSE`;
const [NO_ROOM, UNKNOWN_LOGIN] = [0x01, 0x02];

let redfish;
let admin;

beforeAll(async () => {
  redfish = await startCapped();
  admin = await redfish.session();
});

afterEach(async () => {
  expect((await admin.get(SYSTEM)).status).toBe(200);
});

/** Makes an account for this test alone. */
async function userNamed(name: string, role = 'ReadOnly') {
  defer(() => admin.delete(`${ACCOUNTS}/${name}`));
  return redfish.user(name, role);
}

test('there are 15 accounts', async () => {
  await inTurn(14, (at) => userNamed(`user${at}`));
  await expect(redfish.user('another', 'ReadOnly')).rejects.toThrow('can be 15 accounts');
});

test("an account's 65th session ends its longest unused one", async () => {
  await userNamed('busy');
  const [first, second] = await inTurn(64, () => redfish.session('busy'));
  await first.get(SYSTEM);
  await redfish.session('busy');

  expect((await second.get(SYSTEM)).status).toBe(401);
  expect((await first.get(SYSTEM)).status).toBe(200);
});

/** While the BMC's own bus stands still, no service answers, and requests gather. */
async function whileBusIsStopped(work) {
  const pid = await busPidOf(redfish.bmc);
  process.kill(pid, 'SIGSTOP');
  try {
    return await work();
  } finally {
    process.kill(pid, 'SIGCONT');
  }
}

test('24 passwords from an address wait for their check', async () => {
  // One this long is refused without the work of hashing it.
  const logIn = () =>
    new Client(admin.origin).post('/login', { username: 'nobody', password: long(129) });

  let logins;
  const first = await whileBusIsStopped(() => {
    logins = many(25, logIn);
    return Promise.race(logins);
  });
  expect(said(first)).toMatch(/^503 .*Too many logins/s);
  expect((await Promise.all(logins)).filter(({ status }) => status === 503)).toHaveLength(1);
});

test('an account has 16 streams', async () => {
  const user = await userNamed('listener');
  await inTurn(16, () => user.websocket('/subscribe'));
  expect(said(await user.get(STREAM))).toMatch(/^429 .*16/s);
});

test.each([
  [129, 1],
  [257, 3],
])('of %i connections from %i addresses, the oldest is closed', async (count, addresses) => {
  const target = { host: '127.0.0.1', port: Number(new URL(admin.origin).port) };
  const sockets = await inTurn(count, async (at) => {
    const socket = connect({ ...target, localAddress: `127.0.0.${2 + (at % addresses)}` });
    defer(() => socket.destroy());
    await once(socket, 'connect');
    return socket.on('error', () => undefined);
  });
  await expect.poll(() => sockets[0].destroyed).toBe(true);

  // Had they all just timed out, the newest would be closed too.
  const newest = connectSecurely({ socket: sockets.at(-1), rejectUnauthorized: false });
  await once(newest, 'secureConnect');
  newest.on('error', () => undefined);
});

test('there are 20 subscriptions', async () => {
  const Destination = await serve((_, response) => response.end());
  const subscribe = () =>
    admin.post(`${ROOT}/EventService/Subscriptions`, { Destination, Protocol: 'Redfish' });
  for (const { headers } of await inTurn(20, subscribe))
    defer(() => admin.delete(headers.location));
  expect(said(await subscribe())).toMatch(/^409 .*LimitExceeded.*limit is 20/s);
});

test('4 tasks run, and the newest 32 are kept', async () => {
  const update = (ImageURI) =>
    admin.post(`${ROOT}/UpdateService/Actions/UpdateService.SimpleUpdate`, { ImageURI });

  const missing = await serve((_, response) => response.writeHead(404).end());
  const ended = await inTurn(32, async () => {
    const { headers, body } = await update(missing);
    await expect.poll(async () => (await admin.get(headers.location)).status).toBe(400);
    return body;
  });

  const silent = await serve(() => undefined);
  const running = await inTurn(4, async () => (await update(silent)).body);
  expect(said(await update(silent))).toMatch(/^409 .*4 tasks/s);

  const { Members } = await admin.read(`${ROOT}/TaskService/Tasks`);
  expect(linksOf(Members).sort()).toEqual(linksOf([...ended.slice(4), ...running]).sort());
});

test('16 images are staged', async () => {
  const uploader = admin.with({ 'content-type': 'application/octet-stream' });
  const replies = await inTurn(17, (at) =>
    uploader.post('/upload/image', readFileSync(archiveOf(`v${at}`))),
  );
  expect(replies[15].status).toBe(200);
  expect(said(replies[16])).toMatch(/^507 .*16 images/s);
});

test('the log keeps 200 errors and 10 notes, and a stream can catch up on 256 events', async () => {
  const stream = await admin.events(STREAM);
  const log = redfish.bmc.mapper.client(LoggingCreate, LOGGING_PATH);
  const create = (Severity) => (at) =>
    log.call('Create', { Message: `${Severity}.${at}`, Severity, AdditionalData: {} });
  await Promise.all([...many(250, create('Error')), ...many(11, create('Debug'))]);

  const { Members } = await admin.read(ENTRIES);
  const kept = Members.map(({ Message }) => Message);
  const edges = ['Error.49', 'Error.249', 'Debug.0', 'Debug.10'];
  expect(edges.filter((edge) => kept.includes(edge))).toEqual(['Error.249', 'Debug.10']);
  expect(kept).toHaveLength(210);

  const heard = () => stream.received.flatMap(({ Events }) => Events);
  await expect.poll(() => heard().length).toBeGreaterThan(257);
  const late = await admin.with({ 'last-event-id': heard()[0].EventId }).events(STREAM);
  await expect.poll(() => JSON.stringify(late.received)).toContain('EventBufferExceeded');
});

test('the 2016 API registers 256 sensors', async () => {
  const registry = redfish.bmc.bus.client(OldSensors, 'org.openbmc.LegacyApi', OLD_SENSORS_PATH);
  const register = (at) =>
    registry.call('register', {
      className: 'HwmonSensor',
      path: `${OLD_SENSORS_PATH}/power/s${at}`,
    });
  await Promise.all(many(256, register));
  await expect(register(256)).rejects.toThrow('At most 256 sensors');

  const naming = restBelow(admin, OLD).set('sensors/power/s0', 'filename', long(4097));
  await expect(naming).rejects.toThrow('at most 4096 characters');
});

/** Gives a function that sends a datagram from this address, and returns the answer. */
async function ipmiFrom(address: string) {
  const socket = createSocket('udp4');
  defer(() => socket.close());
  await once(socket.setMaxListeners(0).bind(0, address), 'listening');

  return async (datagram: Buffer) => {
    socket.send(datagram, redfish.bmc.endpoints.ipmiPort, '127.0.0.1');
    return (await once(socket, 'message'))[0];
  };
}

test.each([
  [257, 1],
  [1025, 5],
])(
  'of %i IPMI logins under way from %i addresses, the oldest is dropped',
  async (count, addresses) => {
    const peers = await inTurn(addresses, (at) => ipmiFrom(`127.0.${addresses}.${1 + at}`));
    const opened = await inTurn(count, (at) => peers[at % addresses](openSession(17)));
    const goOn = async (at) =>
      statusOf(await peers[at % addresses](new Login('root', PASSWORD).rakp1(opened[at])));

    expect([await goOn(0), await goOn(count - 1)]).toEqual([UNKNOWN_LOGIN, 0]);
  },
);

async function ipmiLogIn(ask, name: string) {
  const login = new Login(name, PASSWORD);
  const challenge = await ask(login.rakp1(await ask(openSession(17))));
  return { login, status: statusOf(await ask(login.rakp3(challenge))) };
}

test('an IPMI session has 16 commands answered at a time', async () => {
  const ask = await ipmiFrom('127.0.0.1');
  await userNamed('hasty');
  const { login } = await ipmiLogIn(ask, 'hasty');
  const chassisStatus = (at) => ask(login.seal(0, requestMessage(0, 1, [], at)));

  const first = await whileBusIsStopped(() => Promise.race(many(17, chassisStatus)));
  const [, , , , sequence, , completion] = login.open(first);
  expect([sequence >> 2, completion]).toEqual([16, 0xc0]);
});

test('IPMI has 63 sessions, and one account cannot keep another out', async () => {
  await userNamed('greedy', 'Administrator');
  const ask = await ipmiFrom('127.0.0.1');
  const statuses = await inTurn(64, async () => (await ipmiLogIn(ask, 'greedy')).status);

  // The last is let in if the first has been silent for long enough to give way.
  expect(statuses).toEqual([...Array(63).fill(0), expect.toBeOneOf([0, NO_ROOM])]);
  expect(await ipmi(redfish.bmc, 'session info active')).toMatch(/active sessions +: 63\n/);
});
