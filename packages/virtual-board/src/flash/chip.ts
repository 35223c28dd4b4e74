import { appendFile, mkdir, rm, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { recordChanges, type Slot } from '@pilotlight/firmware/boot-record';
import { type Environment, StoredEnvironment } from '@pilotlight/firmware/environment';
import { blankImage, GARD_PARTITION } from '@pilotlight/firmware/ffs';
import type { Item, Layout } from '@pilotlight/firmware/layout';
import { type ServiceContext, writeFileDurably } from '@pilotlight/service';

/** One item's flash: files in the virtual board's durable folder. */
export interface Chip {
  readonly environment: Environment;
  fileOf(slot: Slot): string;
}

const SETTINGS = { length: 0x5000, isReprovisioned: true };

function factoryImage(item: Item): Buffer {
  if (item === 'bmc') return Buffer.from('The BMC image that the virtual board came with.\n');

  return blankImage([
    { ...SETTINGS, name: GARD_PARTITION, offset: 0x1000, hasEcc: true },
    { ...SETTINGS, name: 'NVRAM', offset: 0x6000, hasEcc: false },
  ]);
}

async function link(file: string, device: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await appendFile(file, '');
  await mkdir(dirname(device), { recursive: true });
  await rm(device, { force: true });
  await symlink(file, device);
}

/** Puts a flash where the board's layout says it is. A blank one gets its first version. */
export async function attachChip(
  { paths, log }: ServiceContext,
  item: Item,
  layout: Layout,
): Promise<Chip | undefined> {
  const flash = layout[item];
  if (!flash) return undefined;
  if (!flash.environment) {
    log.warn(`The ${item} flash is not simulated: its layout names no environment`);
    return undefined;
  }

  const fileOf = (part: Slot | 'env'): string => join(paths.state, 'flash', `${item}-${part}`);
  const environment = new StoredEnvironment(fileOf('env'), flash.environmentBytes, true);
  await Promise.all([
    link(fileOf('a'), paths.onMachine(flash.slots.a)),
    link(fileOf('b'), paths.onMachine(flash.slots.b)),
    link(fileOf('env'), paths.onMachine(flash.environment)),
  ]);

  const variables = await environment.read();
  if (variables.size === 0) {
    await writeFileDurably(fileOf('a'), factoryImage(item));

    const version = layout.simulation[`${item}Version`];
    const a = { version, purpose: item === 'bmc' ? 'BMC' : 'Host', priority: 0 } as const;
    await environment.write(recordChanges(item, { primary: 'a', labels: { a } }, variables));
  }
  return { environment, fileOf };
}
