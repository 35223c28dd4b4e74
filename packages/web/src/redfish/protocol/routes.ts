// Turns a resource's declaration into routes.

import { SerialQueue } from '@pilotlight/service';
import type { Call } from '../../http/call.ts';
import { HttpError } from '../../http/errors.ts';
import { digest, isUnchanged, tagsIn } from '../../http/etag.ts';
import type { Access, Method, Reply, Route } from '../../http/route.ts';
import type { Machine } from '../machine.ts';
import { parseBody, parsePatch, writablePart } from './body.ts';
import { type Catalogue, identified, render } from './catalogue.ts';
import { message, missing, RedfishError } from './messages.ts';
import { applyQuery } from './query.ts';
import { JSON_HEADERS, NO_CONTENT, negotiate } from './replies.ts';
import { actionUri, type Json, type Operation, type Request, type Resource } from './resource.ts';
import { namespaceOf, PUBLISHED_SCHEMAS } from './schemas.ts';

const ETAG = /^(\w+)-[\da-f]{16}$/;

type TaggedReply = Reply & { headers: { etag: string } };

export class ResourceRoutes {
  /** One PATCH at a time, so that nothing comes between If-Match and the change. */
  readonly #patches = new SerialQueue();
  readonly #headers: Record<string, string>;
  /** A resource that gives the very same object again need not be serialised again. */
  readonly #replies = new WeakMap<Json, TaggedReply>();

  constructor(
    private readonly resource: Resource,
    private readonly catalogue: Catalogue,
    private readonly machine: Machine,
  ) {
    const { type, patch, create, remove } = resource;
    this.#headers = {
      ...JSON_HEADERS,
      allow: ['GET', 'HEAD', create && 'POST', patch && 'PATCH', remove && 'DELETE']
        .filter(Boolean)
        .join(', '),
      link: `<${PUBLISHED_SCHEMAS}/${namespaceOf(type)}.json>; rel=describedby`,
    };
  }

  list(): Route[] {
    const { path, role, patch, create, remove, actions = {} } = this.resource;
    const routes = [this.#route('GET', path, role, (request) => this.#get(request))];

    if (patch) {
      routes.push(this.#route('PATCH', path, patch.role, (request) => this.#patch(patch, request)));
    }
    if (remove) {
      routes.push(this.#route('DELETE', path, remove.role, (request) => this.#remove(request)));
    }
    if (create) {
      const post = (request: Request): Promise<Reply> => this.#post(create, request);
      routes.push(
        ...[path, `${path}/Members`].map((at) => this.#route('POST', at, create.role, post)),
      );
    }
    for (const [name, action] of Object.entries(actions)) {
      const post = (request: Request): Promise<Reply> => this.#post(action, request, name);
      routes.push(this.#route('POST', actionUri(path, name), action.role, post));
    }
    return routes;
  }

  #route(
    method: Method,
    path: string,
    role: Access,
    answer: (request: Request) => Promise<Reply>,
  ): Route {
    const handle = (call: Call): Promise<Reply> => {
      negotiate(call);
      if (call.isChange && [...call.query.keys()].some((name) => name.startsWith('$'))) {
        throw new RedfishError(400, message('QueryNotSupportedOnOperation'));
      }
      const id = call.param('id');
      const request = { call, id, uri: this.resource.path.replace('{id}', () => id) };
      if (this.resource.permits?.(request) === false) {
        throw new HttpError(403, "What is another user's needs the Administrator role");
      }
      return answer(request);
    };
    return { method, path, role, handle };
  }

  async #properties(request: Request): Promise<Json> {
    // What needs no login says nothing of the machine, and answers even while the bus is away.
    if (this.resource.role !== 'Anyone') await this.machine.catchUp();
    const properties = await this.resource.read(request);
    if (!properties) throw missing(request.uri);
    return properties;
  }

  async #current(request: Request): Promise<Json> {
    return identified(this.resource, request.uri, await this.#properties(request));
  }

  /**
   * An ETag has two halves: what a PATCH can set, and the whole. If-Match compares the first, so
   * that a reading or the boot progress moving on does not fail a client's read-modify-write.
   */
  #settingsTag(body: Json): string {
    const { patch } = this.resource;
    return patch ? digest(JSON.stringify(writablePart(patch.body, body))) : '0';
  }

  #reply(resource: Json, shown: Json = resource): TaggedReply {
    const body = Buffer.from(JSON.stringify(shown));
    const etag = `"${this.#settingsTag(resource)}-${digest(body)}"`;
    return { headers: { ...this.#headers, etag }, body };
  }

  #checkIfMatch({ headers }: Call, current: Json): void {
    const header = headers['if-match'];
    if (!header) return;

    const settings = this.#settingsTag(current);
    if (tagsIn(header).some((tag) => tag === '*' || ETAG.exec(tag)?.[1] === settings)) return;
    throw new RedfishError(412, message('PreconditionFailed'));
  }

  async #get(request: Request): Promise<Reply> {
    const { call, uri } = request;
    const properties = await this.#properties(request);
    const isPlain = call.query.size === 0;

    let reply = isPlain && this.#replies.get(properties);
    if (!reply) {
      const current = identified(this.resource, uri, properties);
      const follow = (link: string) => this.catalogue.readIfAble(link, call);
      reply = this.#reply(current, await applyQuery(current, call.query, follow));
      if (isPlain) this.#replies.set(properties, reply);
    }
    return isUnchanged(call.headers, reply.headers.etag)
      ? { status: 304, headers: reply.headers }
      : reply;
  }

  async #patch(patch: Operation, request: Request): Promise<Reply> {
    const { call } = request;
    const body = (await call.json()) ?? {};

    return this.#patches.run(async () => {
      const current = await this.#current(request);
      this.#checkIfMatch(call, current);
      const changes = parsePatch(patch.body, body, current);

      call.auditDetail = Object.keys(changes as Json).join(' ');
      const reply = await patch.run(changes, request);
      if (reply) return reply;

      await this.machine.catchUp();
      const changed = await render(this.resource, request);
      return changed ? this.#reply(changed) : NO_CONTENT;
    });
  }

  /** If-Match is not looked at: MAAS leaves the one from its last PATCH on its next POST. */
  async #post(post: Operation, request: Request, action?: string): Promise<Reply> {
    const { call } = request;
    const body = (await call.json()) ?? {};
    if (post.role !== 'Anyone') await this.#current(request);

    return (await post.run(parseBody(post.body, body, { action }), request)) ?? NO_CONTENT;
  }

  async #remove(request: Request): Promise<Reply> {
    this.#checkIfMatch(request.call, await this.#current(request));
    await this.resource.remove?.run(request);
    return NO_CONTENT;
  }
}
