// The rules by which settings change.

import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { isSettingName, SETTINGS, type SettingName } from './catalog.ts';
import type { Plain } from './kinds.ts';

/** The settings that differ from their defaults, or that are to change. */
export type Values = Readonly<Partial<Record<SettingName, Plain>>>;

/** What the host is to boot from. Before 2021, `boot/one_time` had its own copy of these. */
export const BOOT_TARGETS = ['boot-source', 'boot-mode'] as const;
export type BootTarget = (typeof BOOT_TARGETS)[number];

export const current = (values: Values, name: SettingName): Plain =>
  values[name] ?? SETTINGS[name].initial;

export function checkedName(name: string): SettingName {
  if (isSettingName(name)) return name;
  throw InvalidArgument(`There is no setting ${JSON.stringify(name)}`);
}

function checkedValue(name: SettingName, value: Plain): Plain {
  const { kind } = SETTINGS[name];
  if (kind.accepts(value)) return value;
  throw InvalidArgument(`${name}: expected ${kind.expected}, not ${JSON.stringify(value)}`);
}

/** Throws InvalidArgument if any change is bad. */
export function withChanges(values: Values, changes: Values): Values {
  const next: Partial<Record<SettingName, Plain>> = { ...values };

  // The other flags may name a boot device too, and must not outlast the choice they came with.
  if (BOOT_TARGETS.some((name) => name in changes)) delete next['ipmi-other-flags'];

  for (const [key, value] of Object.entries(changes)) {
    const name = checkedName(key);
    next[name] = checkedValue(name, value);
    if (value === SETTINGS[name].initial) delete next[name];
  }
  return next;
}

const bootsOnce = (values: Values): boolean =>
  current(values, 'boot-override') === true && current(values, 'boot-once') === true;

/** What an older client reads at `boot/one_time`. */
export const oneTimeTarget = (values: Values, name: BootTarget): Plain =>
  current(bootsOnce(values) ? values : {}, name);

/** What an older client means by writing at `boot/one_time`. */
export function oneTimeChanges(values: Values, name: BootTarget, value: Plain): Values {
  if (bootsOnce(values)) return { [name]: value };
  if (value === SETTINGS[name].initial) return {};

  const noTarget = Object.fromEntries(BOOT_TARGETS.map((target) => [target, current({}, target)]));
  return { ...noTarget, [name]: value, 'boot-override': true, 'boot-once': true };
}
