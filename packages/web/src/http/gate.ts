// Every request passes here: who is asking, whether they may, and the record of what they changed.

import type { Log } from '@pilotlight/service';
import type { AccountsPort } from '../auth/accounts.ts';
import { identify, isCrossSite } from '../auth/credentials.ts';
import type { Logins } from '../auth/logins.ts';
import type { Call } from './call.ts';
import { asHttpError, HttpError } from './errors.ts';
import { allowedMethods, type Door, type Reply } from './route.ts';

const MAX_AUDITED_CHARACTERS = 300;

/** A script on a page would have the browser put up its own password box. */
function challenge({ headers }: Call): Record<string, string> {
  const fromScript = headers['x-requested-with'] || headers['sec-fetch-dest'] === 'empty';
  return fromScript ? {} : { 'www-authenticate': 'Basic realm="BMC", charset="UTF-8"' };
}

export class Gate {
  constructor(
    private readonly logins: Logins,
    private readonly accounts: AccountsPort,
    private readonly log: Log,
  ) {}

  async answer(door: Door, call: Call): Promise<Reply | undefined> {
    const source = `${door.name} ${call.address}`;
    const reply = await this.#dispatch(door, call, source).catch((error: unknown) =>
      this.#refuse(door, call, error),
    );

    if (call.login && call.isChange) {
      const action = [call.method, call.path, call.auditDetail].filter(Boolean).join(' ');
      this.accounts.audit({
        user: call.login.name,
        source,
        action: action.slice(0, MAX_AUDITED_CHARACTERS),
        succeeded: (reply?.status ?? 200) < 400,
      });
    }
    return reply;
  }

  async #dispatch(door: Door, call: Call, source: string): Promise<Reply | undefined> {
    if ((call.isChange || call.headers.upgrade) && isCrossSite(call.headers)) {
      throw new HttpError(403, 'Requests from another site are refused');
    }

    const found = door.router.find(call.method === 'HEAD' ? 'GET' : call.method, call.path);

    // Even that a path does not exist is told only to those who have logged in.
    const role = Array.isArray(found) ? 'ReadOnly' : found.value.role;
    if (role !== 'Anyone') {
      call.login = await identify(call.headers, this.logins, source);
      call.require(role);
    }

    if (Array.isArray(found)) {
      if (found.length === 0) throw new HttpError(404, `There is nothing at ${call.path}`);
      const allow = allowedMethods(found);
      throw new HttpError(405, `${call.path} takes only ${allow}`, { allow });
    }
    call.params = found.params;
    return found.value.handle(call);
  }

  #refuse(door: Door, call: Call, error: unknown): Reply {
    const known = asHttpError(error);
    if (!known) this.log.error({ err: error, path: call.path }, 'Unexpected failure');

    const failure = known ?? new HttpError(500, "Internal error; see the BMC's log");
    const { status } = failure;
    const reply = door.refuse(failure, call);
    const headers = { ...(status === 401 && challenge(call)), ...failure.headers };
    return { status, ...reply, headers: { ...headers, ...reply.headers } };
  }
}
