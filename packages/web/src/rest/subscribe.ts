// The /subscribe websocket: D-Bus signals as JSON.

import { isObjectPath, isWithin, ObjectManager, Properties, unlessAbsent } from '@pilotlight/bus';
import { SensorValue } from '@pilotlight/interfaces/sensor';
import { SerialQueue } from '@pilotlight/service';
import type { WebSocket } from 'ws';
import * as z from 'zod';
import type { Call } from '../http/call.ts';
import { asHttpError } from '../http/errors.ts';
import { parseJson } from '../http/json.ts';
import type { Route } from '../http/route.ts';
import { CloseCode, requireUpgrade, sendOrDrop, serveWebSocket } from '../http/websocket.ts';
import type { Web } from '../web.ts';
import type { Dialect, PropertyMap, Snapshot } from './dialect.ts';
import { renderJson } from './envelope.ts';
import { isReachable, isVisibleInterface, roleToRead, withoutSecrets } from './policy.ts';

const MAX_FILTER_ENTRIES = 256;

const withoutTrailingSlash = (path: string): string => path.replace(/(?<=.)\/$/, '');

const Filter = z.object({
  paths: z
    .array(z.string().transform(withoutTrailingSlash).refine(isObjectPath))
    .max(MAX_FILTER_ENTRIES)
    .default([]),
  interfaces: z.array(z.string()).max(MAX_FILTER_ENTRIES).default([]),
});

class Subscriber {
  websocket: WebSocket | undefined;
  #filter: z.infer<typeof Filter> | undefined;
  /** Finding a sensor's unit takes a call, and later events must not overtake that one. */
  readonly #queue = new SerialQueue();
  readonly #units = new Map<string, Snapshot>();

  constructor(
    private readonly web: Web,
    private readonly dialect: Dialect,
    private readonly call: Call,
  ) {}

  /** Each message replaces the filter. */
  receive(message: Buffer): void {
    try {
      this.#filter = Filter.parse(parseJson(message));
    } catch {
      const advice = `Send {"paths": [...], "interfaces": [...]}, up to ${MAX_FILTER_ENTRIES} of each`;
      this.websocket?.close(CloseCode.BadData, advice);
    }
  }

  changed(sender: string, path: string, name: string, changed: PropertyMap): unknown {
    if (!this.#wants(sender, path, name) || Object.keys(changed).length === 0) return;

    return this.#send(async () => {
      const object = await this.#unitFor(sender, path, [name]);
      const properties = this.dialect.properties(name, withoutSecrets(changed), object);
      return { event: 'PropertiesChanged', path, interface: name, properties };
    });
  }

  added(sender: string, path: string, added: Snapshot): unknown {
    const names = Object.keys(added).filter((name) => this.#wants(sender, path, name));
    if (names.length === 0) return;

    return this.#send(async () => {
      const object = { ...(await this.#unitFor(sender, path, names)), ...added };
      const interfaces = names.map((name) => [
        name,
        this.dialect.properties(name, withoutSecrets(added[name] ?? {}), object),
      ]);
      return { event: 'InterfacesAdded', path, interfaces: Object.fromEntries(interfaces) };
    });
  }

  #wants(sender: string, path: string, name: string): boolean {
    if (!this.#filter || !this.web.bus.names.isService(sender)) return false;
    const { paths, interfaces } = this.#filter;

    return (
      isReachable(path) &&
      isVisibleInterface(name) &&
      this.call.may(roleToRead(path)) &&
      (paths.length === 0 || paths.some((root) => isWithin(path, root))) &&
      (interfaces.length === 0 || interfaces.includes(name))
    );
  }

  async #unitFor(sender: string, path: string, names: string[]): Promise<Snapshot> {
    if (!names.some(this.dialect.needsUnit)) return {};
    const known = this.#units.get(path);
    if (known) return known;

    const query = { interfaceName: SensorValue.name, propertyName: 'Unit' };
    const client = this.web.bus.client(Properties, sender, path);
    const Unit = await unlessAbsent(client.call('Get', query));
    if (!Unit) return {};

    const object = { [SensorValue.name]: { Unit } };
    this.#units.set(path, object);
    return object;
  }

  #send(describe: () => Promise<unknown>): Promise<void> {
    return this.#queue.run(async () => {
      try {
        const event = await describe();
        if (this.websocket) sendOrDrop(this.websocket, renderJson(event));
      } catch (error) {
        if (!asHttpError(error)) throw error;
        // Going on would hide from the client that it has missed an event.
        this.websocket?.close(CloseCode.GoingAway, 'A service does not answer');
      }
    });
  }
}

export function subscribeRoute(web: Web, dialect: Dialect): Route {
  async function handle(call: Call): Promise<undefined> {
    requireUpgrade(call);
    const subscriber = new Subscriber(web, dialect, call);

    // Before the handshake, so that a filter is in force from the moment that it arrives.
    const subscriptions = await Promise.all([
      web.bus.on(Properties, 'PropertiesChanged', {}, ({ interfaceName, changed }, origin) =>
        subscriber.changed(origin.sender, origin.path, interfaceName, changed),
      ),
      web.bus.on(ObjectManager, 'InterfacesAdded', {}, ({ path, interfaces }, { sender }) =>
        subscriber.added(sender, path, interfaces),
      ),
    ]);

    try {
      return await serveWebSocket(call, web.logins, (websocket) => {
        subscriber.websocket = websocket;
        websocket.on('message', (message: Buffer) => subscriber.receive(message));
      });
    } finally {
      for (const unsubscribe of subscriptions) unsubscribe();
    }
  }

  return { method: 'GET', path: '/subscribe', role: 'ReadOnly', handle };
}
