import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { ROLES, type Role } from '@pilotlight/interfaces/users';
import type { Login } from '../auth/logins.ts';
import { HttpError } from './errors.ts';
import { parseJson } from './json.ts';
import { MAX_JSON_BYTES, SLOW_CLIENT_MS, STALLED_MS } from './limits.ts';

const CONTROL_CHARACTER = /\p{Cc}/u;

function decodePath(target: string): string {
  try {
    const path = decodeURIComponent(target).replace(/\/{2,}/g, '/');
    return CONTROL_CHARACTER.test(path) ? target : path;
  } catch {
    // Left as it came, it names nothing.
    return target;
  }
}

export const hasRole = (held: Role | undefined, needed: Role): boolean =>
  held !== undefined && ROLES.indexOf(held) >= ROLES.indexOf(needed);

/** One request. Its body is not read until a handler, and so a permitted user, asks for it. */
export class Call {
  readonly path: string;
  readonly query: URLSearchParams;
  readonly headers: IncomingHttpHeaders;
  readonly address: string;
  params: Readonly<Record<string, string>> = {};
  login: Login | undefined;
  /** What the audit log should say besides the method and path. Never a secret. */
  auditDetail: string | undefined;

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
  ) {
    const [target = '', ...query] = (request.url ?? '').split('?');
    this.path = decodePath(target);
    this.query = new URLSearchParams(query.join('?'));
    this.headers = request.headers;
    this.address = (request.socket.remoteAddress ?? '').replace(/^::ffff:/, '');
  }

  get method(): string {
    return this.request.method ?? '';
  }

  get isChange(): boolean {
    return this.method !== 'GET' && this.method !== 'HEAD';
  }

  /** For the routes that need a login. */
  get user(): Login {
    if (!this.login) throw new HttpError(401, 'Login required');
    return this.login;
  }

  get mediaType(): string | undefined {
    return this.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
  }

  param(name: string): string {
    return this.params[name] ?? '';
  }

  may(role: Role): boolean {
    return hasRole(this.login?.role, role);
  }

  require(role: Role): void {
    if (!hasRole(this.user.role, role)) throw new HttpError(403, `This needs the ${role} role`);
  }

  /** The body, as it arrives. */
  async *body(maxBytes: number): AsyncGenerator<Buffer> {
    const { request, response } = this;
    const tooLarge = new HttpError(413, `The body may hold at most ${maxBytes} bytes`);
    if (Number(this.headers['content-length']) > maxBytes) throw tooLarge;
    if (this.headers.expect) response.writeContinue();

    let size = 0;
    request.socket.setTimeout(STALLED_MS);
    try {
      // The connection must outlive a refusal, to carry the reason.
      for await (const chunk of request.iterator({ destroyOnReturn: false })) {
        size += chunk.length;
        if (size > maxBytes) break;
        yield chunk;
      }
    } catch (error) {
      throw request.destroyed ? new HttpError(400, 'The body was cut off') : error;
    } finally {
      request.socket?.setTimeout(0);
    }
    if (size > maxBytes) throw tooLarge;
  }

  /** Undefined if there is no body. */
  async json(): Promise<unknown> {
    const chunks: Buffer[] = [];
    const deadline = setTimeout(() => this.request.destroy(), SLOW_CLIENT_MS);
    try {
      for await (const chunk of this.body(MAX_JSON_BYTES)) chunks.push(chunk);
    } finally {
      clearTimeout(deadline);
    }
    if (chunks.length === 0) return undefined;

    if (this.mediaType !== 'application/json') {
      throw new HttpError(415, 'The Content-Type must be application/json');
    }
    return parseJson(Buffer.concat(chunks));
  }
}
