import { readFile } from 'node:fs/promises';
import { SerialQueue } from '@pilotlight/service';
import { type PxeClient, scanPxe } from '../formats/pxe.ts';
import { type FileReader, Scan } from '../formats/scan.ts';
import type { Catalog } from './catalog.ts';
import type { Lease, Machine, NetworkInterface } from './machine.ts';
import type { InterfaceSettings, NetworkSettings } from './network-settings.ts';
import type { Status } from './status.ts';

export interface Link {
  device: NetworkInterface;
  method: InterfaceSettings['method'];
  lease?: Lease;
  stop: AbortController;
}

function netmaskOf(prefixLength: number): string {
  const mask = Buffer.alloc(4);
  mask.writeUInt32BE(2 ** 32 - 2 ** (32 - prefixLength));
  return mask.join('.');
}

/** Gives each interface an address as it appears, and reads the config that its network offers. */
export class NetworkDiscovery {
  readonly #links = new Map<string, Link>();
  readonly #changes = new SerialQueue();
  #interfaces: NetworkInterface[] = [];

  constructor(
    private readonly machine: Pick<Machine, 'network' | 'download' | 'facts'>,
    private readonly settings: () => NetworkSettings,
    private readonly catalog: Catalog,
    private readonly status: Status,
  ) {}

  get all(): Link[] {
    return [...this.#links.values()];
  }

  start(): void {
    this.machine.network.watch((interfaces) => {
      this.#interfaces = interfaces;
      void this.#update(({ device }) => !interfaces.some(({ name }) => name === device.name));
    });
  }

  /** Sets every interface up afresh. */
  restart(): Promise<void> {
    return this.#update(() => true);
  }

  /** Adds the options of a PXELINUX config that the user names. */
  async retrieve(url: string): Promise<void> {
    const link = this.all.find(({ lease }) => lease);
    if (!link?.lease) throw new Error('no interface has an address');

    const client = { ...link.lease, mac: link.device.mac, configFile: url, pathPrefix: undefined };
    const scan = this.#newScan();
    if (!(await scanPxe(scan, client))) throw new Error(scan.problems[0]?.reason ?? 'no such file');
    this.catalog.put(url, link.device, scan);
  }

  #update(isStale: (link: Link) => boolean): Promise<void> {
    return this.#changes.run(async () => {
      for (const { device, stop } of this.all.filter(isStale)) {
        stop.abort();
        this.#links.delete(device.name);
        this.catalog.remove(device.name);
        if (!this.#interfaces.some(({ name }) => name === device.name)) continue;
        await this.status.attempt(`[${device.name}]`, () =>
          this.machine.network.takeDown(device.name),
        );
      }

      for (const device of this.#interfaces.filter(({ name }) => !this.#links.has(name))) {
        void this.status.attempt(`[${device.name}] Cannot set it up`, () => this.#setUp(device));
      }
    });
  }

  async #setUp(device: NetworkInterface): Promise<void> {
    const { network } = this.machine;
    const { interfaces } = this.settings();
    const unlisted = { method: interfaces.length > 0 ? 'ignore' : 'dhcp' } as const;
    const wanted = interfaces.find(({ mac }) => mac === device.mac) ?? unlisted;
    const link: Link = { device, method: wanted.method, stop: new AbortController() };
    this.#links.set(device.name, link);

    const onLease = (lease: Lease): void =>
      void this.status.attempt(`[${device.name}]`, () => this.#useLease(link, lease));

    if (wanted.method === 'static') {
      const { gateway, url } = wanted;
      await network.setStatic(device.name, wanted.address, gateway);
      const [address = '', prefixLength] = wanted.address.split('/');
      const netmask = netmaskOf(Number(prefixLength));
      // A URL that ends in a slash is a folder to look for pxelinux.cfg in.
      const config = url.endsWith('/') ? { pathPrefix: url } : { configFile: url || undefined };
      onLease({ address, netmask, gateway: gateway || undefined, dns: [], ...config });
    } else if (wanted.method === 'dhcp') {
      this.status.say(`[${device.name}] Asking for an address with DHCP`);
      await network.runDhcp(device.name, onLease, link.stop.signal);
    }
  }

  async #useLease(link: Link, lease: Lease): Promise<void> {
    const { device, stop } = link;
    link.lease = lease;
    this.status.say(`[${device.name}] Address ${lease.address}`);
    const offered = this.all.flatMap((other) => other.lease?.dns ?? []);
    await this.machine.network.setNameServers([...this.settings().dns, ...offered]);

    const client: PxeClient = { ...lease, mac: device.mac, uuid: this.machine.facts.uuid };
    const scan = this.#newScan(stop.signal);
    const url = await scanPxe(scan, client);
    if (stop.signal.aborted) return;

    this.status.say(`[${device.name}] ${url ? `Read ${url}` : 'The network offers no config'}`);
    this.catalog.put(device.name, device, scan);
  }

  #newScan(signal?: AbortSignal): Scan<FileReader> {
    return new Scan<FileReader>({
      read: async (url, maxBytes) => {
        const file = await this.machine.download(url, maxBytes, signal);
        return file && readFile(file.path).finally(file.remove);
      },
    });
  }
}
