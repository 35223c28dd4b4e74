// A system's `Boot` property.

import type { Mapper, Mirror } from '@pilotlight/bus';
import { Enable } from '@pilotlight/interfaces/common';
import {
  AUTO_REBOOT_PATH,
  BOOT_PATH,
  BootMode,
  BootOverride,
  BootSource,
  BootType,
  bootChanges,
  oneTime,
  RebootPolicy,
} from '@pilotlight/interfaces/control';
import * as z from 'zod/mini';
import { anyOf } from '../protocol/body.ts';
import { type Json, keyFor, keysOf } from '../protocol/resource.ts';

const TARGETS = {
  None: { BootSource: 'Default', BootMode: 'Regular' },
  Pxe: { BootSource: 'Network', BootMode: 'Regular' },
  Hdd: { BootSource: 'Disk', BootMode: 'Regular' },
  Cd: { BootSource: 'ExternalMedia', BootMode: 'Regular' },
  Usb: { BootSource: 'RemovableMedia', BootMode: 'Regular' },
  Diags: { BootSource: 'Default', BootMode: 'Safe' },
  BiosSetup: { BootSource: 'Default', BootMode: 'Setup' },
} as const;

const DURATIONS = {
  Disabled: { Enabled: false, OneTime: false },
  Once: { Enabled: true, OneTime: true },
  Continuous: { Enabled: true, OneTime: false },
} as const;

const MODES = { Legacy: 'Legacy', UEFI: 'EFI' } as const;
const RETRIES = { Disabled: false, RetryAttempts: true } as const;

export const BootChanges = anyOf({
  BootSourceOverrideTarget: z.enum(keysOf(TARGETS)),
  BootSourceOverrideEnabled: z.enum(keysOf(DURATIONS)),
  BootSourceOverrideMode: z.enum(keysOf(MODES)),
  AutomaticRetryConfig: z.enum(keysOf(RETRIES)),
});

/** Undefined while the settings service is away. */
export function readBoot(control: Mirror): Json | undefined {
  const source = control.get(BOOT_PATH, BootSource)?.BootSource;
  const mode = control.get(BOOT_PATH, BootMode)?.BootMode;
  const type = control.get(BOOT_PATH, BootType)?.BootType;
  const isEnabled = control.get(BOOT_PATH, Enable)?.Enabled;
  const isOnce = control.get(oneTime(BOOT_PATH), Enable)?.Enabled;
  const retries = control.get(AUTO_REBOOT_PATH, RebootPolicy)?.AutoReboot;
  if (!source || !mode) return undefined;

  // A mode wins over a source, as it stops an ordinary boot.
  const target = keysOf(TARGETS).find((name) => {
    const { BootSource, BootMode } = TARGETS[name];
    return BootMode === mode && (mode !== 'Regular' || BootSource === source);
  });

  return {
    BootSourceOverrideTarget: target ?? 'UefiHttp',
    'BootSourceOverrideTarget@Redfish.AllowableValues': keysOf(TARGETS),
    BootSourceOverrideEnabled: isEnabled ? (isOnce ? 'Once' : 'Continuous') : 'Disabled',
    'BootSourceOverrideEnabled@Redfish.AllowableValues': keysOf(DURATIONS),
    BootSourceOverrideMode: type && keyFor(MODES, type),
    'BootSourceOverrideMode@Redfish.AllowableValues': type && keysOf(MODES),
    AutomaticRetryConfig: retries === undefined ? undefined : keyFor(RETRIES, retries),
    'AutomaticRetryConfig@Redfish.AllowableValues':
      retries === undefined ? undefined : keysOf(RETRIES),
  };
}

export async function writeBoot(mapper: Mapper, boot: z.infer<typeof BootChanges>): Promise<void> {
  const { BootSourceOverrideTarget: target, BootSourceOverrideEnabled: duration } = boot;
  const { BootSourceOverrideMode: mode, AutomaticRetryConfig: retries } = boot;

  if (target || duration || mode) {
    const values = {
      ...(target && TARGETS[target]),
      ...(duration && DURATIONS[duration]),
      BootType: mode && MODES[mode],
    };
    await mapper.client(BootOverride, BOOT_PATH).call('Apply', bootChanges(values));
  }
  if (retries)
    await mapper.client(RebootPolicy, AUTO_REBOOT_PATH).set('AutoReboot', RETRIES[retries]);
}
