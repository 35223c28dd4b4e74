// What other services put on the bus to hold a boot or a reboot back.

import { leafOf, type Mapper, unlessAbsent } from '@pilotlight/bus';
import { ErrorBlocksTransition, LOGGING_PATH } from '@pilotlight/interfaces/logging';
import {
  ActivationBlocksTransition,
  HOST_UPDATER_SERVICE,
  SOFTWARE_PATH,
  SoftwareVersion,
} from '@pilotlight/interfaces/software';

const activationOf = (path: string): string => `the activation of firmware ${leafOf(path)}`;

/** What the BMC's reboot has to wait for, in words for people. */
export async function rebootBlocker(mapper: Mapper): Promise<string | undefined> {
  const [path] = await mapper.subtreePaths(SOFTWARE_PATH, [ActivationBlocksTransition]);
  return path && activationOf(path);
}

/** What a boot of the host has to wait for, in words for people. */
export async function bootBlocker(mapper: Mapper): Promise<string | undefined> {
  const [activating, [error]] = await Promise.all([
    mapper.subtree(SOFTWARE_PATH, [ActivationBlocksTransition]),
    mapper.subtreePaths(LOGGING_PATH, [ErrorBlocksTransition]),
  ]);

  for (const [path, owners] of Object.entries(activating)) {
    if (HOST_UPDATER_SERVICE in owners) return activationOf(path);

    const purpose = await unlessAbsent(mapper.client(SoftwareVersion, path).get('Purpose'));
    if (purpose === 'Host') return activationOf(path);
  }
  return error && `the hardware error behind ${error} to be resolved`;
}
