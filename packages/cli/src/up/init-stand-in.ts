import type { Bus, Served } from '@pilotlight/bus';
import {
  HOST_STATE_SERVICE,
  POWER_SEQUENCE_PATH,
  PowerSequence,
} from '@pilotlight/interfaces/state';
import {
  BOOTED_TARGET,
  NoSuchUnit,
  REBOOT_TARGET,
  SYSTEMD_PATH,
  SystemdManager,
  SystemdUnit,
} from '@pilotlight/interfaces/systemd';

const BOOTED_TARGET_PATH = `${SYSTEMD_PATH}/unit/multi_2duser_2etarget`;
const POWER_TARGET = /^obmc-[a-z-]+@0\.target$/;

/**
 * Answers for systemd on the private bus, so that services, upstream's included, need not know how
 * they were started. It has the reboot, the end of booting and the power targets; nothing else.
 */
export class InitStandIn {
  readonly #manager: Served<typeof SystemdManager>;
  readonly #booted: Served<typeof SystemdUnit>;
  #lastJob = 0;

  constructor(bus: Bus, reboot: () => void) {
    // Not through the mapper: systemd does not need it, and its restart must not fail a power-on.
    const power = bus.client(PowerSequence, HOST_STATE_SERVICE, POWER_SEQUENCE_PATH);
    const noSuchUnit = (name: string): Error => NoSuchUnit(`Unit ${name} not found.`);

    this.#booted = bus.serve(BOOTED_TARGET_PATH, SystemdUnit, {
      values: { ActiveState: 'inactive' },
    });
    this.#manager = bus.serve(SYSTEMD_PATH, SystemdManager, {
      methods: {
        Subscribe: () => undefined,
        LoadUnit({ name }) {
          if (name !== BOOTED_TARGET) throw noSuchUnit(name);
          return BOOTED_TARGET_PATH;
        },
        StartUnit: async ({ name }) => {
          if (name === REBOOT_TARGET) reboot();
          else if (POWER_TARGET.test(name)) await power.call('RunTarget', { target: name });
          else throw noSuchUnit(name);
          return this.#finishJob(name);
        },
      },
    });
  }

  setBooted(isBooted: boolean): void {
    this.#booted.update({ ActiveState: isBooted ? 'active' : 'inactive' });
    if (isBooted) this.#finishJob(BOOTED_TARGET);
  }

  #finishJob(unit: string): string {
    const id = ++this.#lastJob;
    const job = `${SYSTEMD_PATH}/job/${id}`;
    // Callers learn the job's path from the reply, so the signal must follow it.
    setImmediate(() => this.#manager.emit('JobRemoved', { id, job, unit, result: 'done' }));
    return job;
  }
}
