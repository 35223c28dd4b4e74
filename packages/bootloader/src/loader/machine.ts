// What the loader needs of the machine that it runs on.

import type { IpmiRequest, IpmiResponse } from '@pilotlight/ipmi';
import type { Clock } from '@pilotlight/service';
import type { PxeClient } from '../formats/pxe.ts';

export type DeviceType = 'disk' | 'usb' | 'optical' | 'network';

export interface Device {
  name: string;
  type: DeviceType;
  /** Further names, as a logical volume has. */
  aliases?: string[];
  uuid?: string;
  label?: string;
  mac?: string;
}

export interface BlockDevice extends Device {
  fileSystem: string;
  sizeBytes: number;
}

export interface Mount {
  readonly folder: string;
  readonly isSnapshot: boolean;
  /** Merges what was written to the snapshot into the device, and mounts it read-only again. */
  sync(): Promise<void>;
  /** Drops the snapshot's changes, and lets `change` write to the device itself. */
  write(change: () => Promise<void>): Promise<void>;
  /** Unmounts it and drops the snapshot's changes. */
  release(): Promise<void>;
}

export interface DiskListener {
  added(device: BlockDevice): Promise<void>;
  removed(name: string): Promise<void>;
  failed(name: string, error: unknown): void;
}

export interface Disks {
  /** Tells of each file system that is there, and then of each that comes or goes. */
  watch(listener: DiskListener): void;
  /** Looks again at CD drives, and at the devices on which it has found no file system. */
  rescan(): void;
  mount(device: BlockDevice, asSnapshot: boolean): Promise<Mount>;
}

export interface NetworkInterface extends Device {
  mac: string;
}

export type Lease = Omit<PxeClient, 'mac' | 'uuid'> & { dns: string[] };

export interface Network {
  /** Tells of all interfaces, now and whenever one comes or goes. */
  watch(listener: (interfaces: NetworkInterface[]) => void): void;
  /** Asks for an address until `signal` ends it. Resolves then, or rejects if DHCP cannot run. */
  runDhcp(name: string, onLease: (lease: Lease) => void, signal: AbortSignal): Promise<void>;
  /** `address` has a prefix length. */
  setStatic(name: string, address: string, gateway: string): Promise<void>;
  takeDown(name: string): Promise<void>;
  setNameServers(addresses: readonly string[]): Promise<void>;
}

/** A temporary file with what a URL holds. */
export interface Download {
  path: string;
  remove(): Promise<void>;
}

/** Undefined if the server has no such file. */
export type Downloader = (
  url: string,
  maxBytes: number,
  signal?: AbortSignal,
) => Promise<Download | undefined>;

export interface Kexec {
  load(image: { kernel: string; initrds: string[]; args: string }): Promise<void>;
  /** Does not return, unless it fails. */
  execute(): Promise<void>;
}

/** Settings, by their names in Petitboot's NVRAM. */
export type Parameters = Readonly<Record<string, string>>;

export interface Nvram {
  read(): Promise<Parameters>;
  write(parameters: Parameters): Promise<void>;
}

export type Ipmi = (request: IpmiRequest) => Promise<IpmiResponse>;

export interface MachineFacts {
  model?: string;
  serial?: string;
  uuid?: string;
  firmware?: string;
  loaderVersion: string;
  consoles: string[];
}

export interface PluginPlaces {
  /** Each plugin is unpacked into a folder below this one. */
  roots: string;
  /** On the shell's PATH. */
  wrappers: string;
  /** The program that runs a command inside a plugin's root. */
  runner: string;
}

export interface Machine {
  clock: Clock;
  facts: MachineFacts;
  disks: Disks;
  network: Network;
  download: Downloader;
  kexec: Kexec;
  pluginPlaces: PluginPlaces;
  /** From the kernel's command line. Stored settings go before them. */
  defaults: Parameters;
  nvram: Nvram | undefined;
  ipmi: Ipmi | undefined;
}
