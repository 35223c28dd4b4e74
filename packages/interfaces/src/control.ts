import { defineInterface, t, writable } from '@pilotlight/bus';

const CONTROL = 'xyz.openbmc_project.Control';

export const HOST_CONTROL_PATH = '/xyz/openbmc_project/control/host0';
export const BOOT_PATH = `${HOST_CONTROL_PATH}/boot`;
export const AUTO_REBOOT_PATH = `${HOST_CONTROL_PATH}/auto_reboot`;
export const RESTORE_POLICY_PATH = `${HOST_CONTROL_PATH}/power_restore_policy`;
export const POWER_CAP_PATH = `${HOST_CONTROL_PATH}/power_cap`;
export const RESTRICTION_MODE_PATH = `${HOST_CONTROL_PATH}/restriction_mode`;
export const TPM_PATH = `${HOST_CONTROL_PATH}/TPMEnable`;

/** The companion of a setting that applies to the next occasion only. */
export const oneTime = (path: string): string => `${path}/one_time`;

export const BootSources = t.enum(`${CONTROL}.Boot.Source.Sources`, [
  'Disk',
  'ExternalMedia',
  'Network',
  'Default',
  'RemovableMedia',
  'HTTP',
]);

export const BootSource = defineInterface(`${CONTROL}.Boot.Source`, {
  properties: { BootSource: writable(BootSources) },
});

export const BootModes = t.enum(`${CONTROL}.Boot.Mode.Modes`, ['Regular', 'Safe', 'Setup']);

export const BootMode = defineInterface(`${CONTROL}.Boot.Mode`, {
  properties: { BootMode: writable(BootModes) },
});

export const BootTypes = t.enum(`${CONTROL}.Boot.Type.Types`, ['Legacy', 'EFI']);

export const BootType = defineInterface(`${CONTROL}.Boot.Type`, {
  properties: { BootType: writable(BootTypes) },
});

export const BootFlags = defineInterface(`${CONTROL}.Boot.Flags`, {
  properties: { CMOSClear: writable(t.boolean) },
});

export const RebootPolicy = defineInterface(`${CONTROL}.Boot.RebootPolicy`, {
  properties: { AutoReboot: writable(t.boolean) },
});

export const RestorePolicies = t.enum(`${CONTROL}.Power.RestorePolicy.Policy`, [
  'None',
  'AlwaysOn',
  'AlwaysOff',
  'Restore',
]);

export const RestorePolicy = defineInterface(`${CONTROL}.Power.RestorePolicy`, {
  properties: {
    PowerRestorePolicy: writable(RestorePolicies),
    PowerRestoreDelay: writable(t.uint64), // microseconds
  },
});

export const PowerCap = defineInterface(`${CONTROL}.Power.Cap`, {
  properties: {
    PowerCap: writable(t.uint32), // watts
    PowerCapEnable: writable(t.boolean),
  },
});

export const RestrictionModes = t.enum(`${CONTROL}.Security.RestrictionMode.Modes`, [
  'None',
  'Allowlist',
  'Blocklist',
  'Provisioning',
  'ProvisionedHostAllowlist',
  'ProvisionedHostDisabled',
]);

export const RestrictionMode = defineInterface(`${CONTROL}.Security.RestrictionMode`, {
  properties: { RestrictionMode: writable(RestrictionModes) },
});

export const TpmPolicy = defineInterface(`${CONTROL}.TPM.Policy`, {
  properties: { TPMEnable: writable(t.boolean) },
});
