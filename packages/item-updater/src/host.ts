import type { Bus, Mapper } from '@pilotlight/bus';
import { HOST_IMAGE, isHostImage } from '@pilotlight/firmware/archive-names';
import { type BootRecord, otherSlot, type Slot } from '@pilotlight/firmware/boot-record';
import { GARD_PARTITION, type Partition } from '@pilotlight/firmware/ffs';
import type { Layout } from '@pilotlight/firmware/layout';
import { FactoryReset } from '@pilotlight/interfaces/common';
import { UnsupportedRequest } from '@pilotlight/interfaces/errors';
import { SystemItem } from '@pilotlight/interfaces/inventory';
import {
  FieldMode,
  GARD_PATH,
  HOST_UPDATER_SERVICE,
  ImageError,
  SOFTWARE_PATH,
} from '@pilotlight/interfaces/software';
import { CHASSIS_PATH, Chassis, HOST_PATH, Host } from '@pilotlight/interfaces/state';
import { messageOf, SerialQueue, type ServiceContext } from '@pilotlight/service';
import { Flash } from './flash/flash.ts';
import { clearPartitions, partitionsOf } from './flash/partitions.ts';
import { hardwareOf } from './hardware.ts';
import type { Role } from './role.ts';
import { withPrimaryFirst } from './slots.ts';

/** A host keeps the version that it started with until its power goes off. */
const running = (record: BootRecord): Slot => record.inUse ?? record.primary;

/** In both slots, so that a change of primary brings nothing back. Counts the running one's. */
async function clear(flash: Flash, isChosen: (partition: Partition) => boolean): Promise<number> {
  const { record } = flash;
  const idle = otherSlot(running(record));

  if (record.labels[idle]) await clearPartitions(await flash.device(idle), isChosen);
  return clearPartitions(await flash.device(running(record)), isChosen);
}

const holdsSettings = ({ isReprovisioned }: Partition): boolean => isReprovisioned;

/**
 * Serves the factory reset only while the running image says what that would clear. It cannot
 * just refuse: REST calls both updaters' `Reset`, and the BMC's would seem to have failed too.
 */
async function offerFactoryReset(bus: Bus, flash: Flash, Reset: () => unknown): Promise<void> {
  const queue = new SerialQueue();
  let isOffered = false;

  async function reconsider(): Promise<void> {
    const partitions = await flash
      .device(running(flash.record))
      .then(partitionsOf)
      .catch(() => []);
    if (partitions.some(holdsSettings) === isOffered) return;

    isOffered = !isOffered;
    if (isOffered) bus.serve(SOFTWARE_PATH, FactoryReset, { methods: { Reset } });
    else bus.remove(SOFTWARE_PATH, FactoryReset);
  }

  flash.changes.add(() => queue.run(reconsider));
  await queue.run(reconsider);
}

/** The BMC's updater has the setting. It never goes off, so that updater's absence lifts nothing. */
async function followFieldMode(mapper: Mapper): Promise<() => Promise<boolean>> {
  const setting = await mapper.follow(FieldMode, SOFTWARE_PATH);
  let isOn = setting.values?.FieldModeEnabled === true;
  setting.onChange((values) => {
    isOn ||= values?.FieldModeEnabled === true;
  });
  return () => setting.settled().then(() => isOn);
}

/** The host's firmware. */
export async function hostRole(context: ServiceContext, layout: Layout): Promise<Role> {
  const { bus, mapper, paths, log } = context;
  const chassis = await mapper.follow(Chassis, CHASSIS_PATH);
  const isPowered = (): boolean =>
    ['On', 'TransitioningToOff'].includes(chassis.values?.CurrentPowerState ?? '');

  const flash = new Flash({
    item: 'host',
    hardware: hardwareOf('host', layout.host, paths),
    correct: withPrimaryFirst,
    report: bus.report,
  });

  async function releaseIfOff(): Promise<void> {
    if (flash.obstacle || chassis.values?.CurrentPowerState !== 'Off') return;
    await flash
      .update((record) => (record.inUse ? { ...record, inUse: undefined } : record))
      .catch((error: unknown) => log.error(`Cannot switch the host's slot: ${messageOf(error)}`));
  }

  return {
    busName: HOST_UPDATER_SERVICE,
    purposes: ['Host'],
    collectionPath: `${SOFTWARE_PATH}/bios`,
    inventoryInterface: SystemItem,
    flash,
    running,

    place(names) {
      const [name, ...more] = names.filter(isHostImage);
      if (name && more.length === 0) return { [name]: 0 };
      throw ImageError.ImageFailure(`The archive needs one ${HOST_IMAGE}, image-bios or *.pnor`);
    },

    switched(before, after) {
      // Nobody may be there to say, and then the host may well be reading its slot.
      const mayBePowered = isPowered() || !chassis.values;
      const staysBehind = mayBePowered && after.primary !== running(before);
      return { ...after, inUse: staysBehind ? running(before) : undefined };
    },

    isFieldMode: await followFieldMode(mapper),

    async restart() {
      if (!isPowered()) return;
      await mapper.client(Host, HOST_PATH).set('RequestedHostTransition', 'Reboot');
    },

    async start(updater) {
      async function erase(what: string, isChosen: (one: Partition) => boolean): Promise<void> {
        const count = await updater.exclusively('partitions are being cleared', () =>
          clear(flash, isChosen),
        );
        if (count === 0) throw UnsupportedRequest(`The host's image has no ${what} partition`);
      }

      bus.serve(GARD_PATH, FactoryReset, {
        methods: {
          Reset: () => erase(GARD_PARTITION, ({ name }) => name === GARD_PARTITION),
        },
      });
      if (flash.obstacle) return;

      await offerFactoryReset(bus, flash, () => erase('settings', holdsSettings));
      chassis.onChange(releaseIfOff);
      await releaseIfOff();
    },
  };
}
