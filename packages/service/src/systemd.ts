import { type Bus, type Client, defineError, type Unsubscribe } from '@pilotlight/bus';
import {
  NoSuchJob,
  SYSTEMD_PATH,
  SYSTEMD_SERVICE,
  SystemdJobs,
  SystemdManager,
  SystemdUnit,
} from '@pilotlight/interfaces/systemd';

const AlreadySubscribed = defineError('org.freedesktop.systemd1.AlreadySubscribed');

export interface FinishedJob {
  job: string;
  unit: string;
  /** `done`, or why not: `failed`, `dependency`, `canceled`, `timeout`, `skipped`. */
  result: string;
}

/** The init system, over D-Bus. Under `pilotlight up`, the supervisor answers in its place. */
export class Systemd {
  readonly #manager: Client<typeof SystemdManager>;

  constructor(private readonly bus: Bus) {
    this.#manager = bus.client(SystemdManager, SYSTEMD_SERVICE, SYSTEMD_PATH);
  }

  /** Queues the start of a unit, and returns the job's path. */
  startUnit(name: string, mode = 'replace'): Promise<string> {
    return this.#manager.call('StartUnit', { name, mode });
  }

  async isActive(name: string): Promise<boolean> {
    const path = await this.#manager.call('LoadUnit', { name });
    const state = await this.bus.client(SystemdUnit, SYSTEMD_SERVICE, path).get('ActiveState');
    return state === 'active';
  }

  /** The units that the start of this one waits for; undefined if it is not being started. */
  async unitsAwaitedBy(name: string): Promise<string[] | undefined> {
    const queue = this.bus.client(SystemdJobs, SYSTEMD_SERVICE, SYSTEMD_PATH);
    const jobs = await queue.call('ListJobs');
    const start = jobs.find(({ unit, type }) => unit === name && type === 'start');
    try {
      return start && (await queue.call('GetJobBefore', start)).map(({ unit }) => unit);
    } catch (error) {
      if (NoSuchJob.is(error)) return undefined;
      throw error;
    }
  }

  async onJobFinished(listener: (job: FinishedJob) => unknown): Promise<Unsubscribe> {
    const unsubscribe = await this.#manager.on('JobRemoved', listener);
    try {
      await this.#manager.call('Subscribe');
    } catch (error) {
      if (AlreadySubscribed.is(error)) return unsubscribe;
      unsubscribe();
      throw error;
    }
    return unsubscribe;
  }
}
