// How a client says who it is: a token, a password or a cookie.

import { randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Login, Logins } from './logins.ts';

/** The names that phosphor-rest-server and bmcweb gave it. */
const SESSION_COOKIES = ['sid', 'BMCWEB-SESSION'];

/** bmcweb's clients expect to find it. Here `isCrossSite` does the guarding, so curl needs none. */
const XSRF_COOKIE = 'XSRF-TOKEN';

/** A page cannot set a websocket's headers, so it offers the subprotocol `token.TOKEN`. */
const TOKEN_SUBPROTOCOL = /(?:^|[\s,])token\.(\w+)/;

const COOKIE_SCOPE = 'Path=/; Secure; SameSite=Strict';

export const loginCookies = (token: string): string[] => [
  ...SESSION_COOKIES.map((name) => `${name}=${token}; ${COOKIE_SCOPE}; HttpOnly`),
  `${XSRF_COOKIE}=${randomBytes(12).toString('hex')}; ${COOKIE_SCOPE}`,
];

export const logoutCookies = (): string[] =>
  [...SESSION_COOKIES, XSRF_COOKIE].map((name) => `${name}=; ${COOKIE_SCOPE}; Max-Age=0`);

function cookieTokens(header = ''): string[] {
  return header.split(';').flatMap((pair) => {
    const [name = '', value = ''] = pair.trim().split('=');
    return SESSION_COOKIES.includes(name) ? [value] : [];
  });
}

/** A header outranks a cookie, so wrong credentials never pass on an old login's strength. */
export async function identify(
  headers: IncomingHttpHeaders,
  logins: Logins,
  source: string,
): Promise<Login | undefined> {
  const token =
    headers['x-auth-token'] ?? TOKEN_SUBPROTOCOL.exec(headers['sec-websocket-protocol'] ?? '')?.[1];
  if (token) return logins.byToken(String(token));

  if (headers.authorization) {
    const [scheme = '', value = ''] = headers.authorization.split(/ +/);
    if (/^(token|bearer)$/i.test(scheme)) return logins.byToken(value);

    const [name = '', ...password] = Buffer.from(value, 'base64').toString().split(':');
    if (scheme.toLowerCase() !== 'basic' || password.length === 0) return undefined;
    return logins.byPassword({ name, password: password.join(':'), source });
  }

  return cookieTokens(headers.cookie)
    .slice(0, SESSION_COOKIES.length)
    .map((cookie) => logins.byToken(cookie))
    .find(Boolean);
}

/**
 * Whether a browser sent this for a page of another origin. Browsers name the origin on every
 * change and websocket, and no page can alter that; other clients name none.
 */
export function isCrossSite(headers: IncomingHttpHeaders): boolean {
  const site = headers['sec-fetch-site'];
  if (site) return site !== 'same-origin' && site !== 'none';
  return headers.origin !== undefined && headers.origin !== `https://${headers.host}`;
}
