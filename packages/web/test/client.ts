import { once } from 'node:events';
import { Agent, request } from 'node:https';
import { defer } from '@pilotlight/testing';
import { WebSocket } from 'ws';
import { STALLED_MS } from '../src/http/limits.ts';

export const basic = (name, password) => ({
  authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
});

/** It drops an idle connection well before the server does, so no request is sent into a close. */
export function poolOfConnections() {
  const agent = new Agent({ keepAlive: true, timeout: STALLED_MS / 2 });
  defer(() => agent.destroy());
  return agent;
}

/** An HTTPS client with one set of credentials. */
export class Client {
  constructor(
    readonly origin: string,
    readonly headers = {},
    /** Without one, each request has a connection of its own. */
    readonly agent: Agent | false = false,
  ) {}

  with(headers) {
    return new Client(this.origin, { ...this.headers, ...headers }, this.agent);
  }

  /** Resolves at the headers. A string or buffer is sent as it is, and anything else as JSON. */
  async open(method, path, body?) {
    const isRaw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
    const content = isRaw ? body : JSON.stringify(body);
    const described = content !== undefined && {
      'content-type': 'application/json',
      'content-length': Buffer.byteLength(content),
    };
    const headers = { ...described, ...this.headers };
    const options = { method, path, headers, rejectUnauthorized: false, agent: this.agent };

    const sent = request(this.origin, options).end(content);
    defer(() => sent.on('error', () => undefined).destroy());
    const [response] = await once(sent, 'response');
    return response.on('error', () => undefined);
  }

  async send(method, path, body?) {
    const response = await this.open(method, path, body);
    const bytes = Buffer.concat(await response.toArray());
    const text = bytes.toString();
    const isJson = text && response.headers['content-type']?.startsWith('application/json');
    const { statusCode: status, headers } = response;
    return { status, headers, bytes, text, body: isJson ? JSON.parse(text) : undefined };
  }

  get = (path) => this.send('GET', path);
  put = (path, body) => this.send('PUT', path, body);
  post = (path, body?) => this.send('POST', path, body);
  patch = (path, body) => this.send('PATCH', path, body);
  delete = (path) => this.send('DELETE', path);

  /** The body of a GET that must succeed. */
  async read(path) {
    const { status, text, body } = await this.get(path);
    if (status !== 200) throw new Error(`GET ${path}: ${status} ${text}`);
    return body;
  }

  async websocket(path) {
    const options = { headers: this.headers, rejectUnauthorized: false };
    const socket = new WebSocket(this.origin + path, options);
    const received = [];
    socket.on('message', (data) => received.push(data.toString()));
    const closed = new Promise((resolve) => socket.on('close', resolve));
    await once(socket, 'open');
    defer(() => socket.terminate());

    /** Once the server has answered the ping, it has read the message. */
    const send = async (text) => {
      socket.send(text);
      socket.ping();
      await Promise.race([once(socket, 'pong'), closed]);
    };
    return { socket, received, closed, send };
  }

  /** The server-sent events at a path, as they come. */
  async events(path) {
    const response = await this.open('GET', path);
    const stream = { status: response.statusCode, received: [], isOpen: true };
    let pending = '';

    response.setEncoding('utf8').on('data', (text) => {
      const blocks = (pending + text).split('\n\n');
      pending = blocks.pop();
      for (const block of blocks) {
        const data = /^data: (.*)$/m.exec(block)?.[1];
        if (data) stream.received.push(JSON.parse(data));
      }
    });
    response.on('close', () => {
      stream.isOpen = false;
    });
    return stream;
  }
}
