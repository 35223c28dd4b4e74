import { type ErrorReporter, Listeners } from '@pilotlight/bus';
import type { Clock } from '@pilotlight/service';
import { type Grant, type Peer, type Send, Session } from './session.ts';

/** The most that IPMI's six-bit counts can tell. */
export const MAX_SESSIONS = 63;

/** When every slot is taken, a session that has been silent this long gives up its own. */
export const DISPLACEABLE_AFTER_MS = 5000;

export const REVOKED_GRACE_MS = 5000;

/** The sessions that have logged in. */
export class Sessions {
  /** Tells when a session loses its rights: it is closed, expired, displaced or revoked. */
  readonly ended: Listeners<Session>;
  readonly opened: Listeners<Session>;

  readonly #sessions = new Map<number, Session>();
  readonly #timers = new Map<Session, () => void>();

  constructor(
    private readonly clock: Clock,
    private readonly idleLimitMs: number,
    private readonly send: Send,
    report: ErrorReporter,
  ) {
    this.ended = new Listeners(report);
    this.opened = new Listeners(report);
  }

  get(id: number): Session | undefined {
    return this.#sessions.get(id);
  }

  active(): Session[] {
    return [...this.#sessions.values()].filter((session) => !session.hasEnded);
  }

  /** Undefined if there is no room. */
  open(grant: Grant, peer: Peer): Session | undefined {
    if (this.#sessions.size >= MAX_SESSIONS) {
      const displaced = this.#displaceable(grant.account.name);
      if (!displaced) return undefined;
      this.close(displaced);
    }

    const taken = new Set([...this.#sessions.values()].map(({ handle }) => handle));
    let handle = 1;
    while (taken.has(handle)) handle++;

    const session = new Session(grant, handle, peer, this.clock.monotonic(), this.send);
    this.#sessions.set(grant.id, session);
    this.#expireWhenIdle(session);
    this.opened.emit(session);
    return session;
  }

  close(session: Session): void {
    this.#timers.get(session)?.();
    this.#timers.delete(session);
    this.#sessions.delete(session.grant.id);
    this.#end(session);
  }

  closeAll(): void {
    for (const session of [...this.#sessions.values()]) this.close(session);
  }

  revoke(matches: (session: Session) => boolean): void {
    for (const session of this.active().filter(matches)) {
      this.#setTimer(session, REVOKED_GRACE_MS, () => this.close(session));
      this.#end(session);
    }
  }

  #end(session: Session): void {
    if (session.hasEnded) return;
    session.hasEnded = true;
    this.ended.emit(session);
  }

  /** The longest silent of those that are idle, or whose account has more than its share. */
  #displaceable(newcomer: string): Session | undefined {
    const all = [...this.#sessions.values()].sort((a, b) => a.usedAt - b.usedAt);
    const countOf = (name: string): number =>
      all.filter(({ grant }) => grant.account.name === name).length;
    const idleSince = this.clock.monotonic() - DISPLACEABLE_AFTER_MS;

    const most = Math.max(...all.map(({ grant }) => countOf(grant.account.name)));
    const mayGo = ({ grant: { account }, usedAt }: Session): boolean =>
      countOf(account.name) === most && (usedAt <= idleSince || most > countOf(newcomer) + 1);
    return all.find(({ hasEnded }) => hasEnded) ?? all.find(mayGo);
  }

  /** A packet only notes the time; the timer finds out when it fires whether it was early. */
  #expireWhenIdle(session: Session): void {
    const remainingMs = session.usedAt + this.idleLimitMs - this.clock.monotonic();
    if (remainingMs <= 0) this.close(session);
    else this.#setTimer(session, remainingMs, () => this.#expireWhenIdle(session));
  }

  #setTimer(session: Session, delayMs: number, callback: () => void): void {
    this.#timers.get(session)?.();
    this.#timers.set(session, this.clock.after(delayMs, callback));
  }
}
