import { BusError } from '@pilotlight/bus';
import { TooManyResources } from '@pilotlight/interfaces/errors';
import type { Clock } from '@pilotlight/service';
import type { ConsoleAttachment } from '@pilotlight/service/console';
import type { Session } from '../session.ts';
import type { SolSettings } from '../settings.ts';
import { PayloadType } from '../wire/packet.ts';
import { Operation, parseSol, type SolPacket, SolStatus, solPayload } from './packet.ts';
import { SolSender } from './sender.ts';

/** A client that stays silent this long when asked is taken to be dead. */
export const PROBE_LIMIT_MS = 2000;

/** Some clients repeat what is refused at once, so a refusal is not hurried. */
export const BUSY_PAUSE_MS = 250;

/** The count in an acknowledgement is one byte. */
const MOST_ACCEPTED = 0xff;

type Outcome = Pick<SolPacket, 'accepted' | 'flags'>;

/** One session's use of the console. */
export class SolLink {
  readonly #sender: SolSender;
  /** The client's latest packet, and once it has been dealt with, the answer. */
  #received: { sequence: number; answer?: Buffer } | undefined;
  readonly #probes = new Set<(isAlive: boolean) => void>();
  #isClosed = false;

  constructor(
    readonly session: Session,
    private readonly host: ConsoleAttachment,
    private readonly clock: Clock,
    settings: () => SolSettings,
  ) {
    this.#sender = new SolSender(clock, settings, (payload) => this.#send(payload));
  }

  /** Resolves when the link is closed. */
  async relayOutput(): Promise<void> {
    for await (const data of this.host.output()) await this.#sender.offer(data);
  }

  async receive(payload: Buffer): Promise<void> {
    const packet = parseSol(payload);
    if (!packet) return;
    for (const settle of this.#probes) settle(true);

    const { sequence } = packet;
    const latest = this.#received;
    const isBusy = latest !== undefined && !latest.answer;
    const isNew = sequence !== 0 && sequence !== latest?.sequence && !isBusy;

    // ipmitool gives up on a packet if a few of ours come before its acknowledgement.
    if (isNew) this.#sender.hold(true);
    if (sequence === latest?.sequence && latest.answer) this.#send(latest.answer);
    this.#sender.hear(packet);
    if (!isNew) return;

    this.#received = { sequence };
    const answer = solPayload({ acknowledged: sequence, ...(await this.#deliver(packet)) });
    this.#received = { sequence, answer };
    this.#send(answer);
    this.#sender.hold(false);
  }

  /** Asks the client for a sign of life. */
  isAlive(): Promise<boolean> {
    return new Promise((resolve) => {
      const settle = (isAlive: boolean): void => {
        cancelTimer();
        this.#probes.delete(settle);
        resolve(isAlive);
      };
      const cancelTimer = this.clock.after(PROBE_LIMIT_MS, () => settle(false));
      this.#probes.add(settle);
      this.#sender.probe();
    });
  }

  close(tellClient: boolean): void {
    if (tellClient) this.#send(solPayload({ flags: SolStatus.Deactivating }));
    this.#isClosed = true;
    this.#sender.close();
    this.host.close();
    for (const settle of this.#probes) settle(false);
  }

  async #deliver({ flags, data: offered }: SolPacket): Promise<Outcome> {
    const data = offered.subarray(0, MOST_ACCEPTED);
    try {
      if (flags & Operation.Break) await this.host.sendBreak();
      await this.host.write(data);
      return { accepted: data.length, flags: 0 };
    } catch (error) {
      if (!(error instanceof BusError)) throw error;

      // Keys typed at a host that is off are used up: sent again, they would land in its next boot.
      if (!TooManyResources.is(error)) {
        return { accepted: data.length, flags: SolStatus.Nack | SolStatus.Unavailable };
      }
      await new Promise<void>((resolve) => this.clock.after(BUSY_PAUSE_MS, resolve));
      return { accepted: 0, flags: SolStatus.Nack };
    }
  }

  #send(payload: Buffer): void {
    if (!this.#isClosed) this.session.send(PayloadType.Sol, payload);
  }
}
