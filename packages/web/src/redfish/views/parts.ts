// The inventory, sorted into Redfish's kinds of part.

import { type Interface, leafOf, type Mirror, type Values } from '@pilotlight/bus';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import {
  Asset,
  AssetTag,
  CHASSIS_PART_PATH,
  ChassisItem,
  CpuItem,
  DimmItem,
  DriveItem,
  INVENTORY_PATH,
  InventoryItem,
  NetworkInterfaceItem,
  PowerSupplyItem,
  Revision,
  SYSTEM_PATH,
} from '@pilotlight/interfaces/inventory';
import type { Health } from '../protocol/registries.ts';
import { ASSEMBLY, DRIVES, HOST_NICS, MEMORY, PROCESSORS } from '../uris.ts';
import { type Status, worstOf } from './health.ts';
import { inNaturalOrder } from './order.ts';

export interface Part<Details = unknown> {
  readonly id: string;
  readonly path: string;
  readonly isPresent: boolean;
  readonly name: string;
  readonly status: Status;
  readonly asset: Partial<Record<'Manufacturer' | 'Model' | 'PartNumber' | 'SerialNumber', string>>;
  readonly version: string | undefined;
  readonly assetTag: string | undefined;
  readonly details: Details;
}

/** What most kinds of part have in common. */
export const describePart = ({
  id,
  name,
  status,
  asset,
}: Omit<Part, 'details'>): Record<string, unknown> => ({
  Id: id,
  Name: name,
  ...asset,
  Status: status,
});

export class Parts {
  readonly all: Part[];
  readonly system: Part;
  readonly enclosure: Part<Values<typeof ChassisItem> | undefined>;
  readonly cpus: Part<Values<typeof CpuItem>>[];
  readonly dimms: Part<Values<typeof DimmItem>>[];
  readonly drives: Part<Values<typeof DriveItem>>[];
  readonly nics: Part<Values<typeof NetworkInterfaceItem>>[];
  readonly supplies: Part[];
  /** Of the host's own parts. */
  readonly hostHealth: Health;

  constructor(private readonly mirror: Mirror) {
    this.all = this.#ofKind(InventoryItem);
    this.cpus = this.#ofKind(CpuItem);
    this.dimms = this.#ofKind(DimmItem);
    this.drives = this.#ofKind(DriveItem);
    this.nics = this.#ofKind(NetworkInterfaceItem);
    this.supplies = this.#ofKind(PowerSupplyItem);

    this.system = this.#part(SYSTEM_PATH, 'system', undefined);
    this.enclosure =
      this.#ofKind(ChassisItem)[0] ?? this.#part(CHASSIS_PART_PATH, 'chassis', undefined);

    const hostParts = [...this.cpus, ...this.dimms, ...this.drives, ...this.nics];
    this.hostHealth = worstOf(hostParts.map(({ status }) => status.Health));
  }

  /** The resource that shows an inventory item. */
  uriOf(path: string): string {
    const collections: [string, Part[]][] = [
      [PROCESSORS, this.cpus],
      [MEMORY, this.dimms],
      [DRIVES, this.drives],
      [HOST_NICS, this.nics],
    ];
    for (const [uri, parts] of collections) {
      const part = parts.find((candidate) => candidate.path === path);
      if (part) return `${uri}/${part.id}`;
    }
    return ASSEMBLY;
  }

  #ofKind<I extends Interface>(kind: I): Part<Values<I>>[] {
    const paths = inNaturalOrder(this.mirror.paths(kind));

    // A part goes by its own name, unless two share one, as each processor's `dimm0` might.
    const areDistinct = new Set(paths.map(leafOf)).size === paths.length;
    const idOf = (path: string): string =>
      areDistinct ? leafOf(path) : path.slice(INVENTORY_PATH.length + 1).replaceAll('/', '-');

    return paths.map((path) =>
      this.#part(path, idOf(path), this.mirror.get(path, kind) as Values<I>),
    );
  }

  #part<Details>(path: string, id: string, details: Details): Part<Details> {
    const { mirror } = this;
    const item = mirror.get(path, InventoryItem);
    const isPresent = item?.Present !== false;
    const isFaulty = mirror.get(path, OperationalStatus)?.Functional === false;
    const asset = isPresent ? mirror.get(path, Asset) : undefined;

    return {
      id,
      path,
      isPresent,
      details,
      name: item?.PrettyName || leafOf(path),
      status: isPresent
        ? { State: 'Enabled', Health: isFaulty ? 'Critical' : 'OK' }
        : { State: 'Absent' },
      asset: {
        Manufacturer: asset?.Manufacturer || undefined,
        Model: asset?.Model || undefined,
        PartNumber: asset?.PartNumber || undefined,
        SerialNumber: asset?.SerialNumber || undefined,
      },
      version: (isPresent && mirror.get(path, Revision)?.Version) || undefined,
      assetTag: mirror.get(path, AssetTag)?.AssetTag,
    };
  }
}

/** The sum over the parts that are present. */
export const totalOf = <Details>(
  parts: readonly Part<Details>[],
  amount: (details: Details) => number | bigint | undefined,
): number =>
  parts.reduce((sum, part) => sum + (part.isPresent ? Number(amount(part.details) ?? 0) : 0), 0);
