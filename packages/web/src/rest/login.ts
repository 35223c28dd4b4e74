import { loginCookies, logoutCookies } from '../auth/credentials.ts';
import type { Logins } from '../auth/logins.ts';
import type { Call } from '../http/call.ts';
import { HttpError } from '../http/errors.ts';
import { isRecord } from '../http/json.ts';
import type { Reply, Route } from '../http/route.ts';
import { success } from './envelope.ts';

function credentialsIn(body: unknown): { name: string; password: string } {
  const given = isRecord(body) ? (body.data ?? body) : undefined;
  const pair = isRecord(given) ? [given.username, given.password] : given;
  const [name, password]: unknown[] = Array.isArray(pair) && pair.length === 2 ? pair : [];
  if (typeof name === 'string' && typeof password === 'string') return { name, password };

  const forms = '{"data": [USER, PASSWORD]} or {"username": USER, "password": PASSWORD}';
  throw new HttpError(400, `The body must be ${forms}`);
}

const withCookies = (reply: Reply, cookies: string[]): Reply => ({
  ...reply,
  headers: { ...reply.headers, 'set-cookie': cookies },
});

export function loginRoutes(logins: Logins): Route[] {
  async function login(call: Call): Promise<Reply> {
    const { address } = call;
    const credentials = { ...credentialsIn(await call.json()), source: `REST ${address}` };
    const { session, token } = await logins.openSession(credentials, { address, type: 'WebUI' });
    return withCookies(success(`User '${session.name}' logged in`, { token }), loginCookies(token));
  }

  function logout({ user }: Call): Reply {
    logins.end(user);
    return withCookies(success(`User '${user.name}' logged out`), logoutCookies());
  }

  return [
    { method: 'POST', path: '/login', role: 'Anyone', handle: login },
    { method: 'POST', path: '/logout', role: 'ReadOnly', handle: logout },
  ];
}
