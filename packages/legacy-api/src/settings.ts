import type { Values } from '@pilotlight/bus';
import {
  BOOT_PATH,
  BootOverride,
  type BootOverrideValues,
  bootChanges,
  POWER_CAP_PATH,
  PowerCap,
  RESTORE_POLICY_PATH,
  RestorePolicy,
  SETTINGS_PATH,
  Settings,
} from '@pilotlight/interfaces/control';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { OLD_SETTINGS_PATH, OldHostSettings } from '@pilotlight/interfaces/legacy';
import { decodeBootFlags, encodeBootFlags } from '@pilotlight/ipmi/boot-flags';
import type { Today } from './today.ts';
import { facet, View } from './view.ts';
import { choose, quoted } from './words.ts';

const BOOT_FLAGS = /^(?:0x)?([\da-f]{10})$/i;

const IS_ONE_TIME = { ONETIME: true, PERMANENT: false };

const RESTORE_POLICIES = {
  LEAVE_OFF: 'AlwaysOff',
  ALWAYS_POWER_ON: 'AlwaysOn',
  RESTORE_LAST_STATE: 'Restore',
} as const;

function overrideIn(flags: string): BootOverrideValues {
  const [, digits] = BOOT_FLAGS.exec(flags) ?? [];
  if (digits) return decodeBootFlags(Buffer.from(digits, 'hex'));
  throw InvalidArgument(`boot_flags is ten hex digits, such as 8014000000; not ${quoted(flags)}`);
}

const oldPolicyOf = (policy: string): string =>
  Object.entries(RESTORE_POLICIES).find(([, name]) => name === policy)?.[0] ?? 'LEAVE_OFF';

export function serveSettings({ bus, mapper, mirrors: { settings } }: Today): void {
  function values(): Values<typeof OldHostSettings> {
    const boot = settings.get(BOOT_PATH, BootOverride)?.Current;
    const restore = settings.get(RESTORE_POLICY_PATH, RestorePolicy);
    const cap = settings.get(POWER_CAP_PATH, PowerCap);

    return {
      boot_flags: boot ? Buffer.from(encodeBootFlags(boot)).toString('hex').toUpperCase() : '',
      boot_policy: boot?.OneTime ? 'ONETIME' : 'PERMANENT',
      power_policy: restore && oldPolicyOf(restore.PowerRestorePolicy),
      power_cap: cap && (cap.PowerCapEnable ? cap.PowerCap : 0),
    };
  }

  const override = (changes: Partial<BootOverrideValues>): Promise<unknown> =>
    mapper.client(BootOverride, BOOT_PATH).call('Apply', bootChanges(changes));

  const view = new View(
    bus,
    facet(OldHostSettings, {
      values,
      setters: {
        boot_flags: (flags) => override(overrideIn(flags)),
        boot_policy: (policy) => override({ OneTime: choose(IS_ONE_TIME, policy, 'boot_policy') }),
        power_policy: (policy) =>
          mapper
            .client(RestorePolicy, RESTORE_POLICY_PATH)
            .set('PowerRestorePolicy', choose(RESTORE_POLICIES, policy, 'power_policy')),
        power_cap: (watts) =>
          mapper.client(Settings, SETTINGS_PATH).call('Change', {
            changes: { 'power-cap-watts': String(watts), 'power-cap-enabled': String(watts > 0) },
          }),
      },
    }),
  );

  view.follow(settings, BootOverride, (path) =>
    path === BOOT_PATH ? OLD_SETTINGS_PATH : undefined,
  );
  settings.onChange(() => view.refresh(BOOT_PATH));
}
