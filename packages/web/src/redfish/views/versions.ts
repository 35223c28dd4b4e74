// The firmware images, installed and uploaded.

import { type Infer, leafOf, type Mirror } from '@pilotlight/bus';
import { AssociationDefinitions } from '@pilotlight/interfaces/association';
import { Delete } from '@pilotlight/interfaces/common';
import {
  Activation,
  ActivationFailure,
  ActivationProgress,
  type ActivationState,
  RedundancyPriority,
  SoftwareVersion,
  type VersionPurpose,
} from '@pilotlight/interfaces/software';

export interface Version {
  readonly id: string;
  readonly path: string;
  readonly version: string;
  readonly purpose: Infer<typeof VersionPurpose>;
  readonly isForHost: boolean;
  readonly isRunning: boolean;
  readonly canBeDeleted: boolean;
  readonly activation: Infer<typeof ActivationState> | undefined;
  /** Of those installed for one device, the lowest is the next to boot. */
  readonly priority: number | undefined;
  readonly progress: number | undefined;
  readonly failure: string | undefined;
}

export class Versions {
  readonly all: Version[];

  constructor(mirror: Mirror) {
    const running = new Set(
      mirror
        .entries(AssociationDefinitions)
        .flatMap(([, { Associations }]) => Associations)
        .filter(({ forward }) => forward === 'functional')
        .map(({ endpoint }) => endpoint),
    );

    this.all = mirror.entries(SoftwareVersion).map(([path, { Version, Purpose }]) => ({
      id: leafOf(path),
      path,
      version: Version,
      purpose: Purpose,
      isForHost: Purpose === 'Host',
      isRunning: running.has(path),
      canBeDeleted: mirror.get(path, Delete) !== undefined,
      activation: mirror.get(path, Activation)?.Activation,
      priority: mirror.get(path, RedundancyPriority)?.Priority,
      progress: mirror.get(path, ActivationProgress)?.Progress,
      failure: mirror.get(path, ActivationFailure)?.Reason || undefined,
    }));
  }

  get(id: string): Version | undefined {
    return this.all.find((version) => version.id === id);
  }

  running(device: 'bmc' | 'host'): Version | undefined {
    return this.all.find(
      ({ isRunning, isForHost }) => isRunning && isForHost === (device === 'host'),
    );
  }
}
