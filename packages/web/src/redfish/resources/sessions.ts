import * as z from 'zod/mini';
import { loginCookies } from '../../auth/credentials.ts';
import type { Session } from '../../auth/logins.ts';
import { SESSION_TIMEOUT_SECONDS } from '../../settings.ts';
import type { Redfish } from '../context.ts';
import { integer, text } from '../protocol/body.ts';
import { created } from '../protocol/replies.ts';
import {
  collection,
  dateTime,
  type Json,
  link,
  operation,
  type Resource,
  type Target,
} from '../protocol/resource.ts';
import { odataType } from '../protocol/schemas.ts';
import { SESSION_SERVICE, SESSIONS } from '../uris.ts';

const MAX_CONTEXT_CHARACTERS = 256;

const describe = (session: Session): Json => ({
  '@odata.id': `${SESSIONS}/${session.id}`,
  '@odata.type': odataType('Session'),
  Id: session.id,
  Name: 'User Session',
  UserName: session.name,
  Password: null,
  Roles: [session.role],
  SessionType: session.type,
  ClientOriginIPAddress: session.address,
  CreatedTime: dateTime(session.createdAt),
  Context: session.context,
});

export function sessions({ logins, settings }: Redfish): Resource[] {
  const find = (id: string): Session | undefined =>
    logins.sessions().find((session) => session.id === id);

  const mayUse = ({ call }: Target, session: Session | undefined): boolean =>
    !session || session.name === call.login?.name || call.may('Administrator');

  const logIn = operation({
    role: 'Anyone',
    // Clients add properties of their own vendors' here, and those ask nothing of this service.
    body: z.object({
      UserName: z.string(),
      Password: z.string(),
      Context: z.optional(text(MAX_CONTEXT_CHARACTERS)),
    }),
    async run({ UserName, Password, Context }, { call: { address, headers } }) {
      // A page cannot put a token on a websocket or an event stream, so it gets cookies too.
      const isPage = headers['x-requested-with'] !== undefined;
      const { session, token } = await logins.openSession(
        { name: UserName, password: Password, source: `Redfish ${address}` },
        { address, type: isPage ? 'WebUI' : 'Redfish', context: Context },
      );
      const cookies = isPage && { 'set-cookie': loginCookies(token) };
      return created(describe(session), { 'x-auth-token': token, ...cookies });
    },
  });

  const { min, max } = SESSION_TIMEOUT_SECONDS;

  return [
    {
      path: SESSION_SERVICE,
      type: 'SessionService',
      role: 'ReadOnly',
      read: () => ({
        Id: 'SessionService',
        Name: 'Session Service',
        ServiceEnabled: true,
        SessionTimeout: settings.value.sessionTimeoutSeconds,
        Sessions: link(SESSIONS),
      }),
      patch: operation({
        role: 'Administrator',
        body: z.strictObject({ SessionTimeout: integer(min, max) }),
        run: ({ SessionTimeout }) =>
          settings.update((now) => ({
            ...now,
            sessionTimeoutSeconds: SessionTimeout,
          })),
      }),
    },
    {
      ...collection(SESSIONS, 'Session', 'Sessions', (target) =>
        logins.sessions().flatMap((session) => (mayUse(target, session) ? session.id : [])),
      ),
      create: logIn,
    },
    {
      path: `${SESSIONS}/{id}`,
      type: 'Session',
      role: 'ReadOnly',
      permits: (target) => mayUse(target, find(target.id)),
      read({ id }) {
        const session = find(id);
        return session && describe(session);
      },
      remove: {
        role: 'ReadOnly',
        run({ id }) {
          const session = find(id);
          if (session) logins.end(session);
        },
      },
    },
  ];
}
