import { beforeAll, expect, test } from 'vitest';
import { PASSWORD, startBench } from './bench.ts';
import { basic } from './client.ts';

const LIST = '/xyz/openbmc_project/list';

let bench;
beforeAll(async () => {
  bench = await startBench();
});

const statusWith = async (headers) => (await bench.nobody.with(headers).get(LIST)).status;

test.each([
  { data: ['Operator', PASSWORD] },
  { username: 'Operator', password: PASSWORD },
  { data: { username: 'Operator', password: PASSWORD } },
])('login form %# gives a token and cookies that each work', async (form) => {
  const { body, headers } = await bench.nobody.post('/login', form);
  const { token } = body;
  expect(body).toMatchObject({ data: "User 'Operator' logged in", status: 'ok' });
  expect(headers['set-cookie'][0]).toBe(`sid=${token}; Path=/; Secure; SameSite=Strict; HttpOnly`);

  expect(await statusWith({ 'x-auth-token': token })).toBe(200);
  expect(await statusWith({ authorization: `Token ${token}` })).toBe(200);
  expect(await statusWith({ cookie: `a=b; sid=${token}` })).toBe(200);
  expect(await statusWith({ cookie: `sid=old; BMCWEB-SESSION=${token}` })).toBe(200);
  expect(await statusWith({ cookie: `sid=${token}`, ...basic('Operator', 'wrong') })).toBe(401);
});

test.each([
  [{ data: ['Operator', 'wrong-secret'] }, 401],
  [{ data: ['Operator', 'wrong-secret\0'] }, 401],
  [{ data: ['Operator'] }, 400],
  ['{"data": ["Operator", wrong-secret]}', 400],
])('a bad login %# is refused without repeating the password', async (body, status) => {
  const reply = await bench.nobody.post('/login', body);
  expect([reply.status, reply.headers['set-cookie']]).toEqual([status, undefined]);
  expect(reply.text + bench.rig.logged.join('')).not.toContain('wrong-secret');
});

test('without a login, what exists and what does not look the same', async () => {
  for (const path of [LIST, '/xyz/openbmc_project/nothing', '/org/freedesktop', '/login']) {
    const { status, headers } = await bench.nobody.get(path);
    expect([status, headers['www-authenticate']]).toEqual([401, expect.stringMatching(/^Basic/)]);
  }
});

test("a page's script gets no challenge, which would open a password box", async () => {
  const { headers } = await bench.nobody.with({ 'sec-fetch-dest': 'empty' }).get(LIST);
  expect(headers['www-authenticate']).toBeUndefined();
});

test.each([
  { origin: 'https://elsewhere.example' },
  { origin: 'https://127.0.0.1:1' },
  { origin: 'null' },
  { 'sec-fetch-site': 'same-site' },
])('a change from another site is refused: %o', async (headers) => {
  const client = await bench.session();
  expect((await client.with(headers).post('/logout')).status).toBe(403);
  expect((await client.with({ origin: client.origin }).post('/logout')).status).toBe(200);
});

test('logout ends that session and its websocket, and no other', async () => {
  const [leaving, staying] = [await bench.session(), await bench.session()];
  const { closed } = await leaving.websocket('/subscribe');

  await leaving.post('/logout', { data: [] });
  expect(await closed).toBe(1008);
  expect([(await leaving.get(LIST)).status, (await staying.get(LIST)).status]).toEqual([401, 200]);
});

test('a revoked account loses its sessions and websockets, and others keep theirs', async () => {
  const [revoked, other] = [await bench.session('ReadOnly'), await bench.session('Operator')];
  const sockets = [
    await revoked.websocket('/subscribe'),
    await bench.reader.websocket('/subscribe'),
  ];

  bench.revoke('ReadOnly');
  expect(await Promise.all(sockets.map(({ closed }) => closed))).toEqual([1008, 1008]);
  expect([(await revoked.get(LIST)).status, (await other.get(LIST)).status]).toEqual([401, 200]);
});
