import {
  type Bus,
  type Followed,
  MAPPER_SERVICE,
  Mapper,
  ObjectMapperPrivate,
} from '@pilotlight/bus';
import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import { UserError } from '@pilotlight/service';
import type { Waits } from '../waits.ts';

const READY_TIMEOUT_MS = 60_000;

/** Knows when the mapper has seen each service, and when the BMC calls itself ready. */
export class Readiness {
  readonly #scanned = new Set<string>();
  #recheck: () => void = () => undefined;

  /** Must be made before the services start, or their scans would be missed. */
  static async watch(bus: Bus, waits: Waits): Promise<Readiness> {
    const bmc = await new Mapper(bus).follow(Bmc, BMC_PATH);
    const readiness = new Readiness(bmc, waits);

    bmc.onChange(() => readiness.#recheck());
    bus.names.onChange(({ name, oldOwner }) => {
      if (name === MAPPER_SERVICE && oldOwner) readiness.#scanned.clear();
      else if (oldOwner) readiness.#scanned.delete(name);
    });
    await bus.on(ObjectMapperPrivate, 'IntrospectionComplete', {}, ({ name }) => {
      readiness.#scanned.add(name);
      readiness.#recheck();
    });
    return readiness;
  }

  private constructor(
    private readonly bmc: Followed<typeof Bmc>,
    private readonly waits: Waits,
  ) {}

  /** Does nothing if the mapper is not among the names: whoever left it out starts it later. */
  async untilScanned(busNames: readonly string[]): Promise<void> {
    if (!busNames.includes(MAPPER_SERVICE)) return;

    // The mapper skips the names of the desktop's own services.
    const indexed = busNames.filter((name) => !name.startsWith('org.freedesktop.'));
    const left = (): string[] => indexed.filter((name) => !this.#scanned.has(name));
    await this.#until(
      () => left().length === 0,
      () => `the mapper to scan ${left().join(' and ')}`,
    );
  }

  /** Does nothing if no service has the BMC's state. */
  async untilBmcIsReady(): Promise<void> {
    await this.bmc.settled();
    await this.#until(
      () => this.bmc.values?.CurrentBMCState !== 'NotReady',
      () => 'state-manager to call the BMC ready',
    );
  }

  #until(isDone: () => boolean, what: () => string): Promise<void> {
    const done = new Promise<void>((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new UserError(`Gave up waiting for ${what()}`));
      }, READY_TIMEOUT_MS);

      this.#recheck = () => {
        if (!isDone()) return;
        clearTimeout(timer);
        resolve();
      };
      this.#recheck();
    });
    return this.waits.during(what, done);
  }
}
