import { DEVICE_CLASSES, orderItemOf } from '../../loader/boot-order.ts';
import { SETTINGS, type SettingKey } from '../../loader/settings.ts';
import { ChoiceField, type Field, note, TextField } from '../fields.ts';
import { Form } from '../form.ts';
import type { Phrase } from '../phrases.ts';
import type { Desk, Screen } from '../screen.ts';
import { DEVICE_CLASS_NAMES, deviceTitle } from './devices.ts';
import { type FieldGroup, networkFields } from './network-fields.ts';

/** A place for each item of the order, and always an empty one after them. */
function orderFields({ loader, t }: Desk): FieldGroup {
  const stored = loader.settings.get('order');
  const choices = (): [string, string][] => [
    ...new Map<string, string>([
      ['', '-'],
      ...DEVICE_CLASSES.map((name) => [name, t(DEVICE_CLASS_NAMES[name])] as const),
      ...stored.filter((item) => item.includes(':')).map((item) => [item, item] as const),
      ...loader.devices.map((device) => [orderItemOf(device), deviceTitle(t, device)] as const),
    ]),
  ];
  const place = (item: string, index: number): ChoiceField<string> =>
    new ChoiceField(`${t('Boot order')} ${index + 1}`, choices, item);
  const places = stored.map(place);

  return {
    fields() {
      if (places.at(-1)?.value !== '') places.push(place('', places.length));
      return places;
    },
    text: () => [...new Set(places.map(({ value }) => value).filter(Boolean))].join(' '),
  };
}

/** What the BMC has asked for, each with the choice to clear it. */
function overrideFields({
  loader: { overrides },
  t,
}: Desk): { field: ChoiceField<boolean>; clear(): Promise<void> }[] {
  const all: [Phrase, string | undefined, () => Promise<void>][] = [
    ['IPMI override', overrides.boot?.value, () => overrides.clearBoot()],
    ['IPMI mailbox', overrides.mailbox?.join(' '), () => overrides.clearMailbox()],
    ['IPMI network', overrides.network?.value.mac, () => overrides.clearNetwork()],
  ];
  return all.flatMap(([label, text, clear]) => {
    if (!text) return [];
    const choices = (): [boolean, string][] => [
      [false, text],
      [true, t('Clear it')],
    ];
    return { field: new ChoiceField(t(label), choices, false), clear };
  });
}

export function configuration(desk: Desk): Screen {
  const { loader, t } = desk;
  const { settings } = loader;
  const yesOrNo = (label: string, value: boolean): ChoiceField<boolean> =>
    new ChoiceField(
      label,
      () => [
        [true, t('Yes')],
        [false, t('No')],
      ],
      value,
    );

  const autoboot = yesOrNo(t('Autoboot'), settings.get('autoboot'));
  const timeout = new TextField(t('Timeout (seconds)'), String(settings.get('timeout')));
  const order = orderFields(desk);
  const overrides = overrideFields(desk);
  const network = networkFields(desk);
  const snapshots = yesOrNo(t('Disk snapshots'), settings.get('snapshots'));
  const allowWrites = new ChoiceField(
    t('Disk writes'),
    () => [
      [false, t('Prevent all writes to disks')],
      [true, t('Allow bootloader scripts to modify disks')],
    ],
    settings.get('allowWrites'),
  );
  const consoles = new Set(['', settings.get('console'), ...loader.machine.facts.consoles]);
  const console = new ChoiceField(
    t('Default console'),
    () => [...consoles].map((name) => [name, name || '-']),
    settings.get('console'),
  );

  const fields = (): Field[] => [
    autoboot,
    timeout,
    ...order.fields(),
    ...overrides.map(({ field }) => field),
    note(''),
    ...network.fields(),
    note(''),
    snapshots,
    allowWrites,
    console,
  ];

  const texts = (): Record<Exclude<SettingKey, 'language'>, string> => ({
    autoboot: String(autoboot.value),
    timeout: timeout.value,
    order: order.text(),
    network: network.text(),
    snapshots: String(snapshots.value),
    allowWrites: String(allowWrites.value),
    console: console.value,
  });
  const before: Record<string, string> = texts();

  function submit(): Promise<void> {
    // What the user left alone goes on following the kernel's command line.
    const changes = Object.entries(texts())
      .filter(([key, text]) => text !== before[key])
      .map(([key, text]) => [SETTINGS[key as SettingKey].name, text]);

    return loader.configure(Object.fromEntries(changes), async () => {
      for (const { field, clear } of overrides) if (field.value) await clear();
    });
  }

  const failure = 'Cannot save the settings';
  return new Form(desk, {
    title: 'System configuration',
    help: 'help: configuration',
    fields,
    submit,
    failure,
  });
}
