import type { RakpExchange } from '@pilotlight/interfaces/users';
import type { Clock } from '@pilotlight/service';
import type { CipherSuite } from './ciphers.ts';
import type { Peer } from './session.ts';

export const HALF_OPEN_LIMIT_MS = 10_000;
export const MAX_HALF_OPEN = 1024;
export const MAX_HALF_OPEN_PER_ADDRESS = 256;

/** What is said in answer to one step of a login. */
export interface Verdict {
  status: number;
  data?: Buffer;
}

/** A login under way. Its steps are decided once, and a repeated message gets the same verdict. */
export interface Handshake {
  readonly bmcId: number;
  readonly consoleId: number;
  readonly peer: Peer;
  readonly suite: CipherSuite;
  readonly privilegeLimit: number;
  exchange?: RakpExchange;
  begun?: Promise<Verdict | undefined> | undefined;
  finished?: Promise<Verdict | undefined> | undefined;
}

/** Logins under way. They have no claim on a session's slot, and the oldest gives way to a new. */
export class HalfOpen {
  readonly #all = new Map<number, { handshake: Handshake; cancelExpiry(): void }>();
  readonly #byAddress = new Map<string, Set<Handshake>>();

  constructor(private readonly clock: Clock) {}

  get(bmcId: number): Handshake | undefined {
    return this.#all.get(bmcId)?.handshake;
  }

  list(): Handshake[] {
    return [...this.#all.values()].map(({ handshake }) => handshake);
  }

  add(handshake: Handshake): void {
    const { address } = handshake.peer;
    const own = this.#byAddress.get(address) ?? new Set();

    // An address that floods pushes out its own logins, not those of others.
    const [oldestOwn] = own;
    const [oldest] = this.#all.values();
    if (oldestOwn && own.size >= MAX_HALF_OPEN_PER_ADDRESS) this.remove(oldestOwn);
    if (oldest && this.#all.size >= MAX_HALF_OPEN) this.remove(oldest.handshake);

    const cancelExpiry = this.clock.after(HALF_OPEN_LIMIT_MS, () => this.remove(handshake));
    this.#all.set(handshake.bmcId, { handshake, cancelExpiry });
    this.#byAddress.set(address, own.add(handshake));
  }

  remove(handshake: Handshake): void {
    this.#all.get(handshake.bmcId)?.cancelExpiry();
    this.#all.delete(handshake.bmcId);

    const own = this.#byAddress.get(handshake.peer.address);
    own?.delete(handshake);
    if (own?.size === 0) this.#byAddress.delete(handshake.peer.address);
  }
}
