// The power sequence itself: what each step does to the hardware, and the hook points on its way.

import { PowerEvent } from '@pilotlight/interfaces/state';
import { messageOf, sleep } from '@pilotlight/service';
import type { Ports } from './ports.ts';
import type { Job } from './state.ts';
import { HOOKS, type Hook, PLANS, type Step, unitOf } from './targets.ts';
import { completion, firstOf, timeOut } from './waiting.ts';

const NOT_BOOTED = { progress: 'Unspecified', os: 'Inactive' } as const;

const STEP_HOOKS: readonly Hook[] = Object.values(HOOKS).flat();

/** A failure that has its event already. */
export class HookFailure extends Error {}

/** One request on its way through the sequence. A step may return further steps to take. */
export class Steps implements Record<Step, () => Promise<readonly Step[] | undefined>> {
  readonly #reached = new Set<Hook>();
  /** Then there is nothing to stop, and no reason to run the hooks for that. */
  readonly #foundOff: boolean;

  constructor(
    private readonly ports: Ports,
    private readonly job: Job,
    private readonly signal: AbortSignal,
    /** Says that the host is being disturbed, so that a restart does not do it a second time. */
    private readonly commit: () => void,
  ) {
    this.#foundOff = ports.state.now.chassis === 'Off';
  }

