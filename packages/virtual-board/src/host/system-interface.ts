import type { Socket } from 'node:net';
import { Completion, type IpmiRequest, type IpmiResponse } from '@pilotlight/ipmi';
import {
  encodeControl,
  encodeRequest,
  VmCapability,
  VmControl,
  VmDecoder,
  type VmFrame,
} from '@pilotlight/ipmi/vm-protocol';
import { type Clock, SerialQueue, stayConnected } from '@pilotlight/service';

const PROTOCOL_VERSION = 1;
const RESPONSE_LIMIT_MS = 5000;

const failure = (completion: number): IpmiResponse => ({ completion, data: new Uint8Array() });

/** The simulated host's way to its BMC. It behaves as QEMU's does, one request at a time. */
export class SystemInterface {
  readonly #requests = new SerialQueue();
  readonly #disconnect: () => void;
  #socket: Socket | undefined;
  #seq = 0;
  #finish: ((response: IpmiResponse) => void) | undefined;

  constructor(
    path: string,
    private readonly clock: Clock,
    private readonly onAttention: () => void,
  ) {
    this.#disconnect = stayConnected(path, {
      connected: (socket) => {
        const decoder = new VmDecoder();
        this.#socket = socket;
        socket.on('data', (chunk: Buffer) => {
          for (const frame of decoder.push(chunk)) this.#receive(frame);
        });
        socket.write(encodeControl(VmControl.Version, PROTOCOL_VERSION));
        socket.write(encodeControl(VmControl.Capabilities, VmCapability.Attention));
      },
      lost: () => this.#lose(),
    });
  }

  /** Never rejects: a BMC that is absent or silent gives a completion code. */
  send(request: IpmiRequest): Promise<IpmiResponse> {
    return this.#requests.run(
      () =>
        new Promise<IpmiResponse>((resolve) => {
          if (!this.#socket) return resolve(failure(Completion.Initializing));

          const cancelTimer = this.clock.after(RESPONSE_LIMIT_MS, () =>
            this.#finish?.(failure(Completion.Timeout)),
          );
          this.#finish = (response) => {
            cancelTimer();
            this.#finish = undefined;
            resolve(response);
          };
          this.#seq = (this.#seq + 1) & 0xff;
          this.#socket.write(encodeRequest(this.#seq, request));
        }),
    );
  }

  close(): void {
    this.#disconnect();
    this.#lose();
  }

  #lose(): void {
    this.#socket = undefined;
    this.#finish?.(failure(Completion.Initializing));
  }

  #receive(frame: VmFrame): void {
    if (frame.kind === 'control') {
      if (frame.code === VmControl.Attention) this.onAttention();
    } else if (frame.seq === this.#seq) {
      const completion = frame.data[0] ?? Completion.Unspecified;
      this.#finish?.({ completion, data: frame.data.subarray(1) });
    }
  }
}
