import { expect, test, vi } from 'vitest';
import {
  Logins,
  MAX_CHECKS_PER_SOURCE,
  MAX_SESSIONS_PER_ACCOUNT,
  MAX_STREAMS_PER_ACCOUNT,
  REMEMBER_PASSWORD_MS,
} from '../src/auth/logins.ts';

const IDLE_MS = 1000;

function setUp() {
  const clock = { time: 0, now: () => 0, monotonic: () => clock.time, after: () => () => {} };
  const authenticate = vi.fn(async () => 'Operator' as const);
  const logins = new Logins({ authenticate }, clock, () => IDLE_MS);

  const credentials = (name = 'ada', source = 'here') => ({ name, password: 'word', source });
  const open = (name?) => logins.openSession(credentials(name), { address: '', type: 'Redfish' });
  return { clock, authenticate, logins, credentials, open };
}

test('a session ends when it has been idle, and use or a stream keeps it', async () => {
  const { clock, logins, open } = setUp();
  const [idle, used, streaming] = [await open(), await open(), await open()];
  const release = logins.hold(streaming.session, () => {});

  clock.time = IDLE_MS - 1;
  logins.byToken(used.token);
  clock.time = IDLE_MS;
  expect(logins.byToken(idle.token)).toBeUndefined();
  expect(logins.sessions()).toEqual([used.session, streaming.session]);

  release();
  clock.time += IDLE_MS;
  expect(logins.sessions()).toEqual([]);
});

test("one session too many ends that account's longest unused", async () => {
  const { clock, logins, open } = setUp();
  const other = await open('bob');
  const own = [];
  for (; own.length < MAX_SESSIONS_PER_ACCOUNT; clock.time++) own.push(await open());

  logins.byToken(own[0].token);
  await open();
  const areOpen = [other, ...own.slice(0, 3)].map(({ token }) => Boolean(logins.byToken(token)));
  expect(areOpen).toEqual([true, true, false, true]);
});

test('one stream too many is refused', async () => {
  const { logins, open } = setUp();
  const { session } = await open();
  for (let held = 0; held < MAX_STREAMS_PER_ACCOUNT; held++) logins.hold(session, () => {});
  expect(() => logins.hold(session, () => {})).toThrow('websockets and event streams');
});

test('a password is checked once for many requests, and again later or when revoked', async () => {
  const { clock, authenticate, logins, credentials } = setUp();
  await Promise.all(Array.from({ length: 100 }, () => logins.byPassword(credentials())));
  await logins.byPassword(credentials());
  expect(authenticate).toHaveBeenCalledTimes(1);

  logins.revoke('ada');
  await logins.byPassword(credentials());
  clock.time = REMEMBER_PASSWORD_MS;
  await logins.byPassword(credentials());
  expect(authenticate).toHaveBeenCalledTimes(3);
});

test("one address's waiting logins are bounded, and keep no other address out", async () => {
  const { authenticate, logins, credentials } = setUp();
  for (let index = 0; index < MAX_CHECKS_PER_SOURCE; index++) {
    authenticate.mockReturnValueOnce(new Promise(() => {}));
    void logins.byPassword(credentials(`guess${index}`));
  }
  await expect(logins.byPassword(credentials())).rejects.toMatchObject({ status: 503 });
  expect(await logins.byPassword(credentials('ada', 'elsewhere'))).toMatchObject({ name: 'ada' });
});
