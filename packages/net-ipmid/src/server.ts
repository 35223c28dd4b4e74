import type { ErrorReporter } from '@pilotlight/bus';
import type { LanAccess } from '@pilotlight/interfaces/ipmi';
import { Dispatcher } from '@pilotlight/ipmi';
import type { Clock } from '@pilotlight/service';
import type { AccountsPort } from './accounts.ts';
import type { CipherSuite } from './ciphers.ts';
import { discoveryCommands, systemGuidCommand } from './commands/discovery.ts';
import { sessionCommands } from './commands/session.ts';
import type { IpmidPort } from './ipmid.ts';
import { Logins } from './logins.ts';
import { Requests } from './requests.ts';
import { Router } from './router.ts';
import type { Peer, Send, SessionCaller } from './session.ts';
import { Sessions } from './sessions.ts';
import { PayloadType } from './wire/packet.ts';

/** A login only needs both ends to agree on the GUID, so it need not wait for the real one. */
const UNKNOWN_GUID = Buffer.alloc(16);

export interface ServerPorts {
  clock: Clock;
  send: Send;
  accounts: Omit<AccountsPort, 'onRevoked'>;
  ipmid: IpmidPort;
  suites: readonly CipherSuite[];
  idleLimitMs: number;
  access(): LanAccess;
  guid(): Buffer | undefined;
  report: ErrorReporter;
}

/** RMCP+ from datagram to datagram, with no socket or bus of its own. */
export class LanServer {
  readonly #sessions: Sessions;
  readonly #logins: Logins;
  readonly #router: Router;

  constructor(ports: ServerPorts) {
    const { clock, send, accounts, suites, report } = ports;
    const channelLimit = (): number => ports.access().privilegeLimit;
    const onError = (error: unknown): undefined => void report(error);

    const sessions = new Sessions(clock, ports.idleLimitMs, send, report);
    const guid = (): Buffer => ports.guid() ?? UNKNOWN_GUID;
    const logins = new Logins({ ...ports, sessions, channelLimit, guid });

    const discovery = discoveryCommands(suites);
    const own = new Dispatcher<SessionCaller>(
      [...discovery, ...sessionCommands(sessions, channelLimit)],
      { onError },
    );
    const requests = new Requests({ ...ports, own, audit: accounts.audit, channelLimit });

    this.#sessions = sessions;
    this.#logins = logins;
    this.#router = new Router({
      clock,
      send,
      sessions,
      logins,
      sessionless: new Dispatcher([...discovery, systemGuidCommand(ports.guid)], { onError }),
      payloads: { [PayloadType.Ipmi]: (session, message) => requests.handle(session, message) },
      isEnabled: () => ports.access().enabled,
    });
  }

  /** May return a promise, which rejects only because of a bug. */
  receive(datagram: Buffer, peer: Peer): unknown {
    return this.#router.receive(datagram, peer);
  }

  onSessionCount(listener: (count: number) => void): void {
    const tell = (): void => listener(this.#sessions.active().length);
    this.#sessions.opened.add(tell);
    this.#sessions.ended.add(tell);
  }

  /** Takes the rights from one account's sessions, or from all. */
  revoke(name?: string): void {
    this.#logins.cancel(name);
    this.#sessions.revoke(({ grant }) => name === undefined || grant.account.name === name);
  }

  close(): void {
    this.#logins.cancel();
    this.#sessions.closeAll();
  }
}
