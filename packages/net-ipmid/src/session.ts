import type { AccountInfo } from '@pilotlight/interfaces/users';
import { type Caller, Privilege } from '@pilotlight/ipmi';
import type { SessionCipher } from './ciphers.ts';
import { ReplayWindow } from './replay-window.ts';

export interface Peer {
  readonly address: string;
  readonly port: number;
}

export type Send = (datagram: Buffer, peer: Peer) => void;

/** How the audit log names where something came from. */
export const sourceOf = ({ address }: Peer): string =>
  `IPMI ${address.replace(/^::ffff:(?=\d+\.)/, '')}`;

/** What a login has settled. */
export interface Grant {
  readonly id: number;
  readonly consoleId: number;
  readonly account: AccountInfo;
  readonly privilegeLimit: Privilege;
  readonly cipher: SessionCipher;
}

/** Who asks one of the commands that this service answers itself. */
export interface SessionCaller extends Caller {
  readonly session: Session;
}

export const lowest = (...levels: number[]): Privilege => Math.min(...levels) as Privilege;

export class Session {
  privilege: Privilege;
  /** A revoked session stays a moment without rights, so that its client can still close it. */
  hasEnded = false;

  readonly #window = new ReplayWindow();
  #sequence = 0;

  constructor(
    readonly grant: Grant,
    readonly handle: number,
    /** Where the latest genuine packet came from. */
    public peer: Peer,
    public usedAt: number,
    private readonly transmit: Send,
  ) {
    this.privilege = lowest(Privilege.User, grant.privilegeLimit);
  }

  /** The plain payload; undefined if the packet is forged or has been seen before. */
  open(datagram: Buffer, payload: Buffer, sequence: number): Buffer | undefined {
    const plain = this.grant.cipher.open(datagram, payload);
    return plain && this.#window.accept(sequence) ? plain : undefined;
  }

  send(type: number, payload: Uint8Array): void {
    // 0 is for packets outside a session.
    this.#sequence = (this.#sequence + 1) >>> 0 || 1;
    const { cipher, consoleId } = this.grant;
    this.transmit(cipher.seal(type, consoleId, this.#sequence, payload), this.peer);
  }
}
