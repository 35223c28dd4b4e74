import {
  type Bus,
  type Followed,
  MAPPER_SERVICE,
  Mapper,
  ObjectMapperPrivate,
} from '@pilotlight/bus';
import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import { UserError } from '@pilotlight/service';

const READY_TIMEOUT_MS = 60_000;

/** Knows when the mapper has seen each service, and when the BMC calls itself ready. */
export class Readiness {
  readonly #scanned = new Set<string>();
  #recheck: () => void = () => undefined;

  /** Must be made before the services start, or their scans would be missed. */
  static async watch(bus: Bus): Promise<Readiness> {
    const bmc = await new Mapper(bus).follow(Bmc, BMC_PATH);
    const readiness = new Readiness(bmc);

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

  private constructor(private readonly bmc: Followed<typeof Bmc>) {}

  /** Does nothing if the mapper is not among the names: whoever left it out starts it later. */
  async untilScanned(busNames: readonly string[]): Promise<void> {
    if (!busNames.includes(MAPPER_SERVICE)) return;

    // The mapper skips the names of the desktop's own services.
    const indexed = busNames.filter((name) => !name.startsWith('org.freedesktop.'));
    await this.#until(() => indexed.filter((name) => !this.#scanned.has(name)));
  }

  /** Does nothing if no service has the BMC's state. */
  async untilBmcIsReady(): Promise<void> {
    await this.bmc.settled();
    await this.#until(() => (this.bmc.values?.CurrentBMCState === 'NotReady' ? [BMC_PATH] : []));
  }

  #until(outstanding: () => string[]): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new UserError(`Gave up waiting for ${outstanding().join(', ')}`));
      }, READY_TIMEOUT_MS);

      this.#recheck = () => {
        if (outstanding().length > 0) return;
        clearTimeout(timer);
        resolve();
      };
      this.#recheck();
    });
  }
}
