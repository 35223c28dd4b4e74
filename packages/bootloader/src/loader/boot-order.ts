import type { Device, DeviceType } from './machine.ts';

export const DEVICE_CLASSES = ['disk', 'usb', 'optical', 'network', 'any'] as const;

export const isOrderItem = (item: string): boolean =>
  DEVICE_CLASSES.some((name) => name === item) || /^(uuid|mac|name):\S+$/.test(item);

/** The item that names this device alone, and survives a change in the order of discovery. */
export function orderItemOf({ name, uuid, mac }: Device): string {
  return mac ? `mac:${mac}` : uuid ? `uuid:${uuid}` : `name:${name}`;
}

function matches(item: string, { type, name, aliases = [], uuid, mac }: Device): boolean {
  const ids = ['any', type, uuid && `uuid:${uuid.toLowerCase()}`, mac && `mac:${mac}`];
  return ids.includes(item.toLowerCase()) || [name, ...aliases].some((n) => item === `name:${n}`);
}

/** Lower boots first. Undefined if the device is not to be booted automatically at all. */
export function rankOf(
  device: Device,
  order: readonly string[],
  overriding: readonly DeviceType[],
): number | undefined {
  const place = order.findIndex((item) => matches(item, device));
  if (!overriding.includes(device.type)) return place < 0 ? undefined : place;
  // Below zero, where the order still decides among the devices that an override covers.
  return place < 0 ? -1 : place - order.length - 1;
}
