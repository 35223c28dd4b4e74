import { describe, expect, test } from 'vitest';
import { HALF_OPEN_LIMIT_MS, MAX_HALF_OPEN, MAX_HALF_OPEN_PER_ADDRESS } from '../src/half-open.ts';
import { MAX_PENDING_PER_SESSION, REPEAT_WINDOW_MS } from '../src/requests.ts';
import { DISPLACEABLE_AFTER_MS, MAX_SESSIONS, REVOKED_GRACE_MS } from '../src/sessions.ts';
import { IDLE_LIMIT_MS, SECRET, startBench } from './bench.ts';
import { Login, openSession, packet, requestMessage, statusOf } from './client.ts';

const GET_DEVICE_ID = [6, 1];
const powerCycle = (sequence = 9) => requestMessage(0, 2, [2], sequence);

describe('logging in', () => {
  test.each([
    ['an unknown name', 'nobody', {}, 0x0d],
    ['no name', '', {}, 0x0d],
    ['a name with a NUL', 'root\0', {}, 0x0d],
    ['a name of 17 bytes', 'a'.repeat(17), {}, 0x0c],
    ['a wrong password', 'root', { password: 'wrong' }, 0x0f],
    ['the OEM level', 'root', { level: 5 }, 0x09],
  ])('%s is refused', async (_, name, options, status) => {
    const { logIn, server } = startBench();
    expect(await logIn(name, options)).toEqual({ status });
    expect(server.sessions.active()).toEqual([]);
  });

  test('a repeated step gets the same answer, and a wrong proof no second try', async () => {
    const { socket, server, accounts } = startBench();
    const { ask } = socket();
    const twice = async (datagram) => {
      const first = await ask(datagram);
      expect(await ask(datagram)).toEqual(first);
      return first;
    };

    const login = new Login('root', SECRET);
    expect(
      statusOf(await twice(login.rakp3(await twice(login.rakp1(await ask(openSession(17))))))),
    ).toBe(0);
    expect([accounts.begin.mock.calls.length, server.sessions.active().length]).toEqual([1, 1]);

    const right = login.rakp3(await ask(login.rakp1(await ask(openSession(17)))));
    expect(statusOf(await ask(packet(0x14, right.subarray(16, 24))))).toBe(0x0f);
    expect(statusOf(await ask(right))).toBe(0x0f);
  });

  test('while the account store is away there is no answer, and the repeat works', async () => {
    const { socket, accounts } = startBench();
    const { ask } = socket();
    const rakp1 = new Login('root', SECRET).rakp1(await ask(openSession(17)));

    accounts.begin.mockResolvedValueOnce('busy');
    expect(await ask(rakp1)).toBeUndefined();
    expect(statusOf(await ask(rakp1))).toBe(0);
  });

  test('a half-open session expires, and cannot be continued from another address', async () => {
    const { socket, clock } = startBench();
    const { ask } = socket();
    const rakp1 = new Login('root', SECRET).rakp1(await ask(openSession(17)));
    expect(statusOf(await socket('192.0.2.2').ask(rakp1))).toBe(0x02);

    clock.advance(HALF_OPEN_LIMIT_MS);
    expect(statusOf(await ask(rakp1))).toBe(0x02);
    expect(clock.pending).toBe(0);
  });

  test('a flood of half-open sessions is bounded, and spares sessions and other addresses', async () => {
    const { socket, clock, logIn } = startBench();
    const session = await logIn();
    const patient = socket('192.0.2.99');
    const opened = await patient.ask(openSession(17));
    const flood = (address) => {
      const { send } = socket(address);
      return Promise.all(
        Array.from({ length: 2 * MAX_HALF_OPEN_PER_ADDRESS }, () => send(openSession(17))),
      );
    };

    for (let round = 0; round < 4; round++) await flood('192.0.2.1');
    expect(statusOf(await patient.ask(new Login('root', SECRET).rakp1(opened)))).toBe(0);

    for (let host = 2; host < 8; host++) await flood(`192.0.2.${host}`);
    expect(clock.pending).toBe(MAX_HALF_OPEN + 1);
    expect(await session.command(...GET_DEVICE_ID)).toEqual([0, 4]);
    expect((await logIn()).status).toBe(0);
  });
});

