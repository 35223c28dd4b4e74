import constants from 'dbus-next/lib/constants.js';
import { Client, declaredMember } from './client.ts';
import { addressed, Connection, type RawCall } from './connection.ts';
import { defineError, StandardError } from './errors.ts';
import type { Interface, PayloadOf, SignalName } from './interface.ts';
import type { ErrorReporter, Unsubscribe } from './listeners.ts';
import { ObjectList } from './mapper/interface.ts';
import { NameDirectory } from './names.ts';
import type { ReplyHandler } from './pending-calls.ts';
import { Dispatcher } from './server/dispatcher.ts';
import { ObjectTree } from './server/object-tree.ts';
import {
  type Implementation,
  implement,
  type Served,
  type ServedInterface,
} from './server/served.ts';
import { type SignalFilter, Subscriptions } from './subscriptions.ts';
import { type Message, MessageType } from './wire/message.ts';

export const NameTaken = defineError('org.pilotlight.Error.NameTaken');

const FIRST_RETRY_MS = 10;
const LONGEST_RETRY_MS = 1000;

export interface BusOptions {
  /** Receives what signal listeners throw, and method handlers' errors that have no bus name. */
  onError?: ErrorReporter;
  /** Outlive the bus: when it is back, restore the names, objects and subscriptions. */
  reconnect?: boolean;
  /**
   * The bus writes a message to its receivers before it looks at the next, which spares `catchUp`
   * most round trips. dbus-daemon does; dbus-broker serves its connections in any order.
   */
  writesAtOnce?: boolean;
}

/** Where a signal came from. */
export interface SignalOrigin {
  readonly sender: string;
  readonly path: string;
}

/** A connection to D-Bus: serves objects, calls others and listens to their signals. */
export class Bus {
  readonly names: NameDirectory;
  readonly report: ErrorReporter;

  readonly #connection: Connection;
  readonly #subscriptions: Subscriptions;
  readonly #objects: ObjectTree;
  readonly #ownNames = new Set<string>();
  #closed = false;
  #retry: NodeJS.Timeout | undefined;

  static async connect(address: string, options: BusOptions = {}): Promise<Bus> {
    const bus = new Bus(address, options);
    await bus.#open();
    bus.#connection.onClosed.add(() => bus.#reconnect(FIRST_RETRY_MS));
    return bus;
  }

