import { TooManyResources, Unavailable } from '@pilotlight/interfaces/errors';
import { PowerEvent } from '@pilotlight/interfaces/state';
import { messageOf } from '@pilotlight/service';
import { settle } from './follow-power.ts';
import type { Ports } from './ports.ts';
import type { Cause, Job } from './state.ts';
import { HookFailure, Steps } from './steps.ts';
import { boots, endsOff, PLANS, type Step, type Target } from './targets.ts';

export const MAX_QUEUED_REQUESTS = 16;

interface Run {
  readonly controller: AbortController;
  readonly ended: Promise<void>;
  step: Step | undefined;
}

/** Takes requests from every source, and carries them out one at a time, in order. */
export class Sequencer {
  /** The first of the state's jobs, while it is being carried out. */
  #run: Run | undefined;
  #isStopped = false;

  constructor(private readonly ports: Ports) {}

  get step(): Step | undefined {
    return this.#run?.step;
  }

  request(target: Target, cause: Cause): void {
    const { state, log } = this.ports;
    if (!state.now.isReadable) throw Unavailable("The board's power lines cannot be reached");

    const job = { target, cause, steps: PLANS[target] };
    log.info({ cause }, `Requested: ${target}`);

    if (endsOff(target)) this.#overrule(job);
    else this.#append(job);

    state.set({ lastFailure: '' });
    this.resume();
  }

  /** Runs the power-off hooks for power that went unasked, ahead of whatever is waiting. */
  tidyUp(): void {
    const job: Job = { target: 'chassis-poweroff', cause: 'Unknown', steps: ['tidy'] };
    const { state } = this.ports;
    state.set({ jobs: state.now.jobs.toSpliced(this.#run ? 1 : 0, 0, job) });
    this.resume();
  }

  /** Goes on with the jobs in the state, which may be those of an earlier run of the service. */
  resume(): void {
    const { state } = this.ports;
    const [job] = state.now.jobs;
    if (this.#run || this.#isStopped || !job) return;

    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    const run: Run = { controller: new AbortController(), ended, step: undefined };
    this.#run = run;

    void this.#carryOut(job, run).then(() => {
      this.#run = undefined;
      end();
      if (this.#isStopped) return;

      // After an abort, the request for off carries on from the state as it is.
      if (!run.controller.signal.aborted) settle(this.ports);
      state.set({ jobs: state.now.jobs.slice(1) });
      this.resume();
    });
  }

  /** Leaves the hardware as it is, and the jobs for the next run. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#run?.controller.abort();
    await this.#run?.ended;
  }

  #append(job: Job): void {
    const { state } = this.ports;
    const { jobs } = state.now;

    // Only the boot that failed may be quiesced for it, not the one that follows.
    const isOver = ['Off', 'TransitioningToOff', 'Quiesced'].includes(state.now.host);
    if (job.steps[0] === 'quiesce' && isOver) return;

    const waiting = jobs.slice(this.#run ? 1 : 0);
    if (waiting.at(-1)?.target === job.target) return;
    if (jobs.length >= MAX_QUEUED_REQUESTS) {
      throw TooManyResources(`${MAX_QUEUED_REQUESTS} power requests are already waiting`);
    }
    state.set({ jobs: [...jobs, job], wasOn: state.now.wasOn || boots(job.target) });
  }

  /** A request for off makes the earlier ones pointless, and must not wait behind them. */
  #overrule(job: Job): void {
    const { state } = this.ports;
    const { jobs, attempts, waitingFor } = state.now;
    const step = this.step;
    const isForced = job.steps[0] === 'cut';
    const isIdling = step === 'rest' || step === 'quiesce' || waitingFor !== '';

    // A soft off does not soften a hard one that is waiting its turn.
    const forced = jobs
      .slice(1)
      .find(({ target }) => endsOff(target) && PLANS[target].length === 1);
    const next = isForced ? job : (forced ?? job);
    const kept = this.#run ? jobs.slice(0, 1) : [];
    const isStopping = step === 'cut' || step === 'tidy' || (step === 'halt' && !isForced);

    // What is under way ends with its present step, or at once.
    const lastSteps: Step[] = step === 'halt' ? ['halt', 'cut'] : ['cut'];
    const cutShort = kept.map((current) => ({ ...current, steps: isStopping ? lastSteps : [] }));
    state.set({ jobs: [...cutShort, next], wasOn: false, attemptsLeft: attempts });
    if (!isStopping && (isForced || isIdling)) this.#run?.controller.abort();
  }

  async #carryOut(job: Job, run: Run): Promise<void> {
    const { state } = this.ports;
    const { signal } = run.controller;
    const remaining = (): readonly Step[] => state.now.jobs[0]?.steps ?? [];
    const leave = (steps: readonly Step[]): void =>
      state.set({ jobs: state.now.jobs.with(0, { ...job, steps }) });

    const steps = new Steps(this.ports, job, signal, () => leave([]));
    try {
      for (run.step = remaining()[0]; run.step; run.step = remaining()[0]) {
        const further = await steps[run.step]();
        signal.throwIfAborted();
        // An empty list means that a request for off has taken over.
        if (remaining().length > 0) leave([...(further ?? []), ...remaining().slice(1)]);
      }
    } catch (error) {
      if (!signal.aborted && !this.#isStopped) this.#fail(run.step, error);
    }
  }

  #fail(step: Step | undefined, error: unknown): void {
    const { state, events, log } = this.ports;
    const reason = messageOf(error);
    state.set({ lastFailure: reason, wasOn: state.now.chassis === 'On' });
    if (error instanceof HookFailure) return;

    const isOn = step === 'start' || step === 'reset';
    log.error(`Cannot power ${isOn ? 'on' : 'off'}: ${reason}`);
    events.record({
      message: isOn ? PowerEvent.PowerOnFailure : PowerEvent.PowerOffFailure,
      severity: 'Critical',
      data: { REASON: reason },
    });
  }
}