describe('privilege', () => {
  test.each([
    ['root', 4, 4],
    ['root', 2, 2],
    ['root', 1, 1],
    ['op', 4, 3],
    ['viewer', 4, 2],
  ])('%s, asking for level %i, gets %i and no more', async (name, level, granted) => {
    const session = await startBench().logIn(name, { level, suite: 3 });
    expect(await session.command(6, 0x3b, granted + 1)).toEqual([granted === 4 ? 0x80 : 0x81]);
    expect(await session.command(...GET_DEVICE_ID)).toEqual([0, granted]);
  });

  test("the channel's limit holds for sessions that are open already", async () => {
    const { logIn, settings } = startBench();
    const session = await logIn();
    settings.access.privilegeLimit = 2;
    expect(await session.command(...GET_DEVICE_ID)).toEqual([0, 2]);
  });

  test("only an administrator closes another's session", async () => {
    const { logIn } = startBench();
    const [root, operator] = [await logIn(), await logIn('op')];

    expect(await operator.command(6, 0x3c, ...root.login.id)).toEqual([0xd4]);
    expect(await root.command(6, 0x3c, 0, 0, 0, 0, 2)).toEqual([0]);
    expect(await root.command(6, 0x3c, 0, 0, 0, 0, 2)).toEqual([0x88]);
    expect(await root.command(6, 0x3c, ...operator.login.id)).toEqual([0x87]);
    expect(await operator.command(...GET_DEVICE_ID)).toBeUndefined();
  });

  test('a revoked session can only close itself, and soon not even that', async () => {
    const { logIn, server, clock, ipmid } = startBench();
    const [first, second, other] = [await logIn(), await logIn(), await logIn('op')];
    server.revoke('root');

    expect(await first.command(...GET_DEVICE_ID)).toEqual([0xd4]);
    expect(await first.command(6, 0x3b, 4)).toEqual([0xd4]);
    expect(await first.command(6, 0x3c, ...first.login.id)).toEqual([0]);
    expect(ipmid.execute).not.toHaveBeenCalled();

    clock.advance(REVOKED_GRACE_MS);
    expect(await second.command(...GET_DEVICE_ID)).toBeUndefined();
    expect(await other.command(...GET_DEVICE_ID)).toEqual([0, 3]);
  });

  test('an account that is revoked while its proof is being checked gets no session', async () => {
    const { logIn, server, accounts } = startBench();
    const finish = accounts.finish.getMockImplementation();
    accounts.finish.mockImplementation((...args) =>
      finish(...args).finally(() => server.revoke('root')),
    );
    expect(await logIn()).toEqual({ status: 0x02 });
  });
});

describe('in a session', () => {
  test('a packet that is replayed, altered or not encrypted is dropped', async () => {
    const { logIn, ipmid } = startBench();
    const { login, send } = await logIn();
    const genuine = login.seal(0, powerCycle());

    for (let position = 4; position < genuine.length; position++) {
      const altered = Buffer.from(genuine);
      altered[position] ^= 1;
      expect(await send(altered)).toEqual([]);
    }
    expect(await send(login.sign(0x40, powerCycle()))).toEqual([]);

    expect(await send(genuine)).toHaveLength(1);
    expect(await send(genuine)).toEqual([]);
    expect(ipmid.execute).toHaveBeenCalledTimes(1);
  });

  test('a retransmitted change runs once and is audited once; a read runs each time', async () => {
    const { logIn, ipmid, accounts, clock } = startBench();
    const { exchange, received } = await logIn();
    let answer: (response) => void;
    ipmid.execute.mockReturnValueOnce(
      new Promise((resolve) => {
        answer = resolve;
      }),
    );

    expect([await exchange(0, powerCycle()), await exchange(0, powerCycle())]).toEqual([[], []]);
    answer({ completion: 0, data: [] });
    const replies = await received();
    expect(replies).toHaveLength(1);
    expect(await exchange(0, powerCycle())).toEqual(replies);
    expect(ipmid.execute).toHaveBeenCalledTimes(1);

    clock.advance(REPEAT_WINDOW_MS);
    await exchange(0, powerCycle());
    for (const _ of [1, 2]) await exchange(0, requestMessage(...GET_DEVICE_ID));

    expect(ipmid.execute).toHaveBeenCalledTimes(4);
    const entry = {
      user: 'root',
      source: 'IPMI 192.0.2.1',
      action: 'Chassis Control',
      succeeded: true,
    };
    expect(accounts.audit.mock.calls).toEqual([[entry], [entry]]);
  });

  test('too many commands at once get "busy"', async () => {
    const { logIn, ipmid } = startBench();
    const { command } = await logIn();
    ipmid.execute.mockReturnValue(new Promise(() => undefined));

    for (let n = 0; n < MAX_PENDING_PER_SESSION; n++) await command(...GET_DEVICE_ID);
    expect(await command(...GET_DEVICE_ID)).toEqual([0xc0]);
  });

  test('Get Session Info finds a session by index, handle or id', async () => {
    const { logIn } = startBench();
    const [{ command }, other] = [await logIn(), await logIn('op')];
    const second = [0, 2, 63, 2, 1, 3, 0x11, 192, 0, 2, 1, 0, 0, 0, 0, 0, 0, 0xe9, 0x03];

    for (const selector of [[2], [0xfe, 2], [0xff, ...other.login.id]]) {
      expect(await command(6, 0x3d, ...selector)).toEqual(second);
    }
    expect(await command(6, 0x3d, 3)).toEqual([0, 0, 63, 2]);
  });
});

describe('slots', () => {
  test('a session lasts while it is used, and leaves no timer behind', async () => {
    const { logIn, clock } = startBench();
    const { command } = await logIn();

    for (const _ of [1, 2]) {
      clock.advance(IDLE_LIMIT_MS - 1);
      expect(await command(...GET_DEVICE_ID)).toEqual([0, 4]);
    }
    clock.advance(IDLE_LIMIT_MS);
    expect(await command(...GET_DEVICE_ID)).toBeUndefined();
    expect(clock.pending).toBe(0);
  });

  test('one account cannot keep another out, and abandoned sessions give way', async () => {
    const { logIn, clock, server } = startBench();
    for (let n = 0; n < MAX_SESSIONS; n++) await logIn('viewer');
    expect(await logIn('viewer')).toEqual({ status: 0x01 });

    const root = await logIn();
    clock.advance(DISPLACEABLE_AFTER_MS);
    for (let n = 1; n < MAX_SESSIONS; n++) expect((await logIn('viewer')).status).toBe(0);
    expect(await logIn('viewer')).toEqual({ status: 0x01 });

    expect(await root.command(...GET_DEVICE_ID)).toEqual([0, 4]);
    expect(server.sessions.active()).toHaveLength(MAX_SESSIONS);
  });
});
