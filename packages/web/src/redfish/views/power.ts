import type { Mirror } from '@pilotlight/bus';
import { CHASSIS_PATH, Chassis } from '@pilotlight/interfaces/state';
import { required } from '../protocol/messages.ts';

const POWER_STATES = {
  Off: 'Off',
  On: 'On',
  TransitioningToOff: 'PoweringOff',
  TransitioningToOn: 'PoweringOn',
} as const;

/** It follows the chassis, not the host: a fence agent takes `Off` as proof. */
export function powerState(state: Mirror): (typeof POWER_STATES)[keyof typeof POWER_STATES] {
  return POWER_STATES[required(state.get(CHASSIS_PATH, Chassis), 'state').CurrentPowerState];
}
