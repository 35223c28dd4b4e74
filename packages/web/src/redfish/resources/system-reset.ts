import type { Mirror } from '@pilotlight/bus';
import {
  CHASSIS_PATH,
  Chassis,
  HOST_PATH,
  Host,
  NMI_PATH,
  Nmi,
} from '@pilotlight/interfaces/state';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { badParameter } from '../protocol/body.ts';
import { message, RedfishError } from '../protocol/messages.ts';
import { type Operation, operation, type Resource } from '../protocol/resource.ts';
import { SYSTEM } from '../uris.ts';
import { powerState } from '../views/power.ts';

export const RESET = 'ComputerSystem.Reset';
export const RESET_INFO = `${SYSTEM}/ResetActionInfo`;

const RESET_TYPES = [
  'On',
  'ForceOn',
  'ForceOff',
  'GracefulShutdown',
  'GracefulRestart',
  'ForceRestart',
  'PowerCycle',
  'FullPowerCycle',
  'PushPowerButton',
  'Nmi',
] as const;

type ResetType = (typeof RESET_TYPES)[number];

export const resetTypes = (control: Mirror): ResetType[] =>
  RESET_TYPES.filter((type) => type !== 'Nmi' || control.get(NMI_PATH, Nmi));

export function resetAction({ mapper, machine }: Redfish): Operation {
  const host = mapper.client(Host, HOST_PATH);
  const chassis = mapper.client(Chassis, CHASSIS_PATH);
  const isOff = async (): Promise<boolean> => powerState(await machine.view('state')) === 'Off';

  const resets: Record<ResetType, () => Promise<void>> = {
    On: () => host.set('RequestedHostTransition', 'On'),
    ForceOn: () => host.set('RequestedHostTransition', 'On'),
    ForceOff: () => chassis.set('RequestedPowerTransition', 'Off'),
    GracefulShutdown: () => host.set('RequestedHostTransition', 'Off'),
    GracefulRestart: () => host.set('RequestedHostTransition', 'GracefulWarmReboot'),
    ForceRestart: () => host.set('RequestedHostTransition', 'ForceWarmReboot'),
    PowerCycle: () => chassis.set('RequestedPowerTransition', 'PowerCycle'),
    // The Resource schema makes the two aliases where there is only one way to cycle the power.
    FullPowerCycle: () => resets.PowerCycle(),
    PushPowerButton: async () =>
      host.set('RequestedHostTransition', (await isOff()) ? 'On' : 'Off'),

    async Nmi() {
      if (!resetTypes(await machine.view('control')).includes('Nmi')) {
        throw badParameter(RESET, 'ResetType', 'This board cannot interrupt its host');
      }
      if (await isOff()) throw new RedfishError(409, message('ChassisPowerStateOnRequired', '1'));
      await mapper.client(Nmi, NMI_PATH).call('NMI');
    },
  };

  return operation({
    role: 'Operator',
    body: z.strictObject({ ResetType: z.enum(RESET_TYPES) }),
    run({ ResetType }, { call }) {
      call.auditDetail = ResetType;
      return resets[ResetType]();
    },
  });
}

/** The same choices as the action lists inline. Ansible looks here first. */
export const resetInfo = ({ machine }: Redfish): Resource => ({
  path: RESET_INFO,
  type: 'ActionInfo',
  role: 'ReadOnly',
  read: async () => ({
    Id: 'ResetActionInfo',
    Name: 'Reset Action Info',
    Parameters: [
      {
        Name: 'ResetType',
        Required: true,
        DataType: 'String',
        AllowableValues: resetTypes(await machine.view('control')),
      },
    ],
  }),
});
