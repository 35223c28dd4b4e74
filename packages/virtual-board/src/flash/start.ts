import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import {
  FACTORY_RESET,
  KERNEL_COMMAND_LINE,
  SLOT_PARAMETER,
  Variable,
} from '@pilotlight/firmware/boot-record';
import { ITEMS, loadLayout } from '@pilotlight/firmware/layout';
import { formatOsRelease, OS_RELEASE_FILE } from '@pilotlight/firmware/os-release';
import { IMAGES_FOLDER } from '@pilotlight/interfaces/software';
import { VIRTUAL_BMC_PATH, VirtualBmc } from '@pilotlight/interfaces/virtual-bmc';
import type { ServiceContext } from '@pilotlight/service';
import { boot } from './boot-loader.ts';
import { attachChip } from './chip.ts';

/** Supplies the flash, and plays the BMC's boot loader now and at every reset. */
export async function startFlash(context: ServiceContext, onReset: () => void): Promise<void> {
  const { bus, board, paths } = context;
  const layout = await loadLayout(board);
  const [bmc] = await Promise.all(ITEMS.map((item) => attachChip(context, item, layout)));

  async function writeOnMachine(path: string, content: string): Promise<void> {
    await mkdir(dirname(paths.onMachine(path)), { recursive: true });
    await writeFile(paths.onMachine(path), content);
  }

  /** Returns whether a factory reset is due. */
  async function bootBmc(): Promise<boolean> {
    const booted = bmc && (await boot(bmc));
    const { machine, bmcVersion } = layout.simulation;
    const release = { version: bmcVersion, ...booted?.label, machine };

    await writeOnMachine(OS_RELEASE_FILE, formatOsRelease(release));
    await writeOnMachine(KERNEL_COMMAND_LINE, booted ? `${SLOT_PARAMETER}=${booted.slot}\n` : '\n');
    return (await bmc?.environment.read())?.get(Variable.Once) === FACTORY_RESET;
  }

  const chip = bus.serve(VIRTUAL_BMC_PATH, VirtualBmc, {
    values: { FactoryResetPending: await bootBmc() },
    methods: {
      async Reset() {
        onReset();
        // A BMC stages images in memory.
        await rm(paths.onMachine(IMAGES_FOLDER), { recursive: true, force: true });
        chip.update({ FactoryResetPending: await bootBmc() });
      },
      async FinishFactoryReset() {
        await bmc?.environment.write({ [Variable.Once]: undefined });
        chip.update({ FactoryResetPending: false });
      },
    },
  });
}
