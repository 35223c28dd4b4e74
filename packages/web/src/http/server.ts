import { type IncomingMessage, ServerResponse } from 'node:http';
import type { Server } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { listenError } from '@pilotlight/service';
import { type FastifyInstance, type FastifyReply, fastify } from 'fastify';
import type { KeyPair } from '../tls/identity.ts';
import { Call } from './call.ts';
import { refuseConnection } from './client-error.ts';
import { Connections } from './connections.ts';
import type { Gate } from './gate.ts';
import { LONGEST_REQUEST_MS, SLOW_CLIENT_MS, STALLED_MS } from './limits.ts';
import type { Door } from './route.ts';

/** A door and the URLs that lead to it. `open` is called for each request. */
export interface Mount {
  readonly urls: readonly string[];
  open(): Promise<Door>;
}

const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

/** No route has a JSON schema. Naming the compilers keeps Fastify from loading its own. */
const noCompiler = (): never => {
  throw new Error('Routes do not use JSON schemas');
};

const tlsOptions = ({ certificate, key }: KeyPair): { cert: string; key: string } => ({
  cert: certificate,
  key,
});

export class HttpsServer {
  readonly #app: FastifyInstance<Server>;
  readonly #connections = new Connections();

  constructor(
    keyPair: KeyPair,
    private readonly gate: Gate,
  ) {
    this.#app = fastify({
      https: {
        ...tlsOptions(keyPair),
        handshakeTimeout: SLOW_CLIENT_MS,
        headersTimeout: SLOW_CLIENT_MS,
        connectionsCheckingInterval: SLOW_CLIENT_MS,
      },
      connectionTimeout: SLOW_CLIENT_MS,
      keepAliveTimeout: STALLED_MS,
      requestTimeout: LONGEST_REQUEST_MS,
      clientErrorHandler: refuseConnection,
      routerOptions: { ignoreDuplicateSlashes: true },
      schemaController: {
        compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler },
      },
    });

    // Fastify would read a body before anybody has checked who sent it.
    for (const method of ['POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']) {
      this.#app.addHttpMethod(method, { hasBody: false, overrideExisting: true });
    }

    // Every path has a door, so what is not found is a method.
    this.#app.setNotFoundHandler((_request, reply) => reply.code(501).send());

    const { server } = this.#app;
    server.on('connection', (socket: Socket) => this.#connections.admit(socket));
    server.on('checkContinue', (request, response) => this.#app.routing(request, response));
    server.on('upgrade', (request, _socket, head) => this.#routeUpgrade(request, head));
  }

  get port(): number {
    return (this.#app.server.address() as AddressInfo).port;
  }

  mount({ urls, open }: Mount): void {
    for (const url of urls) {
      this.#app.all(url, async (request, reply) => {
        return this.#serve(await open(), new Call(request.raw, reply.raw), reply);
      });
    }
  }

  async listen(host: string, port: number): Promise<void> {
    await this.#app.listen({ host, port }).catch((error: unknown) => {
      throw listenError('HTTPS', host, port, error);
    });
  }

  /** For connections from now on. */
  useKeyPair(keyPair: KeyPair): void {
    this.#app.server.setSecureContext(tlsOptions(keyPair));
  }

  async close(): Promise<void> {
    this.#app.server.on('connection', (socket: Socket) => socket.destroy());
    await this.#connections.closeAll();
    await this.#app.close();
  }

  async #serve(door: Door, call: Call, reply: FastifyReply): Promise<FastifyReply> {
    const { request, response } = call;
    const { socket } = request;

    this.#connections.track(call);

    // The time that a handler takes is not the client's fault.
    socket.setTimeout(0);
    const answer = await this.gate.answer(door, call);
    if (!answer) return reply.hijack();
    socket.setTimeout(STALLED_MS);

    if (!request.complete) {
      // Closing at once could lose the reply, so the rest of the body is let through for a while.
      const giveUp = setTimeout(() => request.complete || socket.destroy(), SLOW_CLIENT_MS).unref();
      response.once('finish', () => request.once('end', () => clearTimeout(giveUp)).resume());
    }
    return reply
      .code(answer.status ?? 200)
      .headers({ ...COMMON_HEADERS, ...answer.headers })
      .send(answer.body);
  }

  /** A request for a websocket goes through the same gate as any other. */
  #routeUpgrade(request: IncomingMessage, head: Buffer): void {
    const { socket } = request;
    socket.on('error', () => socket.destroy());
    if (head.length > 0) socket.unshift(head);

    const response = new ServerResponse(request);
    response.shouldKeepAlive = false;
    try {
      response.assignSocket(socket);
    } catch {
      // The reply to an earlier, pipelined request still has the socket.
      socket.destroy();
      return;
    }
    response.once('finish', () => socket.destroySoon());
    this.#app.routing(request, response);
  }
}
