import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Bus, unlessAbsent } from '@pilotlight/bus';
import {
  VIRTUAL_BMC_PATH,
  VIRTUAL_BOARD_SERVICE,
  VirtualBmc,
} from '@pilotlight/interfaces/virtual-bmc';
import { type Log, type Site, syncDirectory } from '@pilotlight/service';

/** Does what a board's initramfs does: before any service starts, removes all they have stored. */
export async function resetToFactoryIfAsked(
  bus: Bus,
  { stateDir }: Site,
  services: readonly string[],
  log: Log,
): Promise<void> {
  const chip = bus.client(VirtualBmc, VIRTUAL_BOARD_SERVICE, VIRTUAL_BMC_PATH);
  if (!(await unlessAbsent(chip.get('FactoryResetPending')))) return;

  log.warn('Factory reset: removing all settings, accounts and events');
  for (const name of services) await rm(join(stateDir, name), { recursive: true, force: true });
  await syncDirectory(stateDir);
  await chip.call('FinishFactoryReset');
}
