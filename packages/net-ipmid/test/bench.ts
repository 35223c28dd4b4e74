// The server with a clock that a test moves, and datagrams passed by hand.

import { createHmac } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { setImmediate as settle } from 'node:timers/promises';
import { GROUPS } from '@pilotlight/interfaces/users';
import { defer, ManualClock } from '@pilotlight/testing';
import { expect, vi } from 'vitest';
import { CIPHER_SUITES } from '../src/ciphers.ts';
import { LanServer } from '../src/server.ts';
import { DEFAULT_ACCESS, DEFAULT_SOL } from '../src/settings.ts';
import { Login, openSession, requestMessage, statusOf, u32 } from './client.ts';

export const SECRET = 'secret';
export const IDLE_LIMIT_MS = 60_000;

const ROLES = { root: 'Administrator', op: 'Operator', viewer: 'ReadOnly' };

function keyed({ digest, requestedRole, name }, ...parts) {
  const user = Buffer.from([requestedRole, name.length, ...Buffer.from(name)]);
  return createHmac(digest, SECRET)
    .update(Buffer.concat([...parts, user]))
    .digest();
}

const accounts = () => ({
  audit: vi.fn(),
  begin: vi.fn(async ({ name }) => (ROLES[name] ? Buffer.alloc(32) : 'refused')),
  finish: vi.fn(async (exchange, proof) => {
    const { name, consoleRandom, bmcRandom, consoleId } = exchange;
    if (!keyed(exchange, bmcRandom, u32(consoleId)).equals(proof)) return 'refused';

    const account = { id: 1, name, role: ROLES[name], groups: GROUPS, callbackOnly: false };
    return { account, sessionKey: keyed(exchange, consoleRandom, bmcRandom) };
  }),
});

function hostConsole() {
  let stream: PassThrough | undefined;
  const host = {
    print: (text) => stream.write(text),
    write: vi.fn(async (_data) => undefined),
    sendBreak: vi.fn(async () => undefined),
    attach() {
      const own = new PassThrough();
      stream = own;
      return { ...host, ready: async () => undefined, output: () => own, close: () => own.end() };
    },
  };
  return host;
}

export function startBench(suites = CIPHER_SUITES) {
  const clock = new ManualClock();
  const inboxes = new Map<number, Buffer[]>();
  const bugs = [];
  const host = hostConsole();
  const settings = { access: { ...DEFAULT_ACCESS }, sol: { ...DEFAULT_SOL } };

  const ports = {
    clock,
    suites,
    port: 623,
    idleLimitMs: IDLE_LIMIT_MS,
    accounts: accounts(),
    ipmid: {
      execute: vi.fn(async (_, { privilege }) => ({ completion: 0, data: Buffer.of(privilege) })),
      nameOf: async ({ command }) => (command === 1 ? 'Get Device ID' : 'Chassis Control'),
    },
    access: () => settings.access,
    solSettings: () => settings.sol,
    attachConsole: host.attach,
    guid: () => Buffer.alloc(16, 0x47),
    report: (error) => bugs.push(error),
    send: (datagram, { port }) => inboxes.get(port).push(datagram),
  };
  const server = new LanServer(ports);
  defer(() => expect(bugs).toEqual([]));

  function socket(address = '192.0.2.1') {
    const peer = { address, port: 1000 + inboxes.size };
    const inbox = [];
    inboxes.set(peer.port, inbox);

    /** What has arrived since the last look. */
    const received = () => settle().then(() => inbox.splice(0));
    function send(datagram: Buffer) {
      Promise.resolve(server.receive(datagram, peer)).catch(ports.report);
      return received();
    }
    return { send, received, ask: async (datagram) => (await send(datagram))[0] };
  }

  /** A session at its highest level; or, if the login fails, only its status. */
  async function logIn(name = 'root', { suite = 17, level = 4, password = SECRET } = {}) {
    const { send, received, ask } = socket();
    const login = new Login(name, password, suite, level);
    const rakp2 = await ask(login.rakp1(await ask(openSession(suite))));
    const status = statusOf(rakp2) || statusOf(await ask(login.rakp3(rakp2)));
    if (status) return { status };

    let sequence = 0;
    const opened = (datagrams) => datagrams.map((datagram) => login.open(datagram));
    const exchange = async (type, payload) => opened(await send(login.seal(type, payload)));

    /** The completion code and data; undefined if there is no answer. */
    async function command(netFn: number, code: number, ...data: number[]) {
      const replies = await exchange(0, requestMessage(netFn, code, data, ++sequence));
      return replies.length > 0 ? [...replies.at(-1).subarray(6, -1)] : undefined;
    }
    for (const wanted of [3, 4]) await command(6, 0x3b, wanted);
    return { status, login, send, exchange, command, received: () => received().then(opened) };
  }

  return { ...ports, server, settings, host, socket, logIn };
}
