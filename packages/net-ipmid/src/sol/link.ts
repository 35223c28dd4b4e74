import { BusError } from '@pilotlight/bus';
import { TooManyResources } from '@pilotlight/interfaces/errors';
import { type Clock, SerialQueue } from '@pilotlight/service';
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

/** Packets of keys that may wait for the console. More are dropped, unacknowledged. */
export const MAX_WAITING_PACKETS = 64;

/** The count in an acknowledgement is one byte. */
const MOST_ACCEPTED = 0xff;

/** The client's latest packet, and once it has been dealt with, the answer. */
type Received = { readonly sequence: number; answer?: Buffer };

type Outcome = Pick<SolPacket, 'accepted' | 'flags'>;

/** One session's use of the console. */
export class SolLink {
  readonly #sender: SolSender;
  readonly #deliveries = new SerialQueue();
  #waiting = 0;
  #received: Received | undefined;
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
    const isRepeat = sequence === this.#received?.sequence;
    const isNew = sequence !== 0 && !isRepeat && this.#waiting < MAX_WAITING_PACKETS;

    // ipmitool takes any output for an acknowledgement, so it gets none before the real one.
    if (isNew) this.#sender.hold(true);
    if (isRepeat && this.#received?.answer) this.#send(this.#received.answer);
    this.#sender.hear(packet);
    if (isNew) await this.#take(packet);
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

  /** When packets cross, ipmitool sends its next one early and never again, so that must queue. */
  async #take(packet: SolPacket): Promise<void> {
    const received: Received = { sequence: packet.sequence };
    this.#received = received;
    this.#waiting++;

    try {
      const outcome = await this.#deliveries.run(() => this.#deliver(packet));
      received.answer = solPayload({ acknowledged: packet.sequence, ...outcome });
      this.#send(received.answer);
    } finally {
      this.#sender.hold(--this.#waiting > 0);
    }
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
