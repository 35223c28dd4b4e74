import { defineInterface, type Infer, t, writable } from '@pilotlight/bus';
import { type Changes, changesOf } from './changes.ts';

const CONTROL = 'xyz.openbmc_project.Control';

export const HOST_CONTROL_PATH = '/xyz/openbmc_project/control/host0';
export const BOOT_PATH = `${HOST_CONTROL_PATH}/boot`;
export const AUTO_REBOOT_PATH = `${HOST_CONTROL_PATH}/auto_reboot`;
export const RESTORE_POLICY_PATH = `${HOST_CONTROL_PATH}/power_restore_policy`;
export const POWER_CAP_PATH = `${HOST_CONTROL_PATH}/power_cap`;
export const RESTRICTION_MODE_PATH = `${HOST_CONTROL_PATH}/restriction_mode`;
export const TPM_PATH = `${HOST_CONTROL_PATH}/TPMEnable`;

/** Has Common.UUID: the machine's GUID, made at the first start and the same at every front door. */
export const SYSTEM_GUID_PATH = `${HOST_CONTROL_PATH}/systemGUID`;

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

export const BOOT_OVERRIDE_FIELDS = {
  Enabled: t.boolean,
  OneTime: t.boolean,
  BootSource: BootSources,
  BootMode: BootModes,
  BootType: BootTypes,
  CMOSClear: t.boolean,
  /** What only IPMI's boot flags can say. A change of source or mode without it resets it. */
  OtherFlags: t.uint32,
};

const bootOverride = t.struct(BOOT_OVERRIDE_FIELDS);
export type BootOverrideValues = Infer<typeof bootOverride>;

/** On BOOT_PATH: the properties of that object and of its `one_time`, taken as a whole. */
export const BootOverride = defineInterface('org.pilotlight.Boot.Override', {
  /** What `Read` gives, for those who follow it: one signal tells of a whole change. */
  properties: { Current: bootOverride },
  methods: {
    Read: { out: bootOverride },
    /** Sets any of the fields in one durable step, or none. See `bootChanges`. */
    Apply: { in: { changes: t.dict(t.string, t.variant) } },
  },
});

/** The argument of `Apply`. A field that is undefined stays as it is. */
export const bootChanges = (values: Partial<BootOverrideValues>): Changes =>
  changesOf(BOOT_OVERRIDE_FIELDS, values);

export const BOOT_MAILBOX_BYTES = 256;
export const MAX_BOOT_OPTION_BYTES = 64;

/** On BOOT_PATH: the other boot option parameters of IPMI 2.0, table 28-14, for the host to read. */
export const IpmiBootOptions = defineInterface('org.pilotlight.Boot.IpmiOptions', {
  properties: {
    ServicePartition: writable(t.byte), // parameter 1
    ServicePartitionScan: writable(t.byte), // 2
    ValidBitClearing: writable(t.byte), // 3
    Unacknowledged: writable(t.byte), // 4
    InitiatorInfo: writable(t.bytes), // 6
    Mailbox: writable(t.bytes), // 7; what lies beyond its end reads as zeros
    NetworkOverride: writable(t.bytes), // 0x61, petitboot's
  },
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

export const SETTINGS_SERVICE = 'xyz.openbmc_project.Settings';
export const SETTINGS_PATH = '/org/pilotlight/settings';

/** Every setting by its name on the command line, with its value as text. */
export const Settings = defineInterface('org.pilotlight.Settings', {
  methods: {
    List: { out: t.dict(t.string, t.string) },
    /** Makes all of the changes in one durable step, or none. */
    Change: { in: { changes: t.dict(t.string, t.string) } },
  },
});
