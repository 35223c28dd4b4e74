import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import {
  COMMAND_NOT_FOUND,
  type ServiceContext,
  spawnTethered,
  stopChild,
} from '@pilotlight/service';
import type { DeviceKind } from './device-kinds.ts';
import { type Answer, fitted, type HostLink, MAX_UNREAD_BYTES } from './link.ts';
import { RELAY_PROGRAM } from './relay.ts';

const RETRY_MS = 2000;

/** The kernel's KCS or BT device. One that is missing or busy is waited for. */
export class DeviceLink implements HostLink {
  /** Who waits for each ioctl's outcome, oldest first. */
  readonly #ioctls: ((isDone: boolean) => void)[] = [];
  #relay: ChildProcess | undefined;
  #isOpen = false;
  #cancelRetry: (() => void) | undefined;
  #lastComplaint: string | undefined;

  constructor(
    private readonly device: string,
    private readonly kind: DeviceKind,
    private readonly answer: Answer,
    private readonly around: Pick<ServiceContext, 'clock' | 'log'>,
  ) {
    this.#open();
  }

  setAttention(isRaised: boolean): Promise<boolean> {
    return this.#ioctl(isRaised ? this.kind.raiseAttention : this.kind.dropAttention);
  }

  async close(): Promise<void> {
    const relay = this.#relay;
    this.#relay = undefined;
    this.#cancelRetry?.();
    if (relay) await stopChild(relay, 'SIGKILL');
  }

  #open(): void {
    const relay = spawnTethered('perl', ['-e', RELAY_PROGRAM, this.device], {
      stdio: ['pipe', 'pipe', 'pipe'],
      env: { PATH: process.env.PATH },
    });
    this.#relay = relay;

    let reason = 'its relay has ended';
    relay.on('error', (error) => (reason = error.message));
    relay.stderr?.on('data', (chunk: Buffer) => (reason = String(chunk).trim()));
    relay.stdin?.on('error', () => undefined);
    if (relay.stdout) createInterface(relay.stdout).on('line', (line) => this.#hear(relay, line));

    relay.once('close', (code) => {
      this.#isOpen = false;
      for (const settle of this.#ioctls.splice(0)) settle(false);
      if (this.#relay !== relay) return;
      this.#complain(code === COMMAND_NOT_FOUND ? 'perl is not installed' : reason);
      this.#cancelRetry = this.around.clock.after(RETRY_MS, () => this.#open());
    });
  }

  #hear(relay: ChildProcess, line: string): void {
    const [word, ...rest] = line.split(' ');
    const [number = '', hex = ''] = rest;

    if (word === 'open') {
      this.#isOpen = true;
      this.#lastComplaint = undefined;
      this.around.log.info(`Serving the host on ${this.device}`);
    }
    if (word === 'read') void this.#respond(relay, number, Buffer.from(hex, 'hex'));
    if (word === 'unsent') this.#complain(`the host did not take a response: ${rest.join(' ')}`);
    if (word === 'failed') this.#complain(`an ioctl failed: ${rest.join(' ')}`);
    if (word === 'failed' || word === 'done') this.#ioctls.shift()?.(word === 'done');
  }

  async #respond(relay: ChildProcess, number: string, bytes: Buffer): Promise<void> {
    const request = this.kind.parse(bytes);
    if (!request) return void this.#ioctl(this.kind.abort);

    const response = fitted(await this.answer(request), this.kind.maxResponseDataBytes);
    const hex = request.frame(response).toString('hex');
    if (relay === this.#relay) this.#order(`write ${number} ${hex}`);
  }

  async #ioctl(request: number | undefined): Promise<boolean> {
    if (request === undefined || !this.#order(`ioctl ${request}`)) return false;
    return new Promise((resolve) => this.#ioctls.push(resolve));
  }

  #order(line: string): boolean {
    const orders = this.#relay?.stdin;
    if (!this.#isOpen || !orders || orders.writableLength > MAX_UNREAD_BYTES) return false;
    orders.write(`${line}\n`);
    return true;
  }

  #complain(reason: string): void {
    if (reason !== this.#lastComplaint) this.around.log.error(`${this.device}: ${reason}`);
    this.#lastComplaint = reason;
  }
}
