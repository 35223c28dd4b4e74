// From a chosen option to its kernel.

import { open } from 'node:fs/promises';
import { MAX_CONFIG_BYTES } from '@pilotlight/service/config';
import { updateEnvironmentBlock } from '../formats/grub/environment-block.ts';
import { joinArgs, type SavedVariable } from '../formats/scan.ts';
import type { Bmc } from './bmc.ts';
import type { Choice } from './catalog.ts';
import type { DiskDiscovery } from './disk-discovery.ts';
import type { Files } from './files.ts';
import type { Kexec } from './machine.ts';
import type { Settings } from './settings.ts';
import type { Status } from './status.ts';

export interface BootParts {
  kexec: Kexec;
  bmc: Bmc | undefined;
  disks: DiskDiscovery;
  files: Files;
  settings: Settings;
  status: Status;
}

async function saveVariables(
  disks: DiskDiscovery,
  ownName: string | undefined,
  file: string,
  saves: SavedVariable[],
): Promise<void> {
  const updated = async (): Promise<Buffer | undefined> => {
    const block = await disks.volumes(ownName)?.read(file, MAX_CONFIG_BYTES);
    if (!block) throw new Error('there is no such file');
    const next = updateEnvironmentBlock(block, saves);
    return next === block ? undefined : next;
  };

  const volume = await disks.volumes(ownName)?.volumeOf(file);
  if (!volume) throw new Error('its device is not mounted');
  if (!(await updated())) return;

  await disks.withMount(volume.name, (mount) =>
    mount.write(async () => {
      // Read again: this is now the device's own file, not the snapshot's.
      const [block, path] = [await updated(), await disks.volumes(ownName)?.realPath(file)];
      if (!block || !path) return;
      // In place, as GRUB does, so that the file keeps its blocks.
      const handle = await open(path, 'r+');
      await handle.write(block).finally(() => handle.close());
    }),
  );
}

async function load(
  { device, option }: Choice,
  parts: BootParts,
  signal: AbortSignal,
): Promise<void> {
  const { kexec, files, settings, status } = parts;
  const console = settings.get('console');
  const addsConsole = console !== '' && !/(^|\s)console=/.test(option.args);
  const args = joinArgs(option.args, addsConsole && `console=${console}`);
  if (option.deviceTree) status.say(`Ignored ${option.deviceTree}: a PC has no device tree`);

  try {
    const kernel = await files.path(option.kernel, device, signal);
    const initrds: string[] = [];
    for (const initrd of option.initrds) initrds.push(await files.path(initrd, device, signal));

    status.say(`Loading ${option.name}`);
    await kexec.load({ kernel, initrds, args });
  } finally {
    await files.release();
  }
}

/** Does not return, unless it fails or `signal` ends it before the kernel is loaded. */
export async function boot(choice: Choice, parts: BootParts, signal: AbortSignal): Promise<void> {
  const { kexec, bmc, disks, settings, status } = parts;
  await load(choice, parts, signal);
  signal.throwIfAborted();

  const { saves = [], name } = choice.option;
  for (const file of settings.get('allowWrites') ? new Set(saves.map((save) => save.file)) : []) {
    const own = saves.filter((save) => save.file === file);
    await status.attempt(`Cannot save to ${file}`, () =>
      saveVariables(disks, choice.device?.name, file, own),
    );
  }

  status.say(`Starting ${name}`);
  await status.attempt('Cannot set the OS boot sensor', () => bmc?.reportBootComplete());
  await kexec.execute();
}
