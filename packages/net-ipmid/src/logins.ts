// IPMI 2.0, section 13.15: Open Session, then RAKP messages 1 to 4.

import { randomBytes, randomInt } from 'node:crypto';
import { MAX_NAME_LENGTH, type RakpExchange } from '@pilotlight/interfaces/users';
import { type Decoded, decode, encode, IpmiError, Privilege, u32le } from '@pilotlight/ipmi';
import { privilegeOfRole } from '@pilotlight/ipmi/roles';
import type { Clock } from '@pilotlight/service';
import type { AccountsPort } from './accounts.ts';
import { type CipherSuite, integrityCode, SessionCipher } from './ciphers.ts';
import { HalfOpen, type Handshake, type Verdict } from './half-open.ts';
import { lowest, type Peer, sourceOf } from './session.ts';
import type { Sessions } from './sessions.ts';
import {
  ALGORITHM_BYTES,
  LoginReply,
  OpenSessionRequest,
  OpenSessionResponse,
  RANDOM_BYTES,
  Rakp1,
  Rakp3,
  ROLE_LEVEL_MASK,
  Status,
} from './wire/login.ts';
import { PayloadType } from './wire/packet.ts';

const ALGORITHM_KINDS = ['authentication', 'integrity', 'confidentiality'] as const;

export interface LoginPorts {
  clock: Clock;
  accounts: Pick<AccountsPort, 'begin' | 'finish'>;
  sessions: Sessions;
  suites: readonly CipherSuite[];
  channelLimit(): number;
  guid(): Buffer;
}

const reply = (tag: number, consoleId: number, { status, data }: Verdict): Uint8Array =>
  encode(LoginReply, { tag, status, consoleId, data: data ?? new Uint8Array() });

export class Logins {
  readonly #halfOpen: HalfOpen;

  constructor(private readonly ports: LoginPorts) {
    this.#halfOpen = new HalfOpen(ports.clock);
  }

  /** The payload to answer with, if any. Its type is one more than the request's. */
  async answer(type: number, payload: Buffer, peer: Peer): Promise<Uint8Array | undefined> {
    try {
      if (type === PayloadType.OpenSession) {
        return this.#open(decode(OpenSessionRequest, payload), peer);
      }
      if (type === PayloadType.Rakp1) return await this.#rakp1(decode(Rakp1, payload), peer);
      if (type === PayloadType.Rakp3) return await this.#rakp3(decode(Rakp3, payload), peer);
      return undefined;
    } catch (error) {
      if (!(error instanceof IpmiError)) throw error;
      return undefined;
    }
  }

  /** Ends the logins under way for one account, or for all. */
  cancel(name?: string): void {
    for (const handshake of this.#halfOpen.list()) {
      if (name === undefined || handshake.exchange?.name === name) this.#halfOpen.remove(handshake);
    }
  }

  #open(request: Decoded<typeof OpenSessionRequest>, peer: Peer): Uint8Array {
    const { tag, consoleId, privilege: wanted } = request;
    const refuse = (status: number): Uint8Array => reply(tag, consoleId, { status });

    if (consoleId === 0) return refuse(Status.InvalidSessionId);
    if (wanted > Privilege.Admin) return refuse(Status.InvalidRole);
    if (ALGORITHM_KINDS.some((name, kind) => request[name].kind !== kind)) {
      return refuse(Status.IllegalParameter);
    }
    const suite = this.ports.suites.find((offered) =>
      ALGORITHM_KINDS.every(
        (name) => !request[name].length || request[name].number === offered[name],
      ),
    );
    if (!suite) return refuse(Status.NoCipherSuiteMatch);

    // Level 0 asks for the highest there is.
    const privilege = lowest(wanted || Privilege.Admin, this.ports.channelLimit());
    const bmcId = this.#unusedId();
    this.#halfOpen.add({ bmcId, consoleId, peer, suite, privilegeLimit: privilege });

