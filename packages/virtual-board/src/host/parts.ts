// How the parts of a real guest take the places of the board's own in the inventory.

import { type Interface, type Type, toVariant, type Values, type Variant } from '@pilotlight/bus';
import {
  Asset,
  CpuArchitecture,
  CpuItem,
  DimmItem,
  DriveItem,
  InventoryItem,
  NetworkInterfaceItem,
  Revision,
} from '@pilotlight/interfaces/inventory';
import type { Hardware } from './host.ts';

/** One part, as `Notify` takes it. */
type Facts = Record<string, Record<string, Variant>>;

interface Kind {
  declared: Interface;
  /** With a number after it: the path of a part for which the board has no slot. */
  stem: string;
  parts: Facts[];
  /** What an empty slot must not go on saying, to a client that overlooks `Present`. */
  nothing: Facts;
}

const MOTHERBOARD = '/system/chassis/motherboard';

function facts<I extends Interface>(declared: I, values: Partial<Values<I>>): Facts {
  const variants = Object.entries(values).map(([name, value]) => [
    name,
    toVariant(declared.properties.get(name) as Type, value),
  ]);
  return { [declared.name]: Object.fromEntries(variants) };
}

/** Whatever else the board says about the part that was in the slot is blanked. */
const madeBy = (Manufacturer: string, Model: string): Facts => ({
  ...facts(Asset, { Manufacturer, Model, PartNumber: '', SerialNumber: '' }),
  ...facts(Revision, { Version: '' }),
});

const fitted = (PrettyName: string, manufacturer = '', model = ''): Facts => ({
  ...facts(InventoryItem, { PrettyName, Present: true }),
  ...madeBy(manufacturer, model),
});

const VACANT: Facts = { ...facts(InventoryItem, { Present: false }), ...madeBy('', '') };

function kindsOf({ processors, memoryBytes, diskBytes, macAddresses }: Hardware): Kind[] {
  const cpus = processors.map(({ vendor, model, cores, threads }, index) => ({
    ...fitted(`Processor ${index}`, vendor, model),
    ...facts(CpuArchitecture, { Architecture: 'X86_64' }),
    ...facts(CpuItem, {
      Socket: `CPU${index}`,
      Family: '',
      MaxSpeedInMhz: 0,
      CoreCount: cores,
      ThreadCount: threads,
      Characteristics: [
        'Capable64bit',
        ...(cores > 1 ? (['MultiCore'] as const) : []),
        ...(threads > cores ? (['HardwareThread'] as const) : []),
      ],
    }),
  }));

  const memory = {
    ...fitted('DIMM 0', 'QEMU'),
    ...facts(DimmItem, {
      MemorySizeInKB: memoryBytes / 1024,
      MemoryType: 'RAM',
      ECC: 'NoECC',
      MemoryDataWidth: 0,
      MemoryTotalWidth: 0,
      MaxMemorySpeedInMhz: 0,
      MemoryConfiguredSpeedInMhz: 0,
    }),
  };

  const drives = diskBytes.map((bytes, index) => ({
    ...fitted(`Drive ${index}`, 'QEMU'),
    ...facts(DriveItem, { Capacity: BigInt(bytes), Protocol: 'Unknown', Type: 'Unknown' }),
  }));

  const ports = macAddresses.map((MACAddress, index) => ({
    ...fitted(`Network port ${index}`),
    ...facts(NetworkInterfaceItem, { MACAddress }),
  }));

  return [
    {
      declared: CpuItem,
      stem: `${MOTHERBOARD}/cpu`,
      parts: cpus,
      nothing: facts(CpuItem, { CoreCount: 0, ThreadCount: 0 }),
    },
    {
      declared: DimmItem,
      stem: `${MOTHERBOARD}/dimm`,
      parts: [memory],
      nothing: facts(DimmItem, { MemorySizeInKB: 0 }),
    },
    {
      declared: DriveItem,
      stem: '/system/chassis/drive',
      parts: drives,
      nothing: facts(DriveItem, { Capacity: 0n }),
    },
    {
      declared: NetworkInterfaceItem,
      stem: `${MOTHERBOARD}/nic0/port`,
      parts: ports,
      nothing: facts(NetworkInterfaceItem, { MACAddress: '' }),
    },
  ];
}

/** Fills the slots of each kind in order, adds any that are lacking, and empties the rest. */
export function placeParts(
  hardware: Hardware,
  slotsOf: (kind: Interface) => readonly string[],
): Record<string, Facts> {
  const placed: Record<string, Facts> = {};

  for (const { declared, stem, parts, nothing } of kindsOf(hardware)) {
    const slots = slotsOf(declared).toSorted((a, b) => a.length - b.length || (a < b ? -1 : 1));
    for (let number = 0; slots.length < parts.length; number++) {
      if (!slots.includes(stem + number)) slots.push(stem + number);
    }
    for (const [index, slot] of slots.entries()) {
      placed[slot] = parts[index] ?? { ...VACANT, ...nothing };
    }
  }
  return placed;
}
