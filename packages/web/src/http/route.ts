import type { Readable } from 'node:stream';
import { ROLES, type Role } from '@pilotlight/interfaces/users';
import type { Call } from './call.ts';
import type { HttpError } from './errors.ts';

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export type Method = (typeof METHODS)[number];

/** The least role that a route needs. `Anyone` needs no login. */
export type Access = Role | 'Anyone';

export interface Reply {
  status?: number;
  headers?: Record<string, string | string[]>;
  body?: string | Buffer | Readable;
}

export interface Route {
  /** A GET route answers HEAD too. */
  readonly method: Method;
  /** `{name}` stands for one segment and `{name*}` for any text. */
  readonly path: string;
  readonly role: Access;
  /** Returns nothing if it has turned the connection into a websocket. */
  handle(call: Call): Promise<Reply | undefined> | Reply;
}

/** One protocol: its routes, and its way of saying no. */
export interface Door {
  /** As the audit log calls it. */
  readonly name: string;
  readonly router: Router;
  refuse(error: HttpError, call: Call): Reply;
}

export interface Match {
  route: Route;
  params: Record<string, string>;
}

function compile(path: string): RegExp {
  const source = path
    .replace(/[.$]/g, '\\$&')
    .replace(/\{(\w+)\*\}/g, '(?<$1>.*)')
    .replace(/\{(\w+)\}/g, '(?<$1>[^/]+)');
  return new RegExp(`^${source}$`);
}

/** The only way to a handler, and it takes no route that does not say who may use it. */
export class Router {
  readonly #patterns: [RegExp, Route][];

  constructor(readonly routes: readonly Route[]) {
    this.#patterns = routes.map((route) => {
      if (route.role !== 'Anyone' && !ROLES.includes(route.role)) {
        throw new Error(`${route.method} ${route.path} does not declare the role that it needs`);
      }
      return [compile(route.path), route];
    });
  }

  /** The routes for a path, whatever their method, in the order they were given. */
  match(path: string): Match[] {
    return this.#patterns.flatMap(([pattern, route]) => {
      const found = pattern.exec(path);
      return found ? [{ route, params: { ...found.groups } }] : [];
    });
  }
}

/** The value of an Allow header. */
export function allowedMethods(matches: readonly Match[]): string {
  return METHODS.filter((method) => matches.some(({ route }) => route.method === method))
    .flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : [method]))
    .join(', ');
}
