import { posix } from 'node:path';
import { words } from '../../formats/scan.ts';
import type { Choice } from '../../loader/catalog.ts';
import type { Device } from '../../loader/machine.ts';
import { isUrl, resolveLocation } from '../../location.ts';
import { ChoiceField, TextField } from '../fields.ts';
import { Form } from '../form.ts';
import type { Desk, Screen } from '../screen.ts';
import { deviceTitle } from './devices.ts';

/** Edits an option, or makes a new one. Nothing is written to its config. */
export function optionEditor(desk: Desk, edited: Choice | undefined): Screen {
  const { loader, t } = desk;
  const old = edited?.option;
  const devices = (): (readonly [Device | undefined, string])[] => [
    ...loader.devices.map((one) => [one, deviceTitle(t, one)] as const),
    [undefined, t('None (full URLs)')],
  ];

  const device = new ChoiceField(t('Device'), devices, edited ? edited.device : loader.devices[0]);
  const name = new TextField(t('Name'), old?.name ?? '');
  const kernel = new TextField(t('Kernel'), old?.kernel ?? '');
  const initrds = new TextField(t('Initrd'), old?.initrds.join(' ') ?? '');
  const deviceTree = new TextField(t('Device tree'), old?.deviceTree ?? '');
  const args = new TextField(t('Arguments'), old?.args ?? '');

  function submit(): void {
    if (kernel.value === '') throw new Error('it needs a kernel');
    // Left alone, a path that has a space in it stays one path.
    const isSame = initrds.value === old?.initrds.join(' ');
    const option = {
      isDefault: false,
      ...old,
      name: name.value || posix.basename(kernel.value),
      kernel: resolveLocation(kernel.value),
      initrds: isSame ? old.initrds : words(initrds.value).map((path) => resolveLocation(path)),
      deviceTree: deviceTree.value ? resolveLocation(deviceTree.value) : undefined,
      args: args.value,
    };
    const isMoved = device.value !== edited?.device;
    const own = isMoved ? { ...option, isDefault: false, saves: [] } : option;
    loader.catalog.keep({ device: device.value, option: own }, old);
  }

  return new Form(desk, {
    title: 'Boot option editor',
    help: 'help: editor',
    fields: () => [device, name, kernel, initrds, deviceTree, args],
    submit,
    failure: 'Cannot keep the option',
  });
}

export function urlForm(desk: Desk): Screen {
  const url = new TextField('URL', '');
  return new Form(desk, {
    title: 'Retrieve config from URL',
    help: 'help: URL',
    fields: () => [url],
    submit() {
      if (!isUrl(url.value)) throw new Error(`"${url.value}" is not a URL`);
      return desk.loader.network.retrieve(url.value);
    },
    failure: 'Cannot retrieve the config',
  });
}
