import { isObjectPath, isWithin } from '@pilotlight/bus';
import { INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import type { Report } from './entry.ts';

/** The whole path of a part that may be written as `system/chassis`. */
export function inventoryPath(part: string): string {
  return isWithin(part, INVENTORY_PATH) ? part : `${INVENTORY_PATH}/${part.replace(/^\//, '')}`;
}

/** Whether an event blames hardware at all, even a part that the inventory cannot name. */
export function blamesHardware({ data }: Report): boolean {
  return Object.keys(data).some((key) => key.startsWith('CALLOUT_'));
}

/** The parts that an event names, directly or through the board's table of sysfs devices. */
export function calloutsOf({ data }: Report, devices: Readonly<Record<string, string>>): string[] {
  const { CALLOUT_INVENTORY_PATH: part, CALLOUT_DEVICE_PATH: device = '' } = data;

  const [nearest] = Object.keys(devices)
    .filter((known) => isWithin(device, known))
    .sort((a, b) => b.length - a.length);
  const named = [part, nearest && devices[nearest]];
  return [...new Set(named.filter((path): path is string => isObjectPath(path ?? '')))];
}
