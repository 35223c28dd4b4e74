import type { Readable } from 'node:stream';
import { ROLES, type Role } from '@pilotlight/interfaces/users';
import type { Call } from './call.ts';
import type { HttpError } from './errors.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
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

export interface Match<T = Route> {
  value: T;
  params: Record<string, string>;
}

function compile(path: string): RegExp {
  const source = path
    .replace(/[.$]/g, '\\$&')
    .replace(/\{(\w+)\*\}/g, '(?<$1>.*)')
    .replace(/\{(\w+)\}/g, '(?<$1>[^/]+)');
  return new RegExp(`^${source}$`);
}

/** Values by path. An exact path hides the patterns that would match it too. */
export class PathTable<T> {
  readonly #exact = new Map<string, Match<T>[]>();
  readonly #patterns: [RegExp, T][] = [];

  add(path: string, value: T): void {
    if (path.includes('{')) this.#patterns.push([compile(path), value]);
    else this.#exact.set(path, [...(this.#exact.get(path) ?? []), { value, params: {} }]);
  }

  /** In the order they were added. */
  match(path: string): Match<T>[] {
    return this.#exact.get(path) ?? this.matchPatterns(path);
  }

  matchPatterns(path: string): Match<T>[] {
    const matches: Match<T>[] = [];
    for (const [pattern, value] of this.#patterns) {
      const found = pattern.exec(path);
      if (found) matches.push({ value, params: { ...found.groups } });
    }
    return matches;
  }
}

/** The only way to a handler, and it takes no route that does not say who may use it. */
export class Router {
  readonly #table = new PathTable<Route>();

  constructor(
    readonly routes: readonly Route[],
    private readonly options: { ignoreTrailingSlash?: boolean } = {},
  ) {
    for (const route of routes) {
      if (route.role !== 'Anyone' && !ROLES.includes(route.role)) {
        throw new Error(`${route.method} ${route.path} does not declare the role that it needs`);
      }
      this.#table.add(route.path, route);
    }
  }

  /** The route for a request, and failing that the routes for its path with another method. */
  find(method: string, given: string): Match | Match[] {
    const path = this.options.ignoreTrailingSlash ? given.replace(/\/$/, '') : given;
    const fits = ({ value }: Match): boolean => value.method === method;

    const first = this.#table.match(path);
    const found = first.find(fits);
    if (found) return found;

    const patterns = this.#table.matchPatterns(path);
    return patterns.find(fits) ?? [...first, ...patterns];
  }
}

/** The value of an Allow header. */
export function allowedMethods(matches: readonly Match[]): string {
  return METHODS.filter((method) => matches.some(({ value }) => value.method === method))
    .flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : [method]))
    .join(', ');
}
