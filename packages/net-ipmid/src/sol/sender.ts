// IPMI 2.0, sections 15.10 and 15.11: the host's output, one unacknowledged packet at a time.

import type { Clock } from '@pilotlight/service';
import type { SolSettings } from '../settings.ts';
import { MAX_CHARACTERS, nextSequence, Operation, type SolPacket, solPayload } from './packet.ts';

const ACCUMULATE_UNIT_MS = 5;
const RETRY_UNIT_MS = 10;

/** More is fetched from the console only when less than this is left. */
const LOW_WATER_BYTES = 4 * MAX_CHARACTERS;

interface Unacknowledged {
  readonly sequence: number;
  readonly data: Buffer;
  retries: number;
}

export class SolSender {
  #queued: Buffer = Buffer.alloc(0);
  #sent: Unacknowledged | undefined;
  #sequence = 0;
  #cancelRetry: (() => void) | undefined;
  #cancelAccumulation: (() => void) | undefined;
  #hasAccumulated = false;
  /** The client has refused a packet, and must say when it takes more. */
  #isSuspended = false;
  #isHeld = false;
  #isClosed = false;
  #onRoom: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly settings: () => SolSettings,
    private readonly send: (payload: Buffer) => void,
  ) {}

  /** Resolves when there is room for more. */
  offer(data: Buffer): Promise<void> {
    this.#queued = Buffer.concat([this.#queued, data]);
    return new Promise((resolve) => {
      this.#onRoom = resolve;
      this.#advance();
    });
  }

  /** Takes the acknowledgement and flow control from any of the client's packets. */
  hear({ acknowledged, accepted, flags }: SolPacket): void {
    this.#isSuspended = (flags & Operation.Nack) !== 0;

    if (this.#sent?.sequence === acknowledged) {
      const refused = this.#sent.data.subarray(accepted);
      if (refused.length > 0) this.#queued = Buffer.concat([refused, this.#queued]);
      this.#forgetSent();
    }
    if (flags & Operation.FlushOutput) this.#queued = Buffer.alloc(0);
    this.#advance();
  }

  /** While held, no new packet goes out. */
  hold(isHeld: boolean): void {
    this.#isHeld = isHeld;
    this.#advance();
  }

  /** Sends something that a living client acknowledges. */
  probe(): void {
    if (this.#sent) this.send(solPayload(this.#sent));
    else this.#start(Buffer.alloc(0));
  }

  close(): void {
    this.#isClosed = true;
    this.#cancelAccumulation?.();
    this.#forgetSent();
    this.#onRoom?.();
  }

  #advance(): void {
    const mayStart = !(this.#sent || this.#isSuspended || this.#isHeld || this.#isClosed);
    if (mayStart && this.#queued.length > 0) this.#sendOrAccumulate();
    if (this.#queued.length < LOW_WATER_BYTES || this.#isClosed) this.#onRoom?.();
  }

  #sendOrAccumulate(): void {
    const { Threshold, AccumulateIntervalMS } = this.settings();
    if (this.#queued.length < Threshold && !this.#hasAccumulated) {
      this.#cancelAccumulation ??= this.clock.after(
        AccumulateIntervalMS * ACCUMULATE_UNIT_MS,
        () => {
          this.#hasAccumulated = true;
          this.#advance();
        },
      );
      return;
    }

    this.#cancelAccumulation?.();
    this.#cancelAccumulation = undefined;
    this.#hasAccumulated = false;

    const data = this.#queued.subarray(0, MAX_CHARACTERS);
    this.#queued = this.#queued.subarray(MAX_CHARACTERS);
    this.#start(data);
  }

  #start(data: Buffer): void {
    this.#sequence = nextSequence(this.#sequence);
    this.#sent = { sequence: this.#sequence, data, retries: 0 };
    this.#transmit(this.#sent);
  }

  /** When its retries are spent, a packet is dropped, as characters are on a wire. */
  #transmit(packet: Unacknowledged): void {
    const { RetryCount, RetryIntervalMS } = this.settings();

    this.#cancelRetry = this.clock.after(Math.max(RetryIntervalMS, 1) * RETRY_UNIT_MS, () => {
      if (packet.retries++ < RetryCount) return this.#transmit(packet);
      this.#forgetSent();
      this.#advance();
    });
    this.send(solPayload(packet));
  }

  #forgetSent(): void {
    this.#cancelRetry?.();
    this.#sent = undefined;
  }
}
