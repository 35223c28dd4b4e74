import type { ErrorReporter } from '@pilotlight/bus';
import type { LanAccess } from '@pilotlight/interfaces/ipmi';
import { Dispatcher } from '@pilotlight/ipmi';
import type { Clock } from '@pilotlight/service';
import type { AccountsPort } from './accounts.ts';
import type { CipherSuite } from './ciphers.ts';
import { discoveryCommands, systemGuidCommand } from './commands/discovery.ts';
import { payloadCommands } from './commands/payload.ts';
import { sessionCommands } from './commands/session.ts';
import type { IpmidPort } from './ipmid.ts';
import { Logins } from './logins.ts';
import { Requests } from './requests.ts';
import { Router } from './router.ts';
import type { Peer, Send, SessionCaller } from './session.ts';
import { Sessions } from './sessions.ts';
import { SolPayload, type SolPorts } from './sol/payload.ts';
import { PayloadType } from './wire/packet.ts';

/** A login only needs both ends to agree on the GUID, so it need not wait for the real one. */
const UNKNOWN_GUID = Buffer.alloc(16);

export interface ServerPorts extends Pick<SolPorts, 'solSettings' | 'attachConsole'> {
  /** The UDP port, which SOL shares. */
  port: number;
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
  readonly sessions: Sessions;
  readonly sol: SolPayload;

  readonly #logins: Logins;
  readonly #router: Router;

  constructor(ports: ServerPorts) {
    const { clock, send, accounts, suites, report } = ports;
    const channelLimit = (): number => ports.access().privilegeLimit;
    const onError = (error: unknown): undefined => void report(error);

    const sessions = new Sessions(clock, ports.idleLimitMs, send, report);
    const guid = (): Buffer => ports.guid() ?? UNKNOWN_GUID;
    const logins = new Logins({ ...ports, sessions, channelLimit, guid });

    const sol = new SolPayload({ ...ports, channelLimit });
    sessions.ended.add((session) => sol.release(session));

    const discovery = discoveryCommands(suites);
    const own = new Dispatcher<SessionCaller>(
      [
        ...discovery,
        ...sessionCommands(sessions, channelLimit),
        ...payloadCommands(sol, ports.port),
      ],
      { onError },
    );
    const requests = new Requests({ ...ports, own, audit: accounts.audit, channelLimit });

    this.sessions = sessions;
    this.sol = sol;
    this.#logins = logins;
    this.#router = new Router({
      clock,
      send,
      sessions,
      logins,
      sessionless: new Dispatcher([...discovery, systemGuidCommand(ports.guid)], { onError }),
      payloads: {
        [PayloadType.Ipmi]: (session, message) => requests.handle(session, message),
        [PayloadType.Sol]: (session, packet) => sol.receive(session, packet),
      },
      isEnabled: () => ports.access().enabled,
    });
  }

  /** May return a promise, which rejects only because of a bug. */
  receive(datagram: Buffer, peer: Peer): unknown {
    return this.#router.receive(datagram, peer);
  }

  /** Takes the rights from one account's sessions, or from all. */
  revoke(name?: string): void {
    this.#logins.cancel(name);
    this.sessions.revoke(({ grant }) => name === undefined || grant.account.name === name);
  }

  close(): void {
    this.#logins.cancel();
    this.sessions.closeAll();
  }
}
