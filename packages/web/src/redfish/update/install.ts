// From an image that has been unpacked to one that is in the flash.

import { unlessAbsent } from '@pilotlight/bus';
import { Delete } from '@pilotlight/interfaces/common';
import { Activation, APPLY_TIME_PATH, ApplyTime } from '@pilotlight/interfaces/software';
import { HttpError } from '../../http/errors.ts';
import type { Redfish } from '../context.ts';
import { type Message, message } from '../protocol/messages.ts';
import { actionUri } from '../protocol/resource.ts';
import { FIRMWARE, MANAGER, SYSTEM } from '../uris.ts';
import type { Version } from '../views/versions.ts';

export const APPLY_TIMES = ['Immediate', 'OnReset'] as const;

export interface UpdateOptions {
  readonly applyTime?: (typeof APPLY_TIMES)[number] | undefined;
  /** URIs of the manager, the system or a firmware image. None leaves it to the image. */
  readonly targets?: readonly string[] | undefined;
}

/** Whether a target stands for the host or the BMC. Undefined if for neither. */
export async function isHostTarget(
  { versions }: Redfish,
  uri: string,
): Promise<boolean | undefined> {
  if (uri === SYSTEM || uri === MANAGER) return uri === SYSTEM;
  return (await versions()).all.find(({ id }) => uri === `${FIRMWARE}/${id}`)?.isForHost;
}

/** The unpacked image, if it may be installed as asked. */
export async function accept(
  redfish: Redfish,
  id: string,
  { targets = [] }: UpdateOptions,
): Promise<Version> {
  await redfish.machine.catchUp();
  const image = (await redfish.versions()).get(id);
  if (!image?.activation) throw new HttpError(503, 'No updater has taken the image');

  const aimed = await Promise.all(targets.map((target) => isHostTarget(redfish, target)));
  const isAstray = aimed.some((isForHost) => isForHost !== image.isForHost);
  if (!isAstray && image.activation !== 'Invalid') return image;

  // It can never be installed, and would only fill the staging area.
  await unlessAbsent(redfish.mapper.client(Delete, image.path).call('Delete'));
  const astray = `The image is for the ${image.isForHost ? 'host' : 'BMC'}, and Targets is not`;
  throw new HttpError(400, isAstray ? astray : (image.failure ?? 'The image is not valid'));
}

async function activate(redfish: Redfish, image: Version, progress: (percent: number) => void) {
  const { machine, mapper, versions } = redfish;
  const software = await machine.view('software');

  let wake = (): void => {};
  const stopWatching = software.onChange(() => wake());
  try {
    await mapper.client(Activation, image.path).set('RequestedActivation', 'Active');
    await machine.catchUp();

    for (;;) {
      const changed = new Promise<void>((resolve) => {
        wake = resolve;
      });
      const now = (await versions()).get(image.id);

      if (now?.activation === 'Active') return;
      if (!now?.activation) throw new HttpError(500, 'The updater stopped before it had finished');
      if (now.activation !== 'Activating') throw new HttpError(500, now.failure ?? 'It failed');
      progress(now.progress ?? 0);
      await changed;
    }
  } finally {
    stopWatching();
  }
}

/** Resolves once the image is in the flash, with what is left for the user to do. */
export async function install(
  redfish: Redfish,
  image: Version,
  { applyTime }: UpdateOptions,
  progress: (percent: number) => void,
): Promise<Message[]> {
  const setting = redfish.mapper.client(ApplyTime, APPLY_TIME_PATH);
  if (applyTime) await setting.set('RequestedApplyTime', applyTime);
  const isImmediate = (await unlessAbsent(setting.get('RequestedApplyTime'))) === 'Immediate';

  await activate(redfish, image, progress);

  const reset = image.isForHost
    ? actionUri(SYSTEM, 'ComputerSystem.Reset')
    : actionUri(MANAGER, 'Manager.Reset');
  return isImmediate ? [] : [message('ResetRequired', reset, 'GracefulRestart')];
}
