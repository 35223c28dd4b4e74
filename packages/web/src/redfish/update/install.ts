// From an image that has been unpacked to one that is in the flash.

import { unlessAbsent } from '@pilotlight/bus';
import { Delete } from '@pilotlight/interfaces/common';
import { Activation, APPLY_TIME_PATH, ApplyTime } from '@pilotlight/interfaces/software';
import { BMC_PATH, Bmc, HOST_PATH, Host } from '@pilotlight/interfaces/state';
import { HttpError } from '../../http/errors.ts';
import type { Redfish } from '../context.ts';
import { type Message, message } from '../protocol/messages.ts';
import { actionUri } from '../protocol/resource.ts';
import { FIRMWARE, MANAGER, SYSTEM } from '../uris.ts';
import { powerState } from '../views/power.ts';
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

/** Waits while a version is in this state, and gives it as it is then. */
async function past(
  { machine, versions }: Redfish,
  id: string,
  state: Version['activation'],
  progress?: (percent: number) => void,
): Promise<Version> {
  let wake = (): void => {};
  const stopWatching = (await machine.view('software')).onChange(() => wake());

  try {
    await machine.catchUp();
    for (;;) {
      const changed = new Promise<void>((resolve) => {
        wake = resolve;
      });
      const image = (await versions()).get(id);
      if (!image?.activation) throw new HttpError(500, 'The image or its updater has gone');
      if (image.activation !== state) return image;

      progress?.(image.progress ?? 0);
      await changed;
    }
  } finally {
    stopWatching();
  }
}

/** The unpacked image, if it may be installed as asked. */
export async function accept(
  redfish: Redfish,
  id: string,
  { targets = [] }: UpdateOptions,
): Promise<Version> {
  const image = await past(redfish, id, 'NotReady');

  const aimed = await Promise.all(targets.map((target) => isHostTarget(redfish, target)));
  const isAstray = aimed.some((isForHost) => isForHost !== image.isForHost);
  if (!isAstray && image.activation !== 'Invalid') return image;

  // It can never be installed, and would only fill the staging area.
  await unlessAbsent(redfish.mapper.client(Delete, image.path).call('Delete'));
  const astray = `The image is for the ${image.isForHost ? 'host' : 'BMC'}, and Targets is not`;
  throw new HttpError(400, isAstray ? astray : (image.failure ?? 'The image is not valid'));
}

async function restart({ mapper, machine }: Redfish, { isForHost }: Version): Promise<void> {
  if (!isForHost) return mapper.client(Bmc, BMC_PATH).set('RequestedBMCTransition', 'Reboot');
  if (powerState(await machine.view('state')) === 'Off') return;
  await mapper.client(Host, HOST_PATH).set('RequestedHostTransition', 'Reboot');
}

/** Resolves once the image is in the flash, with what is left for the user to do. */
export async function install(
  redfish: Redfish,
  image: Version,
  { applyTime }: UpdateOptions,
  progress: (percent: number) => void,
): Promise<Message[]> {
  const setting = redfish.mapper.client(ApplyTime, APPLY_TIME_PATH);
  // The updater restarts by the setting alone. That must not happen against the request, and a
  // request for a restart must not become the rule for later updates.
  if (applyTime === 'OnReset') await setting.set('RequestedApplyTime', applyTime);
  const updaterRestarts = (await unlessAbsent(setting.get('RequestedApplyTime'))) === 'Immediate';

  await redfish.mapper.client(Activation, image.path).set('RequestedActivation', 'Active');
  const { activation, failure } = await past(redfish, image.id, 'Activating', progress);
  if (activation !== 'Active') throw new HttpError(500, failure ?? `The image is ${activation}`);

  if (updaterRestarts) return [];
  if (applyTime === 'Immediate') {
    await restart(redfish, image);
    return [];
  }

  const reset = image.isForHost
    ? actionUri(SYSTEM, 'ComputerSystem.Reset')
    : actionUri(MANAGER, 'Manager.Reset');
  return [message('ResetRequired', reset, 'GracefulRestart')];
}
