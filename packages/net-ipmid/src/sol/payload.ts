import { BusError, type ErrorReporter } from '@pilotlight/bus';
import { Completion, IpmiError } from '@pilotlight/ipmi';
import type { Clock } from '@pilotlight/service';
import type { ConsoleAttachment } from '@pilotlight/service/console';
import { lowest, type Session } from '../session.ts';
import type { SolSettings } from '../settings.ts';
import { SolLink } from './link.ts';

// IPMI 2.0, sections 24.1 and 24.2.
const ALREADY_ACTIVE = 0x80;
const ALREADY_INACTIVE = 0x80;
const DISABLED = 0x81;

export interface SolPorts {
  clock: Clock;
  report: ErrorReporter;
  solSettings(): SolSettings;
  channelLimit(): number;
  attachConsole(): ConsoleAttachment;
}

/** The one instance of Serial over LAN, and which session has it. */
export class SolPayload {
  #link: SolLink | undefined;

  constructor(private readonly ports: SolPorts) {}

  get holder(): Session | undefined {
    return this.#link?.session;
  }

  async activate(session: Session): Promise<void> {
    const { clock, solSettings, attachConsole, report } = this.ports;
    this.#requireRights(session);

    // A client that was killed has a session still, which would keep others out for a minute.
    const current = this.#link;
    if (current?.session === session || (await current?.isAlive())) {
      throw new IpmiError(ALREADY_ACTIVE);
    }
    if (current) this.release(current.session);

    const host = attachConsole();
    await host.ready().catch((error: unknown) => {
      throw error instanceof BusError ? new IpmiError(Completion.NotInPresentState) : error;
    });
    this.#requireRights(session);
    if (this.#link) throw new IpmiError(ALREADY_ACTIVE);

    const link = new SolLink(session, host, clock, solSettings);
    this.#link = link;
    link.relayOutput().catch((error: unknown) => {
      if (this.#link === link) this.release(session);
      if (!(error instanceof BusError)) report(error);
    });
  }

  /** Whoever may use the console may also take it from another. */
  deactivate(session: Session): void {
    if (!this.#link) throw new IpmiError(ALREADY_INACTIVE);

    const isOwn = this.holder === session;
    if (!isOwn) this.#requireRights(session);
    this.#close(!isOwn);
  }

  /** Frees the payload if this session has it. */
  release(session: Session): void {
    if (this.holder === session) this.#close(true);
  }

  /** After a change of the settings, frees the payload if its holder could not activate it now. */
  review(): void {
    if (this.holder && this.#refusal(this.holder) !== undefined) this.#close(true);
  }

  receive(session: Session, payload: Buffer): Promise<void> | undefined {
    return this.holder === session ? this.#link?.receive(payload) : undefined;
  }

  #refusal({ privilege, grant, hasEnded }: Session): number | undefined {
    const { Enable, Privilege: needed } = this.ports.solSettings();
    if (hasEnded || lowest(privilege, this.ports.channelLimit()) < needed) {
      return Completion.InsufficientPrivilege;
    }
    return Enable && grant.account.groups.includes('hostconsole') ? undefined : DISABLED;
  }

  #requireRights(session: Session): void {
    const refusal = this.#refusal(session);
    if (refusal !== undefined) throw new IpmiError(refusal);
  }

  #close(tellClient: boolean): void {
    this.#link?.close(tellClient);
    this.#link = undefined;
  }
}
