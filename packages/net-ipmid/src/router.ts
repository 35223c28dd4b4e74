import { Channel, Completion, type Dispatcher, Privilege } from '@pilotlight/ipmi';
import type { Clock } from '@pilotlight/service';
import type { Logins } from './logins.ts';
import type { Peer, Send, Session } from './session.ts';
import type { Sessions } from './sessions.ts';
import { failure, parseRequest, responseTo } from './wire/message.ts';
import {
  type Header,
  PayloadType,
  PROTECTED,
  parsePacket,
  pong,
  sessionlessPacket,
  v15Packet,
} from './wire/packet.ts';

const NOBODY = { channel: Channel.Lan, privilege: Privilege.None };

export interface RouterPorts {
  clock: Clock;
  send: Send;
  sessions: Sessions;
  logins: Logins;
  /** The commands that need no session. */
  sessionless: Dispatcher;
  /** By payload type, what takes a session's decrypted packets. */
  payloads: Readonly<Record<number, (session: Session, payload: Buffer) => unknown>>;
  isEnabled(): boolean;
}

/** Takes each datagram to the part that answers it. */
export class Router {
  constructor(private readonly ports: RouterPorts) {}

  receive(datagram: Buffer, peer: Peer): unknown {
    const packet = parsePacket(datagram);
    if (!packet) return undefined;

    if (packet.kind === 'v2.0' && packet.sessionId !== 0) {
      return this.#inSession(datagram, packet, peer);
    }
    if (!this.ports.isEnabled()) return undefined;

    if (packet.kind === 'ping') return this.ports.send(pong(packet.tag), peer);
    if (packet.kind === 'v1.5') return this.#outsideSession(packet.payload, peer, v15Packet);
    if (packet.protection !== 0) return undefined;
    if (packet.type !== PayloadType.Ipmi) return this.#logIn(packet.type, packet.payload, peer);

    const wrap = (message: Buffer): Buffer => sessionlessPacket(PayloadType.Ipmi, message);
    return this.#outsideSession(packet.payload, peer, wrap);
  }

  #inSession(datagram: Buffer, packet: Header & { payload: Buffer }, peer: Peer): unknown {
    const { sessions, payloads, clock } = this.ports;
    const session = sessions.get(packet.sessionId);
    if (!session || packet.protection !== PROTECTED) return undefined;

    const payload = session.open(datagram, packet.payload, packet.sequence);
    if (!payload) return undefined;

    session.peer = peer;
    session.usedAt = clock.monotonic();
    return payloads[packet.type]?.(session, payload);
  }

  async #logIn(type: number, payload: Buffer, peer: Peer): Promise<void> {
    const answer = await this.ports.logins.answer(type, payload, peer);
    if (answer) this.ports.send(sessionlessPacket(type + 1, answer), peer);
  }

  async #outsideSession(
    message: Buffer,
    peer: Peer,
    wrap: (message: Buffer) => Buffer,
  ): Promise<void> {
    const { sessionless, send } = this.ports;
    const request = parseRequest(message);
    if (!request) return;

    const response = sessionless.find(request)
      ? await sessionless.dispatch(request, NOBODY)
      : failure(Completion.InsufficientPrivilege);
    send(wrap(responseTo(request, response)), peer);
  }
}
