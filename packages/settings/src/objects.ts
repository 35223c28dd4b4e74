// The settings as D-Bus objects.

import {
  type Bus,
  fromVariant,
  type Implementation,
  type Interface,
  type Type,
  type Variant,
} from '@pilotlight/bus';
import {
  BOOT_OVERRIDE_FIELDS,
  BOOT_PATH,
  BootOverride,
  type BootOverrideValues,
  oneTime,
  SETTINGS_PATH,
  Settings,
} from '@pilotlight/interfaces/control';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import type { Store } from '@pilotlight/service';
import {
  BOOT_OVERRIDE_SETTINGS,
  type Place,
  SETTING_NAMES,
  type SettingName,
  settingNamed,
} from './catalog.ts';
import type { Kind, Plain } from './kinds.ts';
import {
  BOOT_TARGETS,
  checkedName,
  current,
  oneTimeChanges,
  oneTimeTarget,
  type Values,
  withChanges,
} from './values.ts';

/** One property: how to read it from the settings, and which of them a write changes. */
interface Binding extends Place {
  readonly kind: Kind;
  read(values: Values): Plain;
  write(values: Values, value: Plain): Values;
}

function bindings(): Binding[] {
  const direct = SETTING_NAMES.flatMap((name): Binding[] => {
    const { place, kind } = settingNamed(name);
    if (!place) return [];
    const read = (values: Values): Plain => current(values, name);
    return [{ ...place, kind, read, write: (_, value) => ({ [name]: value }) }];
  });

  const older = BOOT_TARGETS.map(
    (name): Binding => ({
      ...(settingNamed(name).place as Place),
      path: oneTime(BOOT_PATH),
      kind: settingNamed(name).kind,
      read: (values) => oneTimeTarget(values, name),
      write: (values, value) => oneTimeChanges(values, name, value),
    }),
  );
  return [...direct, ...older];
}

function byInterface(all: readonly Binding[]): Binding[][] {
  const groups = new Map<string, Binding[]>();
  for (const binding of all) {
    const key = `${binding.path} ${binding.declared.name}`;
    groups.set(key, [...(groups.get(key) ?? []), binding]);
  }
  return [...groups.values()];
}

const mapEntries = <T, U>(
  record: Record<string, T>,
  map: (key: string, value: T) => [string, U],
): Record<string, U> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => map(key, value)));

function overrideChange(field: string, variant: Variant): [SettingName, Plain] {
  if (!Object.hasOwn(BOOT_OVERRIDE_FIELDS, field)) {
    throw InvalidArgument(`A boot override has no field ${JSON.stringify(field)}`);
  }
  const known = field as keyof BootOverrideValues;
  const type = BOOT_OVERRIDE_FIELDS[known] as Type<Plain>;
  return [BOOT_OVERRIDE_SETTINGS[known], fromVariant(type, variant)];
}

export function serveSettings(bus: Bus, store: Store<Values>): void {
  const publishers: (() => void)[] = [];

  // Every property changes in one turn of the event loop, so no reader sees half of a change.
  async function change(changesTo: (values: Values) => Values): Promise<void> {
    await store.update((values) => withChanges(values, changesTo(values)));
    for (const publish of publishers) publish();
  }

  for (const group of byInterface(bindings())) {
    const [{ path, declared }] = group as [Binding];
    const each = <T>(make: (binding: Binding) => T): Record<string, T> =>
      Object.fromEntries(group.map((binding) => [binding.property, make(binding)]));

    const snapshot = (): Record<string, unknown> =>
      each(({ kind, read }) => kind.toBus(read(store.value)));
    const setters = each(
      ({ kind, write }) =>
        (value: unknown) =>
          change((values) => write(values, kind.fromBus(value))),
    );

    const implementation = { values: snapshot(), setters } as Implementation<Interface>;
    const served = bus.serve(path, declared, implementation);
    publishers.push(() => served.update(snapshot()));
  }

  const readOverride = (): BootOverrideValues =>
    mapEntries(BOOT_OVERRIDE_SETTINGS, (field, name) => [
      field,
      current(store.value, name),
    ]) as BootOverrideValues;

  const override = bus.serve(BOOT_PATH, BootOverride, {
    values: { Current: readOverride() },
    methods: {
      Read: readOverride,
      Apply: ({ changes }) => change(() => mapEntries(changes, overrideChange)),
    },
  });
  publishers.push(() => override.update({ Current: readOverride() }));

  bus.serve(SETTINGS_PATH, Settings, {
    methods: {
      List: () =>
        Object.fromEntries(SETTING_NAMES.map((name) => [name, String(current(store.value, name))])),
      Change: ({ changes }) =>
        change(() =>
          mapEntries(changes, (name, text) => [
            name,
            settingNamed(checkedName(name)).kind.parse(text),
          ]),
        ),
    },
  });
}
