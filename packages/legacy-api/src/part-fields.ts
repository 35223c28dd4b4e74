// An old inventory item's properties, and where today's inventory has each.

import { type Interface, type Mirror, Variant } from '@pilotlight/bus';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import * as inventory from '@pilotlight/interfaces/inventory';
import { choose, truthOf } from './words.ts';

/** The first that a part has counts. */
export const FRU_TYPES: ReadonlyMap<Interface, string> = new Map<Interface, string>([
  [inventory.SystemItem, 'SYSTEM'],
  [inventory.ChassisItem, 'SYSTEM'],
  [inventory.MotherboardItem, 'MAIN_PLANAR'],
  [inventory.BoardItem, 'DAUGHTER_CARD'],
  [inventory.BmcItem, 'BMC'],
  [inventory.CpuItem, 'CPU'],
  [inventory.DimmItem, 'DIMM'],
  [inventory.FanItem, 'FAN'],
  [inventory.PowerSupplyItem, 'POWER_SUPPLY'],
  [inventory.DriveItem, 'DRIVE'],
  [inventory.NetworkInterfaceItem, 'NETWORK_INTERFACE'],
]);

type Convert = (value: unknown, name: string) => Variant;

const text: Convert = (value, name) => {
  if (typeof value === 'string') return new Variant('s', value);
  throw InvalidArgument(`${name} is text`);
};
const truth: Convert = (value, name) => new Variant('b', truthOf(value, name));
const opposite: Convert = (value, name) => new Variant('b', !truthOf(value, name));

export const FIELDS = {
  present: [inventory.InventoryItem, 'Present', truth],
  fault: [OperationalStatus, 'Functional', opposite],
  is_fru: [inventory.Replaceable, 'FieldReplaceable', truth],
  version: [inventory.Revision, 'Version', text],
  name: [inventory.InventoryItem, 'PrettyName', text],
  manufacturer: [inventory.Asset, 'Manufacturer', text],
  model_number: [inventory.Asset, 'Model', text],
  part_number: [inventory.Asset, 'PartNumber', text],
  serial_number: [inventory.Asset, 'SerialNumber', text],
  asset_tag: [inventory.AssetTag, 'AssetTag', text],
} satisfies Record<string, [Interface, property: string, Convert]>;

export type FieldName = keyof typeof FIELDS;

/** Today's value of each field; undefined where the part lacks it. */
export function fieldsOf(parts: Mirror, path: string): Record<FieldName, unknown> {
  const entries = Object.entries(FIELDS).map(([name, [declared, property]]) => {
    const values: Record<string, unknown> | undefined = parts.get(path, declared);
    return [name, values?.[property]];
  });
  return Object.fromEntries(entries);
}

/** Old values as `Notify` takes them. `Serial Number`, as FRU readers wrote it, is a name too. */
export function changesOf(
  values: Record<string, unknown>,
): Record<string, Record<string, Variant>> {
  const changes: Record<string, Record<string, Variant>> = {};

  for (const [name, value] of Object.entries(values)) {
    const [declared, property, convert] = choose(FIELDS, name.replaceAll(' ', '_'), 'A property');
    changes[declared.name] = { ...changes[declared.name], [property]: convert(value, name) };
  }
  return changes;
}
