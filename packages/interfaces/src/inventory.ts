import { defineInterface, optional, t, writable } from '@pilotlight/bus';

const INVENTORY = 'xyz.openbmc_project.Inventory';

export const INVENTORY_SERVICE = `${INVENTORY}.Manager`;
export const INVENTORY_PATH = '/xyz/openbmc_project/inventory';
export const SYSTEM_PATH = `${INVENTORY_PATH}/system`;

export const CHASSIS_PART_PATH = `${SYSTEM_PATH}/chassis`;

/** In a board folder: the list of its parts. */
export const BOARD_INVENTORY_FILE = 'inventory.yaml';

/** The event for a part that has been pulled out. */
export const NOT_PRESENT_EVENT = `${INVENTORY}.Error.NotPresent`;

export const InventoryManager = defineInterface(`${INVENTORY}.Manager`, {
  methods: {
    /** Paths are relative to INVENTORY_PATH, e.g. `/system/chassis`. */
    Notify: {
      in: { objects: t.dict(t.objectPath, t.dict(t.string, t.dict(t.string, t.variant))) },
    },
  },
});

/** On INVENTORY_PATH. */
export const InventoryAdmin = defineInterface('org.pilotlight.Inventory', {
  methods: {
    /**
     * Drops what is stored about a part and those within it: the board's own parts return to their
     * configured values, and others go. The path is relative, as for `Notify`.
     */
    Forget: { in: { path: t.objectPath } },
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

export const Replaceable = defineInterface(`${INVENTORY}.Decorator.Replaceable`, {
  properties: { FieldReplaceable: t.boolean, HotPluggable: t.boolean },
});

export const SystemItem = defineInterface(`${INVENTORY}.Item.System`, {});
export const BmcItem = defineInterface(`${INVENTORY}.Item.Bmc`, {});
export const BoardItem = defineInterface(`${INVENTORY}.Item.Board`, {});
export const MotherboardItem = defineInterface(`${INVENTORY}.Item.Board.Motherboard`, {});
export const FanItem = defineInterface(`${INVENTORY}.Item.Fan`, {});
export const PowerSupplyItem = defineInterface(`${INVENTORY}.Item.PowerSupply`, {});

// In the interfaces below, an empty text or a zero means that the value is not known.

const CHASSIS = `${INVENTORY}.Item.Chassis`;

export const ChassisItem = defineInterface(CHASSIS, {
  properties: {
    Type: t.enum(`${CHASSIS}.ChassisType`, [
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
  },
});

const CPU = `${INVENTORY}.Item.Cpu`;

export const CpuItem = defineInterface(CPU, {
  properties: {
    Socket: t.string,
    Family: t.string,
    EffectiveFamily: optional(t.uint16),
    EffectiveModel: optional(t.uint16),
    Id: optional(t.uint64),
    MaxSpeedInMhz: t.uint32,
    Characteristics: t.array(
      t.enum(`${CPU}.Capability`, [
        'Capable64bit',
        'MultiCore',
        'HardwareThread',
        'ExecuteProtection',
        'EnhancedVirtualization',
        'PowerPerformanceControl',
      ]),
    ),
    CoreCount: t.uint16,
    ThreadCount: t.uint16,
    Step: optional(t.uint16),
    Microcode: optional(t.uint32),
  },
});

/** Beside CpuItem, which does not say what a processor runs. */
export const CpuArchitecture = defineInterface('org.pilotlight.Inventory.Cpu', {
  properties: {
    Architecture: t.enum('org.pilotlight.Inventory.Cpu.Architecture', [
      'Unknown',
      'X86_64',
      'Arm64',
      'Power',
      'RiscV64',
    ]),
  },
});

const DIMM = `${INVENTORY}.Item.Dimm`;

// Upstream's `size` is as wide as the BMC's word, which is 32 bits.
export const DimmItem = defineInterface(DIMM, {
  properties: {
    MemoryDataWidth: t.uint16,
    MemoryTotalWidth: t.uint16,
    MemorySizeInKB: t.uint32,
    MemoryDeviceLocator: t.string,
    MemoryType: t.enum(`${DIMM}.DeviceType`, [
      'Other',
      'Unknown',
      'DRAM',
      'EDRAM',
      'VRAM',
      'SRAM',
      'RAM',
      'ROM',
      'FLASH',
      'EEPROM',
      'FEPROM',
      'EPROM',
      'CDRAM',
      'ThreeDRAM',
      'SDRAM',
      'DDR_SGRAM',
      'RDRAM',
      'DDR',
      'DDR2',
      'DDR2_SDRAM_FB_DIMM',
      'EDO',
      'FastPageMode',
      'PipelinedNibble',
      'DDR3',
      'FBD2',
      'DDR4',
      'LPDDR_SDRAM',
      'LPDDR2_SDRAM',
      'LPDDR3_SDRAM',
      'LPDDR4_SDRAM',
      'Logical',
      'HBM',
      'HBM2',
      'HBM3',
      'DDR2_SDRAM_FB_DIMM_PROB',
      'DDR4E_SDRAM',
      'DDR5',
      'LPDDR5_SDRAM',
    ]),
    MemoryTypeDetail: optional(t.string),
    MaxMemorySpeedInMhz: t.uint16,
    MemoryConfiguredSpeedInMhz: t.uint16,
    MemoryAttributes: optional(t.uint32),
    ECC: optional(t.enum(`${DIMM}.Ecc`, ['NoECC', 'SingleBitECC', 'MultiBitECC', 'AddressParity'])),
    CASLatencies: optional(t.uint16),
    RevisionCode: optional(t.uint16),
    FormFactor: optional(
      t.enum(`${DIMM}.FormFactor`, [
        'RDIMM',
        'UDIMM',
        'SO_DIMM',
        'LRDIMM',
        'Mini_RDIMM',
        'Mini_UDIMM',
        'SO_RDIMM_72b',
        'SO_UDIMM_72b',
        'SO_DIMM_16b',
        'SO_DIMM_32b',
        'Die',
      ]),
    ),
    AllowedSpeedsMT: optional(t.array(t.uint16)),
    MemoryMedia: optional(
      t.enum(`${DIMM}.MemoryTech`, [
        'Other',
        'Unknown',
        'DRAM',
        'NVDIMM_N',
        'NVDIMM_F',
        'NVDIMM_P',
        'IntelOptane',
      ]),
    ),
  },
});

const DRIVE = `${INVENTORY}.Item.Drive`;

export const DriveItem = defineInterface(DRIVE, {
  properties: {
    Capacity: t.uint64, // bytes
    Protocol: t.enum(`${DRIVE}.DriveProtocol`, ['SAS', 'SATA', 'NVMe', 'FC', 'eMMC', 'Unknown']),
    Type: t.enum(`${DRIVE}.DriveType`, ['SSD', 'HDD', 'Unknown']),
  },
});

/** One of the host's network ports. */
export const NetworkInterfaceItem = defineInterface(`${INVENTORY}.Item.NetworkInterface`, {
  properties: { MACAddress: t.string },
});

/** The IPMI FRU image of an inventory item. FRU 0 describes the system as a whole. */
export const Fru = defineInterface('org.pilotlight.Fru', {
  properties: { FruId: t.byte },
  methods: {
    /** The whole image, whose size never changes. */
    Read: { out: t.bytes },
    /**
     * Durable. Whenever the image is valid after a write, the item takes its values from it. Data
     * that would pass the end is refused with InvalidArgument.
     */
    Write: { in: { offset: t.uint16, data: t.bytes } },
  },
});
