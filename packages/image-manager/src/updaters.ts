import type { Bus, Infer, Mapper, Mirror } from '@pilotlight/bus';
import type { Purpose } from '@pilotlight/firmware/manifest';
import {
  Activation,
  type ActivationState,
  BMC_UPDATER_SERVICE,
  HOST_UPDATER_SERVICE,
  SOFTWARE_PATH,
  versionPath,
} from '@pilotlight/interfaces/software';
import type { Clock } from '@pilotlight/service';

export type State = Infer<typeof ActivationState>;

const UPDATER_OF: Partial<Record<Purpose, string>> = {
  BMC: BMC_UPDATER_SERVICE,
  System: BMC_UPDATER_SERVICE,
  Host: HOST_UPDATER_SERVICE,
};

/** An updater that hangs must not hang uploads too. */
const PATIENCE_MS = 5000;

/** What the item updaters make of each version. */
export class Updaters {
  static async watch(bus: Bus, mapper: Mapper, clock: Clock): Promise<Updaters> {
    return new Updaters(bus, clock, await mapper.mirror(SOFTWARE_PATH, [Activation]));
  }

  private constructor(
    private readonly bus: Bus,
    private readonly clock: Clock,
    private readonly mirror: Mirror,
  ) {}

  async stateOf(id: string): Promise<State | undefined> {
    await this.mirror.settled();
    return this.#current(id);
  }

  /** Lets a caller act on a new version as soon as it has the id. */
  async untilTakenUp(id: string, purpose: Purpose): Promise<void> {
    const updater = UPDATER_OF[purpose];
    if (!updater || !this.bus.names.ownerOf(updater)) return;
    await this.#until(id, (state) => state !== undefined);
  }

  /** Keeps the verdict on a removed image from being taken for that on its successor. */
  untilDropped(id: string): Promise<void> {
    return this.#until(id, (state) => state === undefined || state === 'Active');
  }

  #current(id: string): State | undefined {
    return this.mirror.get(versionPath(id), Activation)?.Activation;
  }

  async #until(id: string, isAwaited: (state: State | undefined) => boolean): Promise<void> {
    await new Promise<void>((resolve) => {
      const finish = (): void => {
        cancel();
        unsubscribe();
        resolve();
      };
      const check = (): unknown => isAwaited(this.#current(id)) && finish();
      const cancel = this.clock.after(PATIENCE_MS, finish);
      const unsubscribe = this.mirror.onChange(check);
      check();
    });
  }
}
