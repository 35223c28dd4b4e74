import { defineInterface, optional, t, writable } from '@pilotlight/bus';

const INVENTORY = 'xyz.openbmc_project.Inventory';

export const INVENTORY_PATH = '/xyz/openbmc_project/inventory';
export const SYSTEM_PATH = `${INVENTORY_PATH}/system`;

export const InventoryManager = defineInterface(`${INVENTORY}.Manager`, {
  methods: {
    /** Paths are relative to INVENTORY_PATH, e.g. `/system/chassis`. */
    Notify: {
      in: { objects: t.dict(t.objectPath, t.dict(t.string, t.dict(t.string, t.variant))) },
    },
  },
});

export const InventoryItem = defineInterface(`${INVENTORY}.Item`, {
  properties: { PrettyName: writable(t.string), Present: writable(t.boolean) },
});

export const Asset = defineInterface(`${INVENTORY}.Decorator.Asset`, {
  properties: {
    Manufacturer: writable(t.string),
    Model: writable(t.string),
    SubModel: optional(writable(t.string)),
    PartNumber: writable(t.string),
    SparePartNumber: optional(writable(t.string)),
    SerialNumber: writable(t.string),
    BuildDate: writable(t.string),
  },
});

export const AssetTag = defineInterface(`${INVENTORY}.Decorator.AssetTag`, {
  properties: { AssetTag: writable(t.string) },
});

export const Revision = defineInterface(`${INVENTORY}.Decorator.Revision`, {
  properties: { Version: writable(t.string) },
});

export const Compatible = defineInterface(`${INVENTORY}.Decorator.Compatible`, {
  properties: { Names: t.array(t.string) },
});

export const SystemItem = defineInterface(`${INVENTORY}.Item.System`, {});
export const BmcItem = defineInterface(`${INVENTORY}.Item.Bmc`, {});

/** The IPMI FRU image of an inventory item. FRU 0 describes the system as a whole. */
export const Fru = defineInterface('org.pilotlight.Fru', {
  properties: { FruId: t.byte },
  methods: {
    Read: { out: t.bytes },
    /** Durable. Whenever the image is valid after a write, the item takes its values from it. */
    Write: { in: { offset: t.uint16, data: t.bytes } },
  },
});
