// Every setting: its name, its place on D-Bus, its values and its default. The names are those of
// the command line and of the stored file.

import type { Interface, ValueOf, WritableName } from '@pilotlight/bus';
import { Enable } from '@pilotlight/interfaces/common';
import {
  AUTO_REBOOT_PATH,
  BOOT_MAILBOX_BYTES,
  BOOT_PATH,
  BootFlags,
  BootMode,
  BootModes,
  type BootOverrideValues,
  BootSource,
  BootSources,
  BootType,
  BootTypes,
  IpmiBootOptions,
  MAX_BOOT_OPTION_BYTES,
  oneTime,
  POWER_CAP_PATH,
  PowerCap,
  RESTORE_POLICY_PATH,
  RESTRICTION_MODE_PATH,
  RebootPolicy,
  RestorePolicies,
  RestorePolicy,
  RestrictionMode,
  RestrictionModes,
  TPM_PATH,
  TpmPolicy,
} from '@pilotlight/interfaces/control';
import {
  hexBytes,
  type Kind,
  memberOf,
  onOff,
  type Plain,
  wholeNumber,
  wideNumber,
} from './kinds.ts';

export interface Place {
  readonly path: string;
  readonly declared: Interface;
  readonly property: string;
}

export interface Setting {
  /** Left out for a setting that is no property. */
  readonly place?: Place;
  readonly kind: Kind;
  readonly initial: Plain;
}

/** DCMI carries a power limit in 16 bits. */
const MAX_POWER_CAP_WATTS = 0xffff;
const MAX_RESTORE_DELAY_US = 24 * 3600 * 1e6;

const on =
  <I extends Interface>(path: string, declared: I) =>
  <Name extends WritableName<I>>(
    property: Name,
    kind: Kind<ValueOf<I, Name>>,
    initial: Plain,
  ): Setting => ({ place: { path, declared, property }, kind, initial });

const ipmi = on(BOOT_PATH, IpmiBootOptions);
const restore = on(RESTORE_POLICY_PATH, RestorePolicy);
const restoreOnce = on(oneTime(RESTORE_POLICY_PATH), RestorePolicy);
const cap = on(POWER_CAP_PATH, PowerCap);

const policy = memberOf(RestorePolicies);
const delay = wideNumber(MAX_RESTORE_DELAY_US);

export const SETTINGS = {
  'boot-source': on(BOOT_PATH, BootSource)('BootSource', memberOf(BootSources), 'Default'),
  'boot-mode': on(BOOT_PATH, BootMode)('BootMode', memberOf(BootModes), 'Regular'),
  'boot-type': on(BOOT_PATH, BootType)('BootType', memberOf(BootTypes), 'EFI'),
  'boot-clear-cmos': on(BOOT_PATH, BootFlags)('CMOSClear', onOff, false),
  'boot-once': on(oneTime(BOOT_PATH), Enable)('Enabled', onOff, false),
  'boot-override': on(BOOT_PATH, Enable)('Enabled', onOff, false),

  'auto-reboot': on(AUTO_REBOOT_PATH, RebootPolicy)('AutoReboot', onOff, true),
  'auto-reboot-once': on(oneTime(AUTO_REBOOT_PATH), RebootPolicy)('AutoReboot', onOff, true),

  'restore-policy': restore('PowerRestorePolicy', policy, 'AlwaysOff'),
  'restore-delay-us': restore('PowerRestoreDelay', delay, 0),
  'restore-policy-once': restoreOnce('PowerRestorePolicy', policy, 'None'),
  'restore-delay-once-us': restoreOnce('PowerRestoreDelay', delay, 0),

  'power-cap-watts': cap('PowerCap', wholeNumber(MAX_POWER_CAP_WATTS), 0),
  'power-cap-enabled': cap('PowerCapEnable', onOff, false),

  // There is no list of blocked commands, so Blocklist would protect nothing.
  'restriction-mode': on(RESTRICTION_MODE_PATH, RestrictionMode)(
    'RestrictionMode',
    memberOf(RestrictionModes, 'Blocklist'),
    'None',
  ),
  'tpm-required': on(TPM_PATH, TpmPolicy)('TPMEnable', onOff, false),

  'ipmi-other-flags': { kind: wholeNumber(0xffff_ffff), initial: 0 },
  'ipmi-service-partition': ipmi('ServicePartition', wholeNumber(0xff), 0),
  'ipmi-service-partition-scan': ipmi('ServicePartitionScan', wholeNumber(0x03), 0),
  'ipmi-valid-bit-clearing': ipmi('ValidBitClearing', wholeNumber(0x1f), 0),
  'ipmi-unacknowledged': ipmi('Unacknowledged', wholeNumber(0x1f), 0),
  'ipmi-initiator-info': ipmi('InitiatorInfo', hexBytes(MAX_BOOT_OPTION_BYTES), ''),
  'ipmi-mailbox': ipmi('Mailbox', hexBytes(BOOT_MAILBOX_BYTES), ''),
  'ipmi-network-override': ipmi('NetworkOverride', hexBytes(MAX_BOOT_OPTION_BYTES), ''),
} satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export const isSettingName = (name: string): name is SettingName => Object.hasOwn(SETTINGS, name);

export const settingNamed = (name: SettingName): Setting => SETTINGS[name];

/** The setting behind each field of org.pilotlight.Boot.Override. */
export const BOOT_OVERRIDE_SETTINGS: Record<keyof BootOverrideValues, SettingName> = {
  Enabled: 'boot-override',
  OneTime: 'boot-once',
  BootSource: 'boot-source',
  BootMode: 'boot-mode',
  BootType: 'boot-type',
  CMOSClear: 'boot-clear-cmos',
  OtherFlags: 'ipmi-other-flags',
};
