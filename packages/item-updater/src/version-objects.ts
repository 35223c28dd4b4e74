import {
  type Bus,
  type Implementation,
  type Interface,
  implement,
  type Served,
  type ServedInterface,
  type Values,
} from '@pilotlight/bus';
import { type Link, Links } from '@pilotlight/interfaces/association';
import { Delete } from '@pilotlight/interfaces/common';
import {
  Activation,
  ActivationBlocksTransition,
  ActivationFailure,
  ActivationProgress,
  ExtendedVersion,
  RedundancyPriority,
  SOFTWARE_PATH,
  SoftwareVersion,
  versionPath,
} from '@pilotlight/interfaces/software';
import type { Role } from './role.ts';
import type { Updater } from './updater.ts';
import type { Version } from './version.ts';

function linksOf({ id, state }: Version, item: string): Link[] {
  return [
    { forward: 'software_version', reverse: 'activation', endpoint: versionPath(id) },
    { forward: 'inventory', reverse: 'activation', endpoint: item },
    ...(state === 'Active' ? [{ forward: 'item', reverse: 'active_image', endpoint: item }] : []),
  ];
}

/** One version on the bus. */
class VersionObject {
  readonly #path: string;
  readonly #links = new Links();
  readonly #served = new Map<Interface, ServedInterface>();

  constructor(
    private readonly bus: Bus,
    private readonly updater: Updater,
    private readonly id: string,
  ) {
    this.#path = versionPath(id);
  }

  show(version: Version, item: string): void {
    const { bus, updater, id } = this;
    const { release, state, priority, slot, failure } = version;
    const isNew = this.#served.size === 0;
    const added: ServedInterface[] = isNew ? [...this.#links.interfaces] : [];
    const removed: Interface[] = [];

    /** Makes the object have an interface with these values, or not have it. */
    const keep = <I extends Interface>(
      declared: I,
      values: Values<I> | false,
      behaviour: object = {},
    ): void => {
      const served = this.#served.get(declared) as Served<I> | undefined;
      if (served && values) served.update(values);
      else if (values) {
        const fresh = implement(declared, { ...behaviour, values } as unknown as Implementation<I>);
        this.#served.set(declared, fresh);
        added.push(fresh);
      } else if (this.#served.delete(declared)) removed.push(declared);
    };
    const flush = (): void => {
      if (removed.length > 0) bus.remove(this.#path, ...removed.splice(0));
      bus.add(this.#path, ...added.splice(0));
    };

    const isActivating = state === 'Activating';
    const isFlashed = slot !== undefined;
    this.#links.update(linksOf(version, item));
    keep(SoftwareVersion, { Version: release.version, Purpose: release.purpose });
    keep(ExtendedVersion, isFlashed && { ExtendedVersion: release.extendedVersion ?? '' });
    keep(ActivationFailure, { Cause: failure?.cause ?? '', Reason: failure?.reason ?? '' });
    keep(ActivationProgress, isActivating && { Progress: version.progress });
    keep(ActivationBlocksTransition, isActivating && {});
    keep(Delete, isFlashed && !version.isRunning && {}, {
      methods: { Delete: () => updater.delete(id) },
    });
    keep(RedundancyPriority, priority !== undefined && { Priority: priority }, {
      setters: { Priority: (value: number) => updater.setPriority(id, value) },
    });

    // Whoever sees the new state must find the rest of the object as that state has it.
    if (!isNew) flush();
    const RequestedActivation = version.isRequested ? 'Active' : 'None';
    keep(
      Activation,
      { Activation: state, RequestedActivation },
      {
        setters: {
          RequestedActivation: (value: string) =>
            value === 'Active' ? updater.activate(id) : updater.abort(id),
        },
      },
    );
    flush();
  }
}

/** Shows an updater's versions. Call the returned function when the inventory item changes. */
export function serveVersions(
  bus: Bus,
  role: Role,
  updater: Updater,
  inventoryItem: () => string,
): () => void {
  const objects = new Map<string, VersionObject>();
  const collections = [SOFTWARE_PATH, role.collectionPath].map((path) => {
    const links = new Links();
    bus.add(path, ...links.interfaces);
    return links;
  });

  function listings({ id, state, isRunning }: Version): Link[] {
    const isListed = {
      active: state === 'Active',
      functional: isRunning,
      updateable: isRunning && !role.flash.obstacle,
    };
    return Object.entries(isListed)
      .filter(([, listed]) => listed)
      .map(([forward]) => ({ forward, reverse: 'software_version', endpoint: versionPath(id) }));
  }

  function show(): void {
    const { versions } = updater;
    for (const links of collections) links.update(versions.flatMap(listings));

    for (const id of objects.keys()) {
      if (versions.some((version) => version.id === id)) continue;
      objects.delete(id);
      bus.remove(versionPath(id));
    }
    for (const version of versions) {
      const object = objects.get(version.id) ?? new VersionObject(bus, updater, version.id);
      objects.set(version.id, object);
      object.show(version, inventoryItem());
    }
  }

  updater.changes.add(show);
  show();
  return show;
}
