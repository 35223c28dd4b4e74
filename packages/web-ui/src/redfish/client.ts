import { ending, endSession, session } from './session.ts';
import type { Link, Message, Role } from './types.ts';
import { SESSIONS } from './uris.ts';

const READ_TIMEOUT_MS = 90_000;

/** Advice that is meant for the author of a client, or that says nothing. */
const UNHELPFUL = /^(None|Correct the request)/;

export class Unreachable extends Error {
  constructor() {
    super('The BMC did not answer. Check the connection, and try again once it is back.');
  }
}

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

const sentence = (text: string): string => (/[.!?]$/.test(text) ? text : `${text}.`);

/** The particulars if there are any, else the registry's general words; then what to do. */
export function explain(messages: Message[]): string {
  const reasons = messages.filter(({ MessageId }) => MessageId.endsWith('.Reason'));
  const causes = (reasons.length > 0 ? reasons : messages).map(({ Message }) => sentence(Message));
  const advice = messages.flatMap(({ Resolution: text }) =>
    text && !UNHELPFUL.test(text) ? text : [],
  );
  return [...new Set([...causes, ...advice])].join(' ');
}

function refusal(status: number, body: string): Refused {
  try {
    return new Refused(status, explain(JSON.parse(body).error['@Message.ExtendedInfo']));
  } catch {
    return new Refused(status, `The BMC answered with status ${status}. Try again.`);
  }
}

function commonHeaders(): Record<string, string> {
  const token = session.peek()?.token;
  return { 'x-requested-with': 'Pilotlight', ...(token && { 'x-auth-token': token }) };
}

function unreachable(): never {
  throw new Unreachable();
}

export async function request(uri: string, init: RequestInit = {}): Promise<Response> {
  const headers = { ...commonHeaders(), ...init.headers };
  const response = await fetch(uri, { ...init, headers, credentials: 'omit' }).catch(unreachable);
  if (response.ok) return response;

  throw refusal(response.status, await response.text().catch(unreachable));
}

export async function read<T>(uri: string): Promise<T> {
  const response = await request(uri, { signal: AbortSignal.timeout(READ_TIMEOUT_MS) });
  return response.json().catch(unreachable);
}

export const send = (method: string, uri: string, body?: object): Promise<Response> =>
  request(uri, {
    method,
    ...(body && { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }),
  });

/** `fetch` does not tell how far an upload has come. */
export function upload<T>(uri: string, file: File, progress: (sent: number) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const transfer = new XMLHttpRequest();
    transfer.open('POST', uri);
    const headers = { ...commonHeaders(), 'content-type': 'application/octet-stream' };
    for (const [name, value] of Object.entries(headers)) transfer.setRequestHeader(name, value);

    transfer.upload.onprogress = ({ loaded }) => progress(loaded);
    transfer.onerror = () => reject(new Unreachable());
    transfer.onload = () => {
      const { status, responseText } = transfer;
      if (status < 300) resolve(JSON.parse(responseText));
      else reject(refusal(status, responseText));
    };
    transfer.send(file);
  });
}

export async function logIn(UserName: string, Password: string): Promise<void> {
  const response = await send('POST', SESSIONS, { UserName, Password }).catch((error: unknown) => {
    if (!(error instanceof Refused && error.status === 401)) throw error;
    throw new Error(
      'The user name or password is wrong. After several failures, an account may be locked for a while.',
    );
  });
  const created: Link & { Roles: [Role] } = await response.json();

  ending.value = undefined;
  session.value = {
    token: response.headers.get('x-auth-token') ?? '',
    uri: created['@odata.id'],
    user: UserName,
    role: created.Roles[0],
  };
}

export async function logOut(): Promise<void> {
  const ended = send('DELETE', session.value?.uri ?? '');
  // The token is forgotten first, so that this works while the BMC is away.
  endSession('You have logged out.');
  await ended.catch(() => undefined);
}
