import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { type Clock, messageOf, spawnTethered } from '@pilotlight/service';
import type { GpioOptions } from '../config.ts';
import { type Dialect, outputOf, TOOL_LIMIT_MS } from './tools.ts';

/** The most that the kernel takes in one request. */
const MAX_LINES = 64;

export interface Surroundings {
  timing: Pick<GpioOptions, 'debounceMs' | 'pollMs' | 'recheckMs'>;
  clock: Clock;
  complain(text: string): void;
  note(text: string): void;
}

export interface Pin {
  saw(isHigh: boolean): void;
  /** It is then watched no more. */
  lost(reason: string): void;
}

/**
 * Follows some inputs of one chip. gpiomon tells of edges but not of levels, and keeps gpioget from
 * the lines while it runs. So the two take turns, in rounds: an edge that falls between them is
 * late by one round at most. A chip that gpiomon refuses has no interrupts, and is polled.
 */
export class ChipWatch {
  readonly #pins = new Map<number, Pin>();
  #rounds: Promise<void> | undefined;
  #endRound: (() => void) | undefined;
  /** Whether gpiomon failed in the last round. It gets another try after the next. */
  #wasRefused = false;
  #hasSaidItPolls = false;

  constructor(
    private readonly chip: string,
    private readonly dialect: Dialect,
    private readonly around: Surroundings,
  ) {}

  add(offset: number, pin: Pin): void {
    if (this.#pins.size >= MAX_LINES) {
      throw new Error(`the limit is ${MAX_LINES} inputs of ${this.chip}`);
    }
    this.#pins.set(offset, pin);
    this.#endRound?.();
    this.#rounds ??= this.#run();
  }

  async close(): Promise<void> {
    this.#pins.clear();
    this.#endRound?.();
    await this.#rounds;
  }

  async #run(): Promise<void> {
    // Lines that are added together share the first round.
    await new Promise(setImmediate);
    while (this.#pins.size > 0) await this.#round([...this.#pins.keys()]);
    this.#rounds = undefined;
  }

  /** A shell starts the tools sooner after each other than Node could, and far more cheaply. */
  #script(offsets: number[], isPolled: boolean): string {
    const get = this.dialect.get(this.chip, offsets).join(' ');
    const monitor = this.dialect.monitor(this.chip, offsets).join(' ');
    const wait = `sleep ${this.around.timing.pollMs / 1000} >/dev/null 2>&1`;
    return isPolled ? `while ${get} && ${wait}; do :; done` : `${get} && exec ${monitor}`;
  }

  async #round(offsets: number[]): Promise<void> {
    const { clock, timing } = this.around;
    const isPolled = this.#wasRefused;
    this.#wasRefused = false;

    const child = spawnTethered('/bin/sh', ['-c', this.#script(offsets, isPolled)]);
    let isWanted = true;
    let isRead = false;
    let complaint = '';
    child.stderr?.on('data', (chunk: Buffer) => {
      complaint = String(chunk).trim();
    });

    const stop = (): void => void child.kill('SIGKILL');
    let cancel = clock.after(TOOL_LIMIT_MS, stop);
    this.#endRound = () => {
      isWanted = false;
      stop();
    };

    await this.#listen(child, offsets, () => {
      if (isRead) return;
      isRead = true;
      cancel();
      cancel = clock.after(timing.recheckMs, stop);
    });
    cancel();

    if (!isWanted) return;
    if (!isRead) await this.#dropUnreadable(offsets);
    else if (child.killed) return;
    else if (!isPolled) return this.#startPolling(complaint);
    if (isWanted) await this.#pause(timing.pollMs);
  }

  /** Resolves when the tools have ended. */
  #listen(child: ChildProcess, offsets: number[], onRead: () => void): Promise<unknown> {
    const ended = new Promise((resolve) => child.once('close', resolve).once('error', resolve));
    if (!child.stdout) return ended;

    createInterface(child.stdout).on('line', (row) => {
      const [offset, edge] = row.split(':');
      if (edge) return this.#pins.get(Number(offset))?.saw(edge === '1');

      const levels = row.trim().split(' ');
      if (levels.length !== offsets.length) return;
      onRead();
      for (const [index, one] of offsets.entries()) this.#pins.get(one)?.saw(levels[index] === '1');
    });
    return ended;
  }

  /** One line that is in use, say, must not hide the others. */
  async #dropUnreadable(offsets: number[]): Promise<void> {
    const tryAlone = async (offset: number): Promise<void> => {
      try {
        const level = await outputOf(this.dialect.get(this.chip, [offset]));
        this.#pins.get(offset)?.saw(level.trim() === '1');
      } catch (error) {
        this.#pins.get(offset)?.lost(messageOf(error));
        this.#pins.delete(offset);
      }
    };
    for (const offset of offsets) if (this.#pins.has(offset)) await tryAlone(offset);
  }

  #startPolling(reason: string): void {
    const { timing, note } = this.around;
    this.#wasRefused = true;
    if (!this.#hasSaidItPolls) note(`Reading ${this.chip} every ${timing.pollMs} ms (${reason})`);
    this.#hasSaidItPolls = true;
  }

  #pause(delayMs: number): Promise<void> {
    return new Promise((resolve) => {
      const cancel = this.around.clock.after(delayMs, resolve);
      this.#endRound = () => {
        cancel();
        resolve();
      };
    });
  }
}
