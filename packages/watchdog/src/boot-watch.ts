import * as z from 'zod';
import type { Config } from './config.ts';
import type { Timer } from './timer.ts';

export const BootState = z.object({
  /** Absent until the host's state has been seen for the first time since the BMC started. */
  hostIsUp: z.boolean().optional(),
  /** Set while the running countdown is the one that the BMC started for this boot. */
  phase: z.enum(['silent', 'heard']).optional(),
  /** Set from a request to time a boot until that boot begins. */
  isRequested: z.boolean().optional(),
  /** The interval as the host went down. */
  leftIntervalMs: z.number().optional(),
});

export type BootState = z.infer<typeof BootState>;

export interface HostReport {
  isUp: boolean;
  /** Its firmware has finished, or is waiting for a person. */
  hasBooted: boolean;
}

/** Times each boot of the host, until the boot ends or the host takes the timer over. */
export class BootWatch {
  #state: BootState;
  #isBooting = false;

  constructor(
    private readonly config: Config,
    private readonly timer: Timer,
    saved: BootState = {},
    private readonly awaitsRequest = false,
  ) {
    this.#state = saved;
  }

  get state(): Readonly<BootState> {
    return this.#state;
  }

  /** Firmware that knows nothing of the BMC looks just like firmware that has hung. */
  get excusesTimeout(): boolean {
    return this.#state.phase === 'silent' && this.config.silentHost === 'ignore';
  }

  observe({ isUp, hasBooted }: HostReport): void {
    const wasUp = this.#state.hostIsUp;
    this.#state = { ...this.#state, hostIsUp: isUp };
    if (wasUp && !isUp) this.#state.leftIntervalMs = this.timer.state.intervalMs;
    this.#isBooting = isUp && !hasBooted;

    // Only a start that was seen counts: a host that is found running may have booted long ago.
    if (isUp && wasUp === false && !hasBooted) this.#arm();
    else if ((wasUp && !isUp) || (hasBooted && this.#state.phase)) this.standDown();
  }

  /** Asks for the boot that is under way to be timed, or else the next. */
  request(): void {
    this.#state = { ...this.#state, isRequested: true };
    if (this.#isBooting) this.#arm();
  }

  /** The host has pinged the timer or reported progress, which earns it a full interval. */
  hear(): void {
    if (!this.#state.phase) return;
    this.#state = { ...this.#state, phase: 'heard' };
    this.timer.reload();
  }

  /** Call after every change of the timer, to learn when the countdown is no longer the BMC's. */
  checkTimer(): void {
    const { enabled, actionChosen } = this.timer.state;
    if (!enabled || actionChosen) this.#state = { ...this.#state, phase: undefined };
  }

  standDown(): void {
    this.timer.disable();
    // Or else a late ping would start a countdown that nobody is going to feed.
    if (!this.timer.state.actionChosen) this.timer.adjust({ initialized: false });
  }

  #arm(): void {
    const { config, timer } = this;
    const { enabled, actionChosen, intervalMs } = timer.state;
    const { isRequested, leftIntervalMs = intervalMs } = this.#state;
    if (this.awaitsRequest && !isRequested) return;
    this.#state = { ...this.#state, isRequested: undefined, leftIntervalMs: undefined };
    if (!config.bootTarget || (enabled && actionChosen)) return;

    timer.adjust({
      initialized: true,
      logTimeout: true,
      action: 'HardReset',
      actionChosen: false,
      use: 'BIOSFRB2',
      // An interval that the last host set for itself goes; one that an operator set stays.
      intervalMs: actionChosen && intervalMs === leftIntervalMs ? config.intervalMs : intervalMs,
    });
    timer.enable();
    this.#state = { ...this.#state, phase: 'silent' };
    timer.reload();
  }
}
