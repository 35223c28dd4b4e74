// Tells the BMC what the host is made of, as a server's firmware would, but before the first boot:
// provisioning tools inspect a machine that is off.

import { type Interface, isAbsent, ObjectManager, unlessAbsent } from '@pilotlight/bus';
import { Uuid } from '@pilotlight/interfaces/common';
import {
  BOOT_PATH,
  BootType,
  SETTINGS_SERVICE,
  SYSTEM_GUID_PATH,
} from '@pilotlight/interfaces/control';
import {
  INVENTORY_PATH,
  INVENTORY_SERVICE,
  InventoryAdmin,
  InventoryManager,
} from '@pilotlight/interfaces/inventory';
import { messageOf, SerialQueue, type ServiceContext } from '@pilotlight/service';
import * as z from 'zod';
import type { Hardware } from './host.ts';

/** What the BMC was last told. It keeps that, so another host has to take it back. */
const Told = z.object({
  hardware: z.string(),
  paths: z.array(z.string()),
  /** The system's GUID, which a factory reset changes, and the boot type. */
  firmware: z.string(),
});

/**
 * Does so whenever the inventory or the settings start. The function that it returns resolves once
 * those that are running have been told. Without `hardware` the board's own parts stand.
 */
export async function introduceHost(
  { bus, storage, log, stopping, onStop }: ServiceContext,
  hardware: Hardware | undefined,
): Promise<() => Promise<void>> {
  const nothing = { hardware: '', paths: [], firmware: '' };
  const told = await storage.open('host.json', { version: 1, schema: Told }, nothing);
  const inventory = <I extends Interface>(declared: I) =>
    bus.client(declared, INVENTORY_SERVICE, INVENTORY_PATH);

  async function tellInventory(): Promise<void> {
    const description = hardware ? JSON.stringify(hardware) : '';
    if (description !== told.value.hardware) {
      // Before all else, since a part that is gone and an inventory that is away are both absent.
      await inventory(ObjectManager).call('GetManagedObjects');
      for (const path of told.value.paths) {
        await unlessAbsent(inventory(InventoryAdmin).call('Forget', { path }));
      }
      await told.update((last) => ({ ...last, hardware: description, paths: [] }));
    }
    if (!hardware) return;

    const { placeParts } = await import('./parts.ts');
    const parts = Object.entries(await inventory(ObjectManager).call('GetManagedObjects'));
    const objects = placeParts(hardware, ({ name }) =>
      parts.flatMap(([path, has]) => (name in has ? path.slice(INVENTORY_PATH.length) : [])),
    );
    await told.update((last) => ({ ...last, paths: Object.keys(objects) }));
    await inventory(InventoryManager).call('Notify', { objects });
  }

  /** Only once, because from then on the boot type is the operator's to choose. */
  async function tellSettings(): Promise<void> {
    if (!hardware) return;

    const guid = await bus.client(Uuid, SETTINGS_SERVICE, SYSTEM_GUID_PATH).get('UUID');
    const firmware = `${guid} ${hardware.bootType}`;
    if (firmware === told.value.firmware) return;

    await bus.client(BootType, SETTINGS_SERVICE, BOOT_PATH).set('BootType', hardware.bootType);
    await told.update((last) => ({ ...last, firmware }));
  }

  const tellers = new Map([
    [INVENTORY_SERVICE, tellInventory],
    [SETTINGS_SERVICE, tellSettings],
  ]);
  const turns = new SerialQueue();

  function tell(service: string): void {
    const teller = tellers.get(service);
    if (!teller || !bus.names.ownerOf(service) || stopping.aborted) return;

    turns.run(teller).catch((error: unknown) => {
      if (!isAbsent(error)) log.warn(`Cannot describe the host to ${service}: ${messageOf(error)}`);
    });
  }

  bus.names.onChange(({ name }) => tell(name));
  for (const service of tellers.keys()) tell(service);
  onStop(() => turns.drained());
  return () => turns.drained();
}
