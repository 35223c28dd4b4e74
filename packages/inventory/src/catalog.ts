// The interfaces that a part can have.

import type { Interface } from '@pilotlight/bus';
import { OperationalStatus, Uuid } from '@pilotlight/interfaces/common';
import * as inventory from '@pilotlight/interfaces/inventory';

/** By a part's `kind`: the interfaces that say what it is. */
export const KINDS = {
  System: [inventory.SystemItem],
  Chassis: [inventory.ChassisItem],
  Board: [inventory.BoardItem],
  Motherboard: [inventory.BoardItem, inventory.MotherboardItem],
  Bmc: [inventory.BmcItem],
  Cpu: [inventory.CpuItem, inventory.CpuArchitecture],
  Dimm: [inventory.DimmItem],
  Drive: [inventory.DriveItem],
  NetworkInterface: [inventory.NetworkInterfaceItem],
  Fan: [inventory.FanItem],
  PowerSupply: [inventory.PowerSupplyItem],
} satisfies Record<string, Interface[]>;

/** Every part has these. */
export const BASIC: readonly Interface[] = [inventory.InventoryItem, OperationalStatus];

/** A part has one of these once it is given any of its properties. */
export const DECORATORS: readonly Interface[] = [
  inventory.Asset,
  inventory.AssetTag,
  inventory.Revision,
  inventory.Compatible,
  inventory.Replaceable,
  Uuid,
];

export const INTERFACES: ReadonlyMap<string, Interface> = new Map(
  [...BASIC, ...DECORATORS, ...Object.values(KINDS).flat()].map((one) => [one.name, one]),
);
