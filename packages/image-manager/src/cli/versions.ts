import { leafOf, type Mirror, unlessAbsent } from '@pilotlight/bus';
import type { Purpose } from '@pilotlight/firmware/manifest';
import { Association } from '@pilotlight/interfaces/association';
import {
  Activation,
  ActivationFailure,
  ActivationProgress,
  ExtendedVersion,
  RedundancyPriority,
  SOFTWARE_PATH,
  SoftwareVersion,
} from '@pilotlight/interfaces/software';
import { UserError } from '@pilotlight/service';
import type { Session } from '@pilotlight/service/cli';
import type { State } from '../updaters.ts';

/** A version as `--json` prints it. */
export interface Listed {
  id: string;
  version: string;
  extendedVersion: string | null;
  purpose: Purpose;
  /** Null if no updater has taken it up. */
  state: State | null;
  progress: number | null;
  priority: number | null;
  running: boolean;
  reason: string | null;
}

/** The BMC's versions, kept current. */
export class Versions {
  static async open({ mapper }: Session): Promise<Versions> {
    if (!(await unlessAbsent(mapper.getObject(SOFTWARE_PATH)))) {
      throw new UserError('This BMC runs neither image-manager nor item-updater');
    }
    const mirror = await mapper.mirror(SOFTWARE_PATH, [
      SoftwareVersion,
      ExtendedVersion,
      Activation,
      ActivationFailure,
      ActivationProgress,
      RedundancyPriority,
      Association,
    ]);
    return new Versions(mirror);
  }

  private constructor(readonly mirror: Mirror) {}

  list(): Listed[] {
    const { mirror } = this;
    const running = mirror.get(`${SOFTWARE_PATH}/functional`, Association)?.endpoints ?? [];

    const listed = mirror.entries(SoftwareVersion).map(([path, { Version, Purpose }]) => ({
      id: leafOf(path),
      version: Version,
      extendedVersion: mirror.get(path, ExtendedVersion)?.ExtendedVersion || null,
      purpose: Purpose,
      state: mirror.get(path, Activation)?.Activation ?? null,
      progress: mirror.get(path, ActivationProgress)?.Progress ?? null,
      priority: mirror.get(path, RedundancyPriority)?.Priority ?? null,
      running: running.includes(path),
      reason: mirror.get(path, ActivationFailure)?.Reason || null,
    }));
    const rank = ({ priority }: Listed): number => priority ?? Number.MAX_SAFE_INTEGER;
    return listed.sort((a, b) => a.purpose.localeCompare(b.purpose) || rank(a) - rank(b));
  }

  /** By id, or by version if only one has that. */
  find(name: string): Listed {
    const all = this.list();
    const byId = all.find(({ id }) => id === name.toLowerCase());
    const [found, ...more] = byId ? [byId] : all.filter(({ version }) => version === name);

    if (!found) throw new UserError(`There is no version "${name}"; see "list"`);
    if (more.length === 0) return found;
    const ids = [found, ...more].map(({ id, purpose }) => `${id} (${purpose})`);
    throw new UserError(`Several versions are called "${name}"; name one of ${ids.join(', ')}`);
  }

  /** Waits until a version is as wanted. Fails if it, its updater or the BMC goes away. */
  until({ bus }: Session, id: string, isWanted: (version: Listed) => boolean): Promise<Listed> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        const version = this.list().find((one) => one.id === id);
        if (version?.state && !isWanted(version)) return;

        unsubscribe();
        if (version?.state) resolve(version);
        else reject(new UserError(`No updater has version ${id}: it was deleted, or none runs`));
      };
      const unsubscribe = this.mirror.onChange(check);
      bus.onDisconnect(() => reject(new UserError('The BMC has gone away')));
      check();
    });
  }
}
