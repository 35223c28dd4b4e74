import { hash, randomBytes } from 'node:crypto';
import type { Role } from '@pilotlight/interfaces/users';
import type { Clock } from '@pilotlight/service';
import { HttpError } from '../http/errors.ts';
import type { AccountsPort } from './accounts.ts';

/** One more takes the place of the account's longest unused, so leaked sessions lock nobody out. */
export const MAX_SESSIONS_PER_ACCOUNT = 64;
export const MAX_STREAMS_PER_ACCOUNT = 16;

/** Checking a password is slow on purpose, and Basic sends it with every request. */
export const REMEMBER_PASSWORD_MS = 60_000;

/** Each holds one of the 128 calls that the bus lets this service have unanswered. */
const MAX_CHECKS = 64;
export const MAX_CHECKS_PER_SOURCE = 24;

/** Proof of who a client is: a session, or a password that was checked a moment ago. */
export interface Login {
  readonly name: string;
  readonly role: Role;
}

export interface Session extends Login {
  /** Public, unlike the token. */
  readonly id: string;
  readonly address: string;
  readonly createdAt: number;
  readonly type: 'Redfish' | 'WebUI';
  /** Whatever the client wanted to know it by. */
  readonly context?: string | undefined;
}

export interface Credentials {
  name: string;
  password: string;
  /** For the audit log: the door and the client's address. */
  source: string;
}

interface Stream {
  login: Login;
  close(): void;
}

export class Logins {
  /** Keyed by digests, so that neither memory nor the time of a look-up gives a secret away. */
  readonly #sessions = new Map<string, { session: Session; usedAt: number }>();
  readonly #remembered = new Map<string, { login: Login; checkedAt: number }>();
  readonly #checking = new Map<string, Promise<Login>>();
  readonly #unanswered = new Set<{ source: string }>();
  readonly #salt = randomBytes(32).toString('hex');

  readonly #streams = new Set<Stream>();
  /** When each account was last revoked, and each login was checked, as counts of revocations. */
  readonly #revokedAt = new Map<string, number>();
  readonly #checkedAt = new WeakMap<Login, number>();
  readonly #ended = new WeakSet<Login>();
  #revocations = 0;

  constructor(
    private readonly accounts: Pick<AccountsPort, 'authenticate'>,
    private readonly clock: Clock,
    private readonly idleLimitMs: () => number,
  ) {}

  async byPassword(credentials: Credentials): Promise<Login> {
    const now = this.clock.monotonic();
    for (const [key, { checkedAt, login }] of this.#remembered) {
      const isStale = now - checkedAt >= REMEMBER_PASSWORD_MS || !this.#holds(login);
      if (isStale) this.#remembered.delete(key);
    }

    const key = this.#digest(JSON.stringify([credentials.name, credentials.password]));
    const remembered = this.#remembered.get(key);
    if (remembered) return remembered.login;

    // A client that sends many requests at once has its password checked once.
    const check =
      this.#checking.get(key) ??
      this.#check(credentials, {}).finally(() => this.#checking.delete(key));
    this.#checking.set(key, check);

    const login = await check;
    this.#remembered.set(key, { login, checkedAt: now });
    return login;
  }

  byToken(token: string): Session | undefined {
    this.#expire();
    const entry = this.#sessions.get(this.#digest(token));
    if (entry) entry.usedAt = this.clock.monotonic();
    return entry?.session;
  }

  async openSession(
    credentials: Credentials,
    details: Pick<Session, 'address' | 'type' | 'context'>,
  ): Promise<{ session: Session; token: string }> {
    const id = randomBytes(8).toString('hex');
    const session = await this.#check(credentials, { ...details, id, createdAt: this.clock.now() });

    this.#expire();
    const own = [...this.#sessions.values()]
      .filter((entry) => entry.session.name === session.name)
      .sort((a, b) => a.usedAt - b.usedAt);
    if (own[0] && own.length >= MAX_SESSIONS_PER_ACCOUNT) this.end(own[0].session);

    const token = randomBytes(24).toString('hex');
    this.#sessions.set(this.#digest(token), { session, usedAt: this.clock.monotonic() });
    return { session, token };
  }

  sessions(): Session[] {
    this.#expire();
    return [...this.#sessions.values()].map(({ session }) => session);
  }

  /** Ends a session and its streams. A login by password has nothing to end. */
  end(login: Login): void {
    for (const [key, { session }] of this.#sessions) {
      if (session !== login) continue;
      this.#sessions.delete(key);
      this.#ended.add(login);
    }
    this.#closeStaleStreams();
  }

  revoke(name: string): void {
    this.#revokedAt.set(name, ++this.#revocations);
    for (const [key, { session }] of this.#sessions) {
      if (session.name === name) this.#sessions.delete(key);
    }
    this.#closeStaleStreams();
  }

  /** Ties a websocket or event stream to a login. Its session is in use until it is released. */
  hold(login: Login, close: () => void): () => void {
    if (!this.#holds(login)) throw new HttpError(401, 'The login has ended');

    const own = [...this.#streams].filter((stream) => stream.login.name === login.name);
    if (own.length >= MAX_STREAMS_PER_ACCOUNT) {
      const text = `An account may have ${MAX_STREAMS_PER_ACCOUNT} websockets and event streams`;
      throw new HttpError(429, text);
    }

    const stream = { login, close };
    this.#streams.add(stream);
    return () => {
      this.#expire();
      this.#streams.delete(stream);
    };
  }

  async #check<Extra>(credentials: Credentials, extra: Extra): Promise<Login & Extra> {
    const { name } = credentials;
    for (;;) {
      const checkedAt = this.#revocations;
      const role = await this.#authenticate(credentials);
      if (!role) throw new HttpError(401, 'Invalid username or password');

      const login = { ...extra, name, role };
      this.#checkedAt.set(login, checkedAt);
      // Otherwise the account changed while its password was being checked.
      if (this.#holds(login)) return login;
    }
  }

  async #authenticate({ name, password, source }: Credentials): Promise<Role | undefined> {
    const own = [...this.#unanswered].filter((other) => other.source === source);
    if (this.#unanswered.size >= MAX_CHECKS || own.length >= MAX_CHECKS_PER_SOURCE) {
      throw new HttpError(503, 'Too many logins are waiting to be checked');
    }

    const check = { source };
    this.#unanswered.add(check);
    try {
      return await this.accounts.authenticate(name, password, source);
    } finally {
      this.#unanswered.delete(check);
    }
  }

  #holds(login: Login): boolean {
    const revokedAt = this.#revokedAt.get(login.name) ?? 0;
    return !this.#ended.has(login) && revokedAt <= (this.#checkedAt.get(login) ?? -1);
  }

  #closeStaleStreams(): void {
    for (const stream of this.#streams) {
      if (!this.#holds(stream.login) && this.#streams.delete(stream)) stream.close();
    }
  }

  /** Needs no timer: an idle session has no stream to close, so only a look at it can tell. */
  #expire(): void {
    const now = this.clock.monotonic();
    const streaming = new Set([...this.#streams].map(({ login }) => login));

    for (const [key, entry] of this.#sessions) {
      if (streaming.has(entry.session)) entry.usedAt = now;
      else if (now - entry.usedAt >= this.idleLimitMs()) this.#sessions.delete(key);
    }
  }

  #digest(secret: string): string {
    return hash('sha256', this.#salt + secret, 'base64');
  }
}