  private constructor(
    readonly address: string,
    private readonly options: BusOptions,
  ) {
    const { onError: report = console.error } = options;
    this.report = (error) => {
      // Closing cuts short whatever was under way, and that is no fault.
      if (!this.#closed) report(error);
    };
    this.#connection = new Connection(address, this.report);
    this.names = new NameDirectory(this.#connection);
    this.#subscriptions = new Subscriptions(this.#connection, this.names);
    this.#objects = new ObjectTree((...signal) => this.#emit(...signal), this.report);

    const dispatcher = new Dispatcher(this.#connection, this.names, this.#objects);
    this.#connection.onCall.add((call) => dispatcher.dispatch(call));
  }

  get uniqueName(): string {
    return this.#connection.uniqueName;
  }

  /** Puts one interface on an object, which need not exist yet. */
  serve<I extends Interface>(
    path: string,
    declared: I,
    implementation: NoInfer<Implementation<I>>,
  ): Served<I> {
    const served = implement(declared, implementation);
    this.add(path, served);
    return served;
  }

  /** Puts interfaces on an object and announces them together, so nobody sees half of it. */
  add(path: string, ...served: ServedInterface[]): void {
    this.#objects.add(path, served);
  }

  /** Takes these interfaces off an object; with none given, takes all. */
  remove(path: string, ...interfaces: Interface[]): void {
    this.#objects.remove(path, interfaces.length ? interfaces.map(({ name }) => name) : undefined);
  }

  /** Serves ObjectManager at this path as well as at `/`. Call it before adding objects below. */
  addObjectManager(path: string): void {
    this.#objects.addManager(path);
  }

  /** Spares the mapper a call for each object. */
  offerObjectList(): void {
    this.serve('/', ObjectList, { methods: { List: () => this.#objects.list() } });
  }

  async requestName(name: string): Promise<void> {
    const { NameFlag, RequestNameReply } = constants;
    const reply = await this.#connection.callDaemon(
      'RequestName',
      'su',
      name,
      NameFlag.DO_NOT_QUEUE,
    );
    if (reply === RequestNameReply.EXISTS) throw NameTaken(`Another process already owns ${name}`);
    this.#ownNames.add(name);
  }

  async releaseName(name: string): Promise<void> {
    this.#ownNames.delete(name);
    await this.#connection.callDaemon('ReleaseName', 's', name);
  }

  /** A client of an object at a known service. `Mapper.client` finds the service by itself. */
  client<I extends Interface>(declared: I, service: string, path: string): Client<I> {
    return new Client(declared, {
      call: (call) => this.call(addressed(call, service, path)),
      on: (source, name, listener) => this.on(source, name, { sender: service, path }, listener),
    });
  }

  /** Listens to a declared signal from any object that passes the filter. */
  on<I extends Interface, Name extends SignalName<I>>(
    declared: I,
    name: Name,
    filter: SignalFilter,
    listener: (payload: PayloadOf<I, Name>, origin: SignalOrigin) => unknown,
  ): Promise<Unsubscribe> {
    const payload = declaredMember(declared.signals, name);

    return this.subscribe({ ...filter, interface: declared.name, member: name }, (signal) => {
      if (signal.signature !== payload.signature) return;
      return listener(payload.fromWire(signal.body) as PayloadOf<I, Name>, signal);
    });
  }

  /** Listens to signals in wire terms. */
  subscribe(filter: SignalFilter, listener: (signal: Message) => unknown): Promise<Unsubscribe> {
    return this.#subscriptions.add(filter, listener);
  }

  /** Calls a method in wire terms. */
  call(call: RawCall): Promise<Message> {
    return this.#connection.call(call);
  }

  /** Like `call`, but the reply is handled before any signal that was sent after it. */
  callInOrder(call: RawCall, handle: ReplyHandler): void {
    this.#connection.callInOrder(call, handle);
  }

  /** Waits for each signal that was sent before a reply that anybody has received by now. */
  async catchUp(): Promise<void> {
    const isCurrent = this.options.writesAtOnce && (await this.#connection.isSilent());
    if (!isCurrent) await this.#connection.sync();
  }

  /** Tells when the connection ends, whoever ended it. */
  onDisconnect(listener: () => unknown): Unsubscribe {
    return this.#connection.onClosed.add(listener);
  }

  get willReconnect(): boolean {
    return this.options.reconnect === true && !this.#closed;
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#retry);
    // Waiting for the bus to confirm lets a successor claim the names at once.
    await Promise.allSettled([...this.#ownNames].map((name) => this.releaseName(name)));
    await this.#connection.close();
  }

  #emit(path: string, declared: Interface, member: string, payload: unknown): void {
    const { signature, toWire } = declaredMember(declared.signals, member);
    const body = toWire(payload) as unknown[];
    const type = MessageType.SIGNAL;
    this.#connection.send({ type, path, interface: declared.name, member, signature, body });
  }

  async #open(): Promise<void> {
    try {
      await this.#connection.open();
      await this.#subscriptions.restore();
      await this.names.load();
      for (const name of [...this.#ownNames]) await this.requestName(name);
    } catch (error) {
      await this.#connection.close();
      throw error;
    }
    if (this.#closed) await this.#connection.close();
  }

  #reconnect(delayMs: number): void {
    if (!this.willReconnect || this.#retry) return;

    this.#retry = setTimeout(async () => {
      const reopened = await this.#open().then(
        () => this.#connection.isOpen,
        (error: unknown) => {
          const busIsAway =
            StandardError.NoServer.is(error) || StandardError.Disconnected.is(error);
          if (!busIsAway) this.report(error);
          return false;
        },
      );
      this.#retry = undefined;
      if (!reopened) this.#reconnect(Math.min(delayMs * 2, LONGEST_RETRY_MS));
    }, delayMs);
  }
}
