import { type Connection, DAEMON } from './connection.ts';
import { StandardError } from './errors.ts';
import { guarded, type Unsubscribe } from './listeners.ts';
import type { NameDirectory } from './names.ts';
import { isWithin } from './paths.ts';
import { type Message, MessageFlag, MessageType } from './wire/message.ts';

/** Which signals to receive. Each field that is given must match. */
export interface SignalFilter {
  sender?: string;
  path?: string;
  /** This path and all below it. */
  pathNamespace?: string;
  interface?: string;
  member?: string;
  /** The first argument, a string, equals this. */
  arg0?: string;
  /** The first argument, a path, is this one or lies below it. */
  arg0Namespace?: string;
}

interface Subscription {
  filter: SignalFilter;
  rules: string[];
  handle: (signal: Message) => unknown;
}

/** D-Bus specification, "Match Rules". */
function matchRules(filter: SignalFilter): string[] {
  const rule = (arg0path?: string): string =>
    Object.entries({
      type: 'signal',
      sender: filter.sender,
      path: filter.path,
      path_namespace: filter.pathNamespace === '/' ? undefined : filter.pathNamespace,
      interface: filter.interface,
      member: filter.member,
      arg0: filter.arg0,
      arg0path,
    })
      .flatMap(([key, value]) => (value ? `${key}='${value.replaceAll("'", "'\\''")}'` : []))
      .join(',');

  // `arg0path` takes either one path or, with a trailing slash, what lies below it.
  const root = filter.arg0Namespace;
  return root && root !== '/' ? [rule(root), rule(`${root}/`)] : [rule()];
}

/** The signals a connection has asked for, kept so that a restarted bus can be asked again. */
export class Subscriptions {
  readonly #all = new Set<Subscription>();

  constructor(
    private readonly connection: Connection,
    private readonly names: NameDirectory,
  ) {
    connection.onSignal.add((signal) => {
      for (const { filter, handle } of [...this.#all]) {
        if (this.#matches(filter, signal)) guarded(connection.report, () => handle(signal));
      }
    });
  }

  /** Resolves once the bus has the rule, so that no later signal is missed. */
  async add(filter: SignalFilter, handle: (signal: Message) => unknown): Promise<Unsubscribe> {
    const subscription = { filter, handle, rules: matchRules(filter) };
    this.#all.add(subscription);

    try {
      await this.#install(subscription);
    } catch (error) {
      // Without a bus the rule waits for `restore`.
      if (!StandardError.Disconnected.is(error)) {
        this.#all.delete(subscription);
        throw error;
      }
    }
    return () => this.#remove(subscription);
  }

  async restore(): Promise<void> {
    await Promise.all([...this.#all].map((subscription) => this.#install(subscription)));
  }

  async #install({ rules }: Subscription): Promise<void> {
    await Promise.all(rules.map((rule) => this.connection.callDaemon('AddMatch', 's', rule)));
  }

  #remove(subscription: Subscription): void {
    if (!this.#all.delete(subscription)) return;

    for (const rule of subscription.rules) {
      this.connection.send({
        ...DAEMON,
        type: MessageType.METHOD_CALL,
        flags: MessageFlag.NO_REPLY_EXPECTED,
        member: 'RemoveMatch',
        signature: 's',
        body: [rule],
      });
    }
  }

  #matches(filter: SignalFilter, signal: Message): boolean {
    return (
      (!filter.member || filter.member === signal.member) &&
      (!filter.interface || filter.interface === signal.interface) &&
      (!filter.path || filter.path === signal.path) &&
      (!filter.pathNamespace || isWithin(signal.path, filter.pathNamespace)) &&
      (!filter.sender || this.names.ownerOf(filter.sender) === signal.sender) &&
      (!filter.arg0 || filter.arg0 === signal.body[0]) &&
      (!filter.arg0Namespace || isWithin(String(signal.body[0]), filter.arg0Namespace))
    );
  }
}
