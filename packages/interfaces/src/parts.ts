// What kind of part an inventory item is. Of upstream's properties, these are the ones in use.

import { defineInterface, optional, t, writable } from '@pilotlight/bus';

const ITEM = 'xyz.openbmc_project.Inventory.Item';

export const ChassisItem = defineInterface(`${ITEM}.Chassis`, {
  properties: {
    Type: optional(
      t.enum(`${ITEM}.Chassis.ChassisType`, [
        'Blade',
        'Component',
        'Enclosure',
        'Module',
        'RackMount',
        'StandAlone',
        'StorageEnclosure',
        'Unknown',
        'Zone',
      ]),
    ),
  },
});

export const FanItem = defineInterface(`${ITEM}.Fan`, {});
export const PowerSupplyItem = defineInterface(`${ITEM}.PowerSupply`, {});

export const CpuItem = defineInterface(`${ITEM}.Cpu`, {
  properties: {
    Socket: optional(t.string),
    /** Such as `Intel Xeon`, `x86-64`, `POWER9` or `ARMv8`; it also tells the architecture. */
    Family: optional(t.string),
    MaxSpeedInMhz: optional(t.uint32),
    CoreCount: optional(t.uint16),
    ThreadCount: optional(t.uint16),
  },
});

export const DimmItem = defineInterface(`${ITEM}.Dimm`, {
  properties: {
    MemorySizeInKB: optional(t.uint64),
    MemoryDeviceLocator: optional(t.string),
    /** `xyz.openbmc_project.Inventory.Item.Dimm.DeviceType.DDR4` and so on. */
    MemoryType: optional(t.string),
    MemoryConfiguredSpeedInMhz: optional(t.uint16),
  },
});

export const DriveItem = defineInterface(`${ITEM}.Drive`, {
  properties: {
    Capacity: optional(t.uint64), // bytes
    Type: optional(t.enum(`${ITEM}.Drive.DriveType`, ['Unknown', 'HDD', 'SSD'])),
    Protocol: optional(
      t.enum(`${ITEM}.Drive.DriveProtocol`, ['Unknown', 'SAS', 'SATA', 'NVMe', 'FC']),
    ),
  },
});

/** A network port of the host. */
export const NetworkInterfaceItem = defineInterface(`${ITEM}.NetworkInterface`, {
  properties: { MACAddress: writable(t.string) },
});
