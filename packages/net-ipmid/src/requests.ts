// The commands of a session: each is run once, however often a client that hears nothing repeats it.

import {
  Channel,
  Completion,
  type Dispatcher,
  type IpmiResponse,
  Privilege,
} from '@pilotlight/ipmi';
import type { Clock } from '@pilotlight/service';
import type { AccountsPort } from './accounts.ts';
import type { IpmidPort } from './ipmid.ts';
import { lowest, type Session, type SessionCaller, sourceOf } from './session.ts';
import { failure, type LanRequest, parseRequest, responseTo } from './wire/message.ts';
import { PayloadType } from './wire/packet.ts';

export const MAX_PENDING_PER_SESSION = 16;

/** Section 6.12.8 lets a requester use a sequence number anew after five seconds. */
export const REPEAT_WINDOW_MS = 5000;

/** IPMI names its commands by what they do. A repeated read is simply answered afresh. */
const READS = /^(DCMI )?(Get|Read) /;

/** Changes that are a client's bookkeeping, and would drown the rest of the audit log. */
const ROUTINE = /^(Reserve |Reset Watchdog|Set Session Privilege|Close Session)/;

interface History {
  /** The requests that are being worked on, byte for byte. */
  readonly pending: Buffer[];
  latestChange?: { message: Buffer; response: Buffer; answeredAt: number } | undefined;
}

export interface RequestPorts {
  clock: Clock;
  own: Dispatcher<SessionCaller>;
  ipmid: IpmidPort;
  audit: AccountsPort['audit'];
  channelLimit(): number;
}

export class Requests {
  readonly #histories = new WeakMap<Session, History>();

  constructor(private readonly ports: RequestPorts) {}

  async handle(session: Session, message: Buffer): Promise<void> {
    const request = parseRequest(message);
    if (!request) return;

    const history = this.#historyOf(session);
    const { pending, latestChange } = history;
    const answer = (response: Buffer): void => session.send(PayloadType.Ipmi, response);

    if (pending.some((other) => other.equals(message))) return;
    if (latestChange?.message.equals(message)) {
      const age = this.ports.clock.monotonic() - latestChange.answeredAt;
      if (age < REPEAT_WINDOW_MS) return answer(latestChange.response);
    }
    if (pending.length >= MAX_PENDING_PER_SESSION) {
      return answer(responseTo(request, failure(Completion.Busy)));
    }

    history.latestChange = undefined;
    pending.push(message);
    try {
      const [name, result] = await this.#run(session, request);
      const response = responseTo(request, result);
      answer(response);

      if (name !== undefined && READS.test(name)) return;
      history.latestChange = { message, response, answeredAt: this.ports.clock.monotonic() };
      if (name !== undefined && !ROUTINE.test(name)) this.#audit(session, name, result);
    } finally {
      pending.splice(pending.indexOf(message), 1);
    }
  }

  #run(session: Session, request: LanRequest): Promise<[string | undefined, IpmiResponse]> {
    const { own, ipmid, channelLimit } = this.ports;
    const caller: SessionCaller = {
      channel: Channel.Lan,
      privilege: session.hasEnded ? Privilege.None : lowest(session.privilege, channelLimit()),
      userId: session.grant.account.id,
      sessionId: session.grant.id,
      session,
    };

    const command = own.find(request);
    if (command) return Promise.all([command.name, own.dispatch(request, caller)]);
    if (session.hasEnded) {
      return Promise.resolve([undefined, failure(Completion.InsufficientPrivilege)]);
    }
    return Promise.all([ipmid.nameOf(request), ipmid.execute(request, caller)]);
  }

  /** The name alone: a request's data may be a password. */
  #audit({ grant, peer }: Session, action: string, { completion }: IpmiResponse): void {
    const succeeded = completion === Completion.Ok;
    this.ports.audit({ user: grant.account.name, source: sourceOf(peer), action, succeeded });
  }

  #historyOf(session: Session): History {
    let history = this.#histories.get(session);
    if (!history) {
      history = { pending: [] };
      this.#histories.set(session, history);
    }
    return history;
  }
}
