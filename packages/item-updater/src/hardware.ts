import { join } from 'node:path';
import { otherSlot } from '@pilotlight/firmware/boot-record';
import { StoredEnvironment } from '@pilotlight/firmware/environment';
import { type FlashLayout, type Item, LAYOUT_FILE } from '@pilotlight/firmware/layout';
import type { ServicePaths } from '@pilotlight/service';
import { openDevice } from './flash/devices.ts';
import type { FlashPorts } from './flash/flash.ts';
import { FW_ENV_CONFIG, UBootTools } from './flash/u-boot-tools.ts';

/** The devices that a board's layout names for an item. */
export function hardwareOf(
  item: Item,
  layout: FlashLayout | undefined,
  paths: ServicePaths,
): FlashPorts['hardware'] {
  if (!layout) return `This board's ${LAYOUT_FILE} describes no ${item} flash`;

  const { slots, environment, environmentBytes } = layout;
  const { onMachine, run } = paths;
  return {
    device: (slot) => openDevice(onMachine(slots[slot]), onMachine(slots[otherSlot(slot)])),
    environment: environment
      ? new StoredEnvironment(onMachine(environment), environmentBytes, item === 'host')
      : new UBootTools(onMachine(FW_ENV_CONFIG), join(run, `${item}-variables`)),
  };
}