  async start(): Promise<undefined> {
    const { state, hardware } = this.ports;
    if (this.#isPowered) return;

    await this.#untilBootIsAllowed();
    if (this.#isPowered) return;
    state.set({ chassis: 'TransitioningToOn' });
    this.#beginBoot();

    try {
      await this.#require(HOOKS.beforePowerOn);
      await hardware.switchOn();
      await this.#require([...HOOKS.afterPowerOn, ...HOOKS.beforeHostStart]);
    } catch (error) {
      if (!this.signal.aborted) await this.#powerOff();
      throw error;
    }
    await this.#finishBoot();
  }

  async reset(): Promise<readonly Step[] | undefined> {
    const { state, hardware } = this.ports;
    await this.#untilBootIsAllowed();
    if (!this.#isPowered || !hardware.has('hostReset')) return PLANS['chassis-powercycle'];

    state.set({ host: 'TransitioningToOff' });
    await this.#offer(HOOKS.beforeHostStop);
    await this.#require(HOOKS.beforeHostStart);

    this.commit();
    await hardware.pulse('hostReset', () => this.#beginBoot());
    await this.#finishBoot();
    return undefined;
  }

  /** Asks the host to shut down, and waits until it has or its time is up. */
  async halt(): Promise<undefined> {
    const { state, events, log } = this.ports;
    if (!this.#isPowered || state.now.host === 'Quiesced') return;

    state.set({ host: 'TransitioningToOff' });
    await this.#offer([]);

    state.set({ waitingFor: 'the host to shut down' });
    const problem = await this.#softOff().finally(() => state.set({ waitingFor: '' }));
    if (!problem) return;

    log.warn(`The host ${problem}; going on without it`);
    const data = { REASON: `The host ${problem}` };
    events.record({ message: PowerEvent.SoftOffTimeout, severity: 'Error', data });
  }

  async cut(): Promise<undefined> {
    if (this.#foundOff && !this.#isPowered) await this.ports.hardware.switchOff();
    else await this.#powerOff();
  }

  /** Follows up on power that went by itself. */
  async tidy(): Promise<undefined> {
    if (!this.#isPowered) await this.#powerOff();
  }

  /** Lets the rails drain. */
  async rest(): Promise<undefined> {
    const { state, clock, wiring } = this.ports;
    const offForMs = Math.max(0, clock.now() - state.now.powerChangedAt);
    if (offForMs < wiring.cycleOffMs) await sleep(clock, wiring.cycleOffMs - offForMs, this.signal);
  }

  async quiesce(): Promise<readonly Step[] | undefined> {
    const { state, neighbours, events, log } = this.ports;
    if (!this.#isPowered) return undefined;

    state.set({ host: 'Quiesced' });
    await this.#offer(HOOKS.quiesced);

    const isAllowed = await neighbours.takeAutoReboot(this.signal);
    if (!this.#isPowered) return undefined;
    if (isAllowed && state.now.attemptsLeft > 0) {
      log.warn({ attemptsLeft: state.now.attemptsLeft }, 'Rebooting the quiesced host');
      return PLANS['chassis-powercycle'];
    }

    const reason = isAllowed ? 'No boot attempts are left' : 'Auto-reboot is off';
    log.error(`${reason}: the host stays quiesced`);
    events.record({
      message: PowerEvent.HostQuiesced,
      severity: 'Critical',
      data: { REASON: reason },
    });
    return undefined;
  }

  get #isPowered(): boolean {
    const { hardware, state } = this.ports;
    return hardware.powerGood.isActive ?? state.now.chassis !== 'Off';
  }

  async #untilBootIsAllowed(): Promise<void> {
    const { state, neighbours, log } = this.ports;
    try {
      await neighbours.untilBootIsAllowed(this.signal, (waitingFor) => {
        if (waitingFor === state.now.waitingFor) return;
        log.info(`The boot waits for ${waitingFor}`);
        state.set({ waitingFor });
      });
      this.signal.throwIfAborted();
    } finally {
      state.set({ waitingFor: '' });
    }
  }

  #beginBoot(): void {
    const { state, clock } = this.ports;
    // A person who tries again after the attempts have run out gets a full set.
    const attempts = state.now.attemptsLeft || state.now.attempts;

    state.set({
      ...NOT_BOOTED,
      progressChangedAt: clock.now(),
      host: 'TransitioningToRunning',
      cause: this.job.cause,
      attemptsLeft: Math.max(0, attempts - 1),
    });
  }

  async #finishBoot(): Promise<void> {
    if (!this.#isPowered) throw new Error('The power went off again');
    this.ports.state.set({ host: 'Running' });
    await this.#offer(HOOKS.afterHostStart);
  }

  async #powerOff(): Promise<void> {
    const { state, hardware } = this.ports;
    if (this.#isPowered) state.set({ host: 'TransitioningToOff', chassis: 'TransitioningToOff' });

    await this.#offer([...HOOKS.beforeHostStop, ...HOOKS.beforePowerOff]);
    await hardware.switchOff();
    state.set({ host: 'Off', chassis: 'Off' });
    await this.#offer(HOOKS.afterPowerOff);
  }

  /** Undefined once the host has stopped; otherwise what it did instead. */
  async #softOff(): Promise<string | undefined> {
    const { state, hardware, neighbours, clock, wiring } = this.ports;
    const over = new AbortController();

    // Firmware of the OpenPOWER kind fetches a command. An ACPI system knows only its button.
    const ask = async (): Promise<void> => {
      const { fetched } = await neighbours.askHostToHalt(over.signal);
      if (!hardware.has('hostButton')) {
        if (!(await fetched)) throw new Error('it did not fetch the request');
      } else if (this.#isPowered && !over.signal.aborted) await hardware.pulse('hostButton');
    };

    try {
      return await firstOf<string | undefined>(
        this.signal,
        hardware.powerGoodBecomes(false, undefined),
        (finish) => state.onSet(({ os }) => os === 'Inactive' && finish(undefined)),
        timeOut(
          clock,
          wiring.softOffTimeoutMs,
          `did not shut down in ${wiring.softOffTimeoutMs} ms`,
        ),
        (finish) => {
          ask().catch((error) => finish(`could not be asked to shut down: ${messageOf(error)}`));
          return () => undefined;
        },
      );
    } finally {
      over.abort();
    }
  }

  /** Reaches hook points, and fails at the first that does. */
  async #require(hooks: readonly Hook[]): Promise<void> {
    for (const hook of this.#pending(hooks)) {
      const failure = await this.#reach(hook);
      if (failure) throw new HookFailure(failure);
    }
  }

  /** Reaches hook points whatever becomes of them: nothing may keep the power from going off. */
  async #offer(hooks: readonly Hook[]): Promise<void> {
    for (const hook of this.#pending(hooks)) await this.#reach(hook);
  }

  /** The request's own target comes first, unless it has its place among the others. */
  #pending(hooks: readonly Hook[]): Hook[] {
    const { target } = this.job;
    return this.#reached.has(target) || STEP_HOOKS.includes(target)
      ? [...hooks]
      : [target, ...hooks];
  }

  async #reach(hook: Hook): Promise<string | undefined> {
    const { neighbours, clock, wiring, events, log } = this.ports;
    this.signal.throwIfAborted();
    this.#reached.add(hook);

    const result = await firstOf(
      this.signal,
      completion(neighbours.reach(hook)),
      timeOut(clock, wiring.hookTimeoutMs, 'timeout'),
    );
    if (result === undefined) return undefined;

    const failure = `${unitOf(hook)} was not reached: ${result}`;
    log.error(failure);
    events.record({
      message: PowerEvent.TargetFailure,
      severity: 'Error',
      data: { SYSTEMD_UNIT: unitOf(hook), SYSTEMD_RESULT: result },
    });
    return failure;
  }
}
