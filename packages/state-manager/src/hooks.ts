import { type Bus, isAbsent } from '@pilotlight/bus';
import { NoSuchUnit, SYSTEMD_SERVICE } from '@pilotlight/interfaces/systemd';
import { messageOf, Systemd } from '@pilotlight/service';
import { type Hook, unitOf } from './targets.ts';

const REQUEST_UNIT_PREFIX = 'pilotlight-power-request@';

/** Gives the outcome once there is one. `results` has the jobs that have finished, by path. */
type JobCheck = (results: ReadonlyMap<string, string>) => Promise<string | undefined>;

/** The hook points of the power sequence, as systemd targets. */
export class SystemdHooks {
  readonly #systemd: Systemd;
  readonly #reaching: Hook[] = [];
  readonly #entered = new Set<Hook>();

  constructor(private readonly bus: Bus) {
    this.#systemd = new Systemd(bus);
  }

  /** A target makes its request when it starts. If the sequence started it, that is only an echo. */
  isReaching(hook: Hook): boolean {
    return this.#reaching.includes(hook);
  }

  /** Undefined if the target was reached, or does not exist; otherwise why it was not. */
  async reach(hook: Hook): Promise<string | undefined> {
    if (this.#entered.has(hook) || !this.bus.names.ownerOf(SYSTEMD_SERVICE)) return undefined;

    this.#reaching.push(hook);
    try {
      let job: string | undefined;
      const result = await this.#watchJobs(async (results) => {
        job ??= await this.#systemd.startUnit(unitOf(hook));
        return results.get(job);
      });
      return result === 'done' ? undefined : result;
    } catch (error) {
      return NoSuchUnit.is(error) || isAbsent(error) ? undefined : messageOf(error);
    } finally {
      this.#reaching.splice(this.#reaching.indexOf(hook), 1);
    }
  }

  /**
   * For a target that somebody else has started: waits until nothing but its own request holds it
   * up. False if its start has been given up, as when a unit hooked into it has failed.
   */
  async untilOnlyRequestRemains(hook: Hook): Promise<boolean> {
    const result = await this.#watchJobs(async () => {
      const awaited = await this.#systemd.unitsAwaitedBy(unitOf(hook));
      if (!awaited) return 'given up';
      return awaited.every((unit) => unit.startsWith(REQUEST_UNIT_PREFIX)) ? 'done' : undefined;
    });
    return result === 'done';
  }

  /** Counts a target as reached during `work`. Its job cannot end first: it waits for that work. */
  async whileEntered(hook: Hook, work: () => Promise<void>): Promise<void> {
    this.#entered.add(hook);
    try {
      await work();
    } finally {
      this.#entered.delete(hook);
    }
  }

  /** Runs `check` now and whenever a job finishes, until it gives an outcome. */
  async #watchJobs(check: JobCheck): Promise<string> {
    const results = new Map<string, string>();
    let isCutOff = false;
    let wake = (): void => undefined;

    const stopListening = await this.#systemd.onJobFinished(({ job, result }) => {
      results.set(job, result);
      wake();
    });
    const stopWatching = this.bus.onDisconnect(() => {
      isCutOff = true;
      wake();
    });

    try {
      while (!isCutOff) {
        const nextEvent = new Promise<void>((resolve) => {
          wake = resolve;
        });
        const outcome = await check(results);
        if (outcome) return outcome;
        await nextEvent;
      }
      return 'the bus went away';
    } finally {
      stopListening();
      stopWatching();
    }
  }
}
