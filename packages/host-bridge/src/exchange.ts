import { Completion, type IpmiRequest, type IpmiResponse } from '@pilotlight/ipmi';
import type { Clock } from '@pilotlight/service';

/** Just under the 4 s after which QEMU gives up, and the 5 s of Linux's driver. */
const ANSWER_LIMIT_MS = 3500;

/** A host sends one request at a time; the rest is room for those that it has given up. */
export const MAX_OPEN_REQUESTS = 16;

interface OpenRequest {
  request: IpmiRequest;
  finish(response: IpmiResponse): void;
}

export const failure = (completion: number): IpmiResponse => ({
  completion,
  data: new Uint8Array(),
});

/**
 * Pairs the host's requests with ipmid's responses. It numbers them itself, because a host that is
 * reset starts counting again and would be given a late response meant for its former self.
 */
export class Exchange {
  readonly #open = new Map<number, OpenRequest>();
  #lastSeq = 0;

  constructor(
    private readonly clock: Clock,
    private readonly announce: (seq: number, request: IpmiRequest) => void,
  ) {}

  ask(request: IpmiRequest): Promise<IpmiResponse> {
    if (this.#open.size >= MAX_OPEN_REQUESTS) return Promise.resolve(failure(Completion.Busy));

    do this.#lastSeq = (this.#lastSeq + 1) & 0xff;
    while (this.#open.has(this.#lastSeq));
    const seq = this.#lastSeq;

    return new Promise((resolve) => {
      const finish = (response: IpmiResponse): void => {
        cancelTimer();
        this.#open.delete(seq);
        resolve(response);
      };
      const cancelTimer = this.clock.after(ANSWER_LIMIT_MS, () =>
        finish(failure(Completion.NoResponse)),
      );
      this.#open.set(seq, { request, finish });
      this.announce(seq, request);
    });
  }

  /** False if no such request is open. */
  respond(seq: number, command: number, response: IpmiResponse): boolean {
    const open = this.#open.get(seq);
    if (open?.request.command !== command) return false;
    open.finish(response);
    return true;
  }

  abandonAll(): void {
    for (const { finish } of this.#open.values()) finish(failure(Completion.NoResponse));
  }
}