    const chosen = (name: (typeof ALGORITHM_KINDS)[number]) => ({
      kind: request[name].kind,
      length: ALGORITHM_BYTES,
      number: suite[name],
    });
    return encode(OpenSessionResponse, {
      tag,
      privilege,
      consoleId,
      bmcId,
      authentication: chosen('authentication'),
      integrity: chosen('integrity'),
      confidentiality: chosen('confidentiality'),
    });
  }

  async #rakp1(request: Decoded<typeof Rakp1>, peer: Peer): Promise<Uint8Array | undefined> {
    const { tag, bmcId, requestedRole, nameLength } = request;
    const handshake = this.#find(bmcId, peer);
    if (!handshake) return reply(tag, 0, { status: Status.InvalidSessionId });

    const { consoleId, suite } = handshake;
    const refuse = (status: number): Uint8Array => reply(tag, consoleId, { status });
    const level = requestedRole & ROLE_LEVEL_MASK;
    if (level < Privilege.Callback || level > Privilege.Admin) return refuse(Status.InvalidRole);
    if (nameLength > lowest(MAX_NAME_LENGTH, request.name.length)) {
      return refuse(Status.InvalidNameLength);
    }

    const name = Buffer.from(request.name.subarray(0, nameLength)).toString('latin1');
    if (name.includes('\0')) return refuse(Status.UnauthorizedName);

    handshake.exchange ??= {
      name,
      digest: suite.digest,
      requestedRole,
      consoleId,
      bmcId,
      consoleRandom: Buffer.from(request.consoleRandom),
      bmcRandom: randomBytes(RANDOM_BYTES),
      guid: this.ports.guid(),
    };
    const { exchange } = handshake;
    const verdict = await this.#once(handshake, 'begun', () => this.#begin(handshake, exchange));
    return verdict && reply(tag, consoleId, verdict);
  }

  async #begin(handshake: Handshake, exchange: RakpExchange): Promise<Verdict | undefined> {
    const code = await this.ports.accounts.begin(exchange, sourceOf(handshake.peer));
    if (code === 'busy') return undefined;
    if (code === 'refused') return { status: Status.UnauthorizedName };

    return { status: Status.Ok, data: Buffer.concat([exchange.bmcRandom, exchange.guid, code]) };
  }

  async #rakp3(request: Decoded<typeof Rakp3>, peer: Peer): Promise<Uint8Array | undefined> {
    const { tag, bmcId, status, proof } = request;
    const handshake = this.#find(bmcId, peer);
    const exchange = handshake?.exchange;

    if (status !== Status.Ok) {
      if (handshake) this.#halfOpen.remove(handshake);
      return undefined;
    }
    if (!handshake || !exchange) return reply(tag, 0, { status: Status.InvalidSessionId });

    const finish = () => this.#finish(handshake, exchange, Buffer.from(proof), peer);
    const verdict = await this.#once(handshake, 'finished', finish);
    return verdict && reply(tag, handshake.consoleId, verdict);
  }

  async #finish(
    handshake: Handshake,
    exchange: RakpExchange,
    proof: Buffer,
    peer: Peer,
  ): Promise<Verdict | undefined> {
    const result = await this.ports.accounts.finish(exchange, proof, sourceOf(peer));
    if (result === 'busy') return undefined;
    if (result === 'refused') return { status: Status.InvalidIntegrityCheck };

    // The account may have been revoked meanwhile.
    const { bmcId: id, consoleId, suite } = handshake;
    if (this.#halfOpen.get(id) !== handshake) return { status: Status.InvalidSessionId };

    const { account, sessionKey } = result;
    const privilegeLimit = lowest(
      handshake.privilegeLimit,
      exchange.requestedRole & ROLE_LEVEL_MASK,
      account.callbackOnly ? Privilege.Callback : privilegeOfRole(account.role),
    );
    const cipher = new SessionCipher(suite, sessionKey);
    if (!this.ports.sessions.open({ id, consoleId, account, privilegeLimit, cipher }, peer)) {
      return { status: Status.InsufficientResources };
    }

    const signed = Buffer.concat([exchange.consoleRandom, encode(u32le, id), exchange.guid]);
    return { status: Status.Ok, data: integrityCode(suite, sessionKey, signed) };
  }

  /** A step that could not be decided gets no answer, and is tried anew when the client repeats. */
  async #once(
    handshake: Handshake,
    step: 'begun' | 'finished',
    decide: () => Promise<Verdict | undefined>,
  ): Promise<Verdict | undefined> {
    handshake[step] ??= decide();
    const verdict = await handshake[step];
    if (!verdict) handshake[step] = undefined;
    return verdict;
  }

  #find(bmcId: number, peer: Peer): Handshake | undefined {
    const handshake = this.#halfOpen.get(bmcId);
    return handshake?.peer.address === peer.address ? handshake : undefined;
  }

  #unusedId(): number {
    for (;;) {
      const id = randomInt(1, 2 ** 32);
      if (!this.#halfOpen.get(id) && !this.ports.sessions.get(id)) return id;
    }
  }
}
