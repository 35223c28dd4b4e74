import { act } from '../redfish/live.ts';
import type { System } from '../redfish/types.ts';
import { SYSTEM } from '../redfish/uris.ts';
import { spaced } from './format.ts';

export const POWER_STATES: Record<System['PowerState'], string> = {
  On: 'On',
  Off: 'Off',
  PoweringOn: 'Powering on',
  PoweringOff: 'Powering off',
};

export const BOOT_STEPS = ['CPUs', 'Memory', 'Devices', 'Loader', 'OS'];

/** Each stage's place among the steps, and its words. */
const STAGES: Record<string, [step: number, text: string]> = {
  PrimaryProcessorInitializationStarted: [0, 'Starting the processors'],
  BusInitializationStarted: [0, 'Starting the buses'],
  MemoryInitializationStarted: [1, 'Testing the memory'],
  SecondaryProcessorInitializationStarted: [2, 'Starting the other processors'],
  PCIResourceConfigStarted: [2, 'Setting up devices'],
  SystemHardwareInitializationComplete: [3, 'The hardware is ready'],
  SetupEntered: [3, 'Waiting in firmware setup'],
  OSBootStarted: [4, 'Starting the operating system'],
  OSRunning: [BOOT_STEPS.length, 'The operating system is running'],
};

export function bootStageOf(host: System): [step: number, text: string] {
  if (host.PowerState === 'Off') return [-1, 'The host is not running'];

  const { LastState = 'None', OemLastState } = host.BootProgress ?? {};
  const [step, text] = STAGES[LastState] ?? [-1, spaced(OemLastState ?? 'No progress reported')];
  return [step, host.Status.State === 'Quiesced' ? 'Stopped after a fault' : text];
}

export const BOOT_TARGETS: Record<string, string> = {
  None: 'The usual order',
  Pxe: 'Network (PXE)',
  Hdd: 'Disk',
  Cd: 'CD or virtual media',
  Usb: 'USB',
  BiosSetup: 'Firmware setup',
  Diags: 'Diagnostics',
};

export function nextBootOf({ Boot }: System): string | undefined {
  const { BootSourceOverrideTarget: target, BootSourceOverrideEnabled: duration } = Boot;
  if (!target) return undefined;
  if (duration === 'Disabled' || target === 'None') return BOOT_TARGETS.None;
  return `${BOOT_TARGETS[target] ?? target}, ${duration === 'Once' ? 'once' : 'every time'}`;
}

export const resetHost = (ResetType: string): Promise<void> =>
  act(SYSTEM, 'ComputerSystem.Reset', { ResetType });
