import { type Bus, isAbsent } from '@pilotlight/bus';
import { NoSuchUnit, SYSTEMD_SERVICE } from '@pilotlight/interfaces/systemd';
import { messageOf, Systemd } from '@pilotlight/service';
import { type Hook, unitOf } from './targets.ts';

/** The hook points of the power sequence, as systemd targets. */
export class SystemdHooks {
  readonly #systemd: Systemd;
  readonly #reaching: Hook[] = [];

  constructor(private readonly bus: Bus) {
    this.#systemd = new Systemd(bus);
  }

  /** A target calls RunTarget when it starts. If the sequence started it, that is only an echo. */
  isReaching(hook: Hook): boolean {
    return this.#reaching.includes(hook);
  }

  /** Undefined if the target was reached, or does not exist; otherwise why it was not. */
  async reach(hook: Hook): Promise<string | undefined> {
    if (!this.bus.names.ownerOf(SYSTEMD_SERVICE)) return undefined;

    this.#reaching.push(hook);
    try {
      const result = await this.#runJob(unitOf(hook));
      return result === 'done' ? undefined : result;
    } catch (error) {
      return NoSuchUnit.is(error) || isAbsent(error) ? undefined : messageOf(error);
    } finally {
      this.#reaching.splice(this.#reaching.indexOf(hook), 1);
    }
  }

  async #runJob(unit: string): Promise<string> {
    const results = new Map<string, string>();
    let isCutOff = false;
    let wake = (): void => undefined;

    const stopListening = await this.#systemd.onJobFinished((finished) => {
      if (finished.unit === unit) results.set(finished.job, finished.result);
      wake();
    });
    const stopWatching = this.bus.onDisconnect(() => {
      isCutOff = true;
      wake();
    });

    try {
      const job = await this.#systemd.startUnit(unit);
      while (!results.has(job) && !isCutOff) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      return results.get(job) ?? 'the bus went away';
    } finally {
      stopListening();
      stopWatching();
    }
  }
}
