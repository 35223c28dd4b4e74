import { FactoryReset, Uuid } from '@pilotlight/interfaces/common';
import { SYSTEM_GUID_PATH } from '@pilotlight/interfaces/control';
import {
  BMC_UPDATER_SERVICE,
  RedundancyPriority,
  SOFTWARE_PATH,
} from '@pilotlight/interfaces/software';
import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import { productVersion } from '@pilotlight/service';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { badValue, reference } from '../protocol/body.ts';
import { required } from '../protocol/messages.ts';
import {
  action,
  collection,
  dateTime,
  type Json,
  keysOf,
  link,
  operation,
  type Resource,
} from '../protocol/resource.ts';
import {
  BMC_NICS,
  CHASSIS,
  FIRMWARE,
  MANAGER,
  MANAGERS,
  NETWORK_PROTOCOL,
  SYSTEM,
} from '../uris.ts';
import type { Version } from '../views/versions.ts';

const MANAGER_RESET = 'Manager.Reset';
const RESET_TO_DEFAULTS = 'Manager.ResetToDefaults';

const RESETS = { GracefulRestart: 'Reboot', ForceRestart: 'HardReboot' } as const;

const STATUSES = {
  Ready: { State: 'Enabled', Health: 'OK' },
  NotReady: { State: 'Starting', Health: 'OK' },
  UpdateInProgress: { State: 'Updating', Health: 'OK' },
  Quiesced: { State: 'Quiesced', Health: 'Critical' },
};

const imageUri = ({ id }: Version): string => `${FIRMWARE}/${id}`;

export function manager({ machine, mapper, bus, clock, versions }: Redfish): Resource[] {
  const bmc = mapper.client(Bmc, BMC_PATH);

  /** The next to boot comes first. */
  const installed = async (): Promise<Version[]> =>
    (await versions()).all
      .filter(({ isForHost, activation }) => !isForHost && activation === 'Active')
      .sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0));

  async function read(): Promise<Json> {
    const state = required((await machine.view('state')).get(BMC_PATH, Bmc), 'state');
    const guid = (await machine.view('control')).get(SYSTEM_GUID_PATH, Uuid)?.UUID;
    const images = (await installed()).map((image) => link(imageUri(image)));

    return {
      Id: 'bmc',
      Name: 'Pilotlight',
      Model: 'Pilotlight',
      ManagerType: 'BMC',
      UUID: guid,
      ServiceEntryPointUUID: guid,
      FirmwareVersion: (await versions()).running('bmc')?.version ?? productVersion(),
      PowerState: 'On',
      Status: STATUSES[state.CurrentBMCState],
      DateTime: dateTime(clock.now()),
      DateTimeLocalOffset: '+00:00',
      LastResetTime: dateTime(state.LastRebootTime),
      EthernetInterfaces: link(BMC_NICS),
      NetworkProtocol: link(NETWORK_PROTOCOL),
      LogServices: link(`${MANAGER}/LogServices`),
      VirtualMedia: link(`${MANAGER}/VirtualMedia`),
      Links: {
        ManagerForServers: [link(SYSTEM)],
        ManagerForChassis: [link(CHASSIS)],
        ManagerInChassis: link(CHASSIS),
        ActiveSoftwareImage: images[0],
        SoftwareImages: images,
      },
      Actions: {
        ...action(MANAGER, MANAGER_RESET, { ResetType: keysOf(RESETS) }),
        ...action(MANAGER, RESET_TO_DEFAULTS, { ResetType: ['ResetAll'] }),
      },
    };
  }

  const chooseImage = operation({
    role: 'Administrator',
    body: z.strictObject({ Links: z.strictObject({ ActiveSoftwareImage: reference }) }),
    async run({ Links }) {
      const image = (await installed()).find((one) => imageUri(one) === Links.ActiveSoftwareImage);
      if (!image) throw badValue('Links/ActiveSoftwareImage', 'Choose one of Links/SoftwareImages');
      await mapper.client(RedundancyPriority, image.path).set('Priority', 0);
    },
  });

  const reset = operation({
    role: 'Administrator',
    body: z.strictObject({ ResetType: z._default(z.enum(keysOf(RESETS)), 'GracefulRestart') }),
    run({ ResetType }, { call }) {
      call.auditDetail = ResetType;
      return bmc.set('RequestedBMCTransition', RESETS[ResetType]);
    },
  });

  const resetToDefaults = operation({
    role: 'Administrator',
    body: z.strictObject({ ResetType: z.literal('ResetAll') }),
    async run() {
      // By name: the host's updater has the same interface on the same path.
      await bus.client(FactoryReset, BMC_UPDATER_SERVICE, SOFTWARE_PATH).call('Reset');
      await bmc.set('RequestedBMCTransition', 'Reboot');
    },
  });

  return [
    collection(MANAGERS, 'Manager', 'Managers', () => ['bmc']),
    {
      path: MANAGER,
      type: 'Manager',
      role: 'ReadOnly',
      read,
      patch: chooseImage,
      actions: { [MANAGER_RESET]: reset, [RESET_TO_DEFAULTS]: resetToDefaults },
    },
  ];
}
