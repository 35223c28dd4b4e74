import { type Connection, DAEMON } from './connection.ts';
import { BusError } from './errors.ts';
import { Listeners, type Unsubscribe } from './listeners.ts';

/** A well-known name changed hands. An owner is a unique name, or undefined for nobody. */
export interface OwnerChange {
  name: string;
  oldOwner: string | undefined;
  newOwner: string | undefined;
}

const OWNER_CHANGES = `type='signal',sender='${DAEMON.destination}',member='NameOwnerChanged'`;

const isUnique = (name: string): boolean => name.startsWith(':');

/** Who owns each well-known name right now. Losing the bus counts as losing every name. */
export class NameDirectory {
  readonly #owners = new Map<string, string>();
  readonly #changes: Listeners<OwnerChange>;
  readonly #departures: Listeners<string>;

  constructor(private readonly connection: Connection) {
    this.#changes = new Listeners(connection.report);
    this.#departures = new Listeners(connection.report);

    connection.onSignal.add((signal) => {
      if (signal.sender !== DAEMON.destination || signal.member !== 'NameOwnerChanged') return;

      const [name, , newOwner] = signal.body as [string, string, string];
      if (!isUnique(name)) this.#record(name, newOwner || undefined);
      else if (!newOwner) this.#departures.emit(name);
    });
    connection.onClosed.add(() => {
      for (const name of this.list()) this.#record(name, undefined);
    });
  }

  list(): string[] {
    return [...this.#owners.keys()];
  }

  /** The unique name behind a name. A unique name, like the bus's own, stands for itself. */
  ownerOf(name: string): string | undefined {
    return isUnique(name) || name === DAEMON.destination ? name : this.#owners.get(name);
  }

  /** The well-known names that a connection owns. */
  ownedBy(uniqueName: string): string[] {
    return this.list().filter((name) => this.#owners.get(name) === uniqueName);
  }

  /** Bus policy guards names but not signals, so a signal is believed only from a name's owner. */
  isService(uniqueName: string): boolean {
    for (const owner of this.#owners.values()) if (owner === uniqueName) return true;
    return false;
  }

  onChange(listener: (change: OwnerChange) => unknown): Unsubscribe {
    return this.#changes.add(listener);
  }

  /** Tells the unique name of each connection that leaves the bus. */
  onDeparture(listener: (uniqueName: string) => unknown): Unsubscribe {
    return this.#departures.add(listener);
  }

  /** A round trip to the bus: afterwards, whatever it had for this connection has arrived. */
  sync(): Promise<void> {
    return this.connection.sync();
  }

  /** Reads the names that were taken before this connection opened. */
  async load(): Promise<void> {
    const [, names] = await Promise.all([
      this.connection.callDaemon('AddMatch', 's', OWNER_CHANGES),
      this.connection.callDaemon('ListNames'),
    ]);
    const unknown = (names as string[]).filter((name) => this.ownerOf(name) === undefined);
    await Promise.all(unknown.map((name) => this.#lookUp(name)));
  }

  #lookUp(name: string): Promise<void> {
    return new Promise((resolve) => {
      const call = { ...DAEMON, member: 'GetNameOwner', signature: 's', body: [name] };
      this.connection.callInOrder(call, (reply) => {
        // An error means that the name was given up meanwhile.
        if (!(reply instanceof BusError)) this.#record(name, String(reply.body[0]));
        resolve();
      });
    });
  }

  #record(name: string, newOwner: string | undefined): void {
    const oldOwner = this.#owners.get(name);
    if (oldOwner === newOwner) return;

    if (newOwner) this.#owners.set(name, newOwner);
    else this.#owners.delete(name);
    this.#changes.emit({ name, oldOwner, newOwner });
  }
}
