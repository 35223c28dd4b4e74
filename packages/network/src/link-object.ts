import { type Bus, type Infer, implement, type Served, type Values } from '@pilotlight/bus';
import { Delete, DeleteAll } from '@pilotlight/interfaces/common';
import { InvalidArgument, UnsupportedRequest } from '@pilotlight/interfaces/errors';
import {
  type DhcpConf,
  EthernetInterface,
  IpAddress,
  IpCreate,
  LinkSettings,
  MacAddress,
  NETWORK_PATH,
  type LinkSettingValues as Settings,
} from '@pilotlight/interfaces/network';
import { addressOf, type Cidr, familyOf, formatCidr, parseCidr } from './addresses.ts';
import { changesOf } from './changes.ts';
import {
  addressesOf,
  gatewayOf,
  hasCarrier,
  type Link,
  type LinkAddress,
  macAddressOf,
} from './link.ts';
import type { Edit, Links } from './links.ts';

const pathElement = (text: string): string => text.replace(/[^A-Za-z0-9]/g, '_');

/** Upstream's clients clear a gateway by writing the unspecified address. */
const gatewayOrNone = (text: string): string => (['0.0.0.0', '::'].includes(text) ? '' : text);

function dhcpConf({ DHCP4, DHCP6 }: Settings): Infer<typeof DhcpConf> {
  if (DHCP4 === DHCP6) return DHCP4 ? 'both' : 'none';
  return DHCP4 ? 'v4' : 'v6';
}

function dhcpChanges(conf: Infer<typeof DhcpConf>): Partial<Settings> {
  if (conf.endsWith('stateless')) throw UnsupportedRequest('Stateless DHCPv6 is not supported');
  return { DHCP4: conf === 'both' || conf === 'v4', DHCP6: conf === 'both' || conf === 'v6' };
}

function ethernetValues(link: Link): Values<typeof EthernetInterface> {
  const { seen, settings } = link;
  return {
    InterfaceName: seen.Name,
    LinkUp: hasCarrier(seen),
    NICEnabled: seen.CarrierState !== 'off',
    Speed: link.speedMbps,
    MTU: BigInt(seen.MTU),
    DHCPEnabled: dhcpConf(settings),
    DHCP4: settings.DHCP4,
    DHCP6: settings.DHCP6,
    DefaultGateway: gatewayOf(link, 4),
    DefaultGateway6: gatewayOf(link, 6),
    Nameservers: (seen.DNS ?? []).map(({ Address }) => addressOf(Address)),
    StaticNameServers: settings.NameServers,
    NTPServers: (seen.NTP ?? []).map(({ Server, Address = [] }) => Server ?? addressOf(Address)),
    StaticNTPServers: settings.NTPServers,
  };
}

/** One link on the bus, with its addresses below it. */
export class LinkObject {
  readonly #path: string;
  readonly #ethernet: Served<typeof EthernetInterface>;
  readonly #mac: Served<typeof MacAddress>;
  readonly #addresses = new Map<string, { isSet: boolean; ip: Served<typeof IpAddress> }>();
  readonly #change: (edit: Edit) => Promise<void>;

  constructor(
    private readonly bus: Bus,
    links: Links,
    link: Link,
  ) {
    const name = link.seen.Name;
    this.#path = `${NETWORK_PATH}/${pathElement(name)}`;
    this.#change = (edit) => links.change(name, edit);

    const set = async (changes: Partial<Settings>): Promise<void> => {
      await this.#change(() => changes);
      // A change that leaves the file as it is publishes nothing, and the raw value must not stay.
      await links.refresh();
    };

    this.#ethernet = implement(EthernetInterface, {
      values: ethernetValues(link),
      setters: {
        MTU: (bytes) => set({ MTU: Number(bytes) }),
        DHCPEnabled: (conf) => set(dhcpChanges(conf)),
        DHCP4: (DHCP4) => set({ DHCP4 }),
        DHCP6: (DHCP6) => set({ DHCP6 }),
        DefaultGateway: (text) => set({ Gateway4: gatewayOrNone(text) }),
        DefaultGateway6: (text) => set({ Gateway6: gatewayOrNone(text) }),
        StaticNameServers: (NameServers) => set({ NameServers }),
        StaticNTPServers: (NTPServers) => set({ NTPServers }),
      },
    });
    this.#mac = implement(MacAddress, {
      values: { MACAddress: macAddressOf(link.seen) },
      setters: { MACAddress: (MACAddress) => set({ MACAddress }) },
    });

    bus.add(
      this.#path,
      this.#ethernet,
      this.#mac,
      implement(DeleteAll, {
        methods: { DeleteAll: () => set({ Addresses4: [], Addresses6: [] }) },
      }),
      implement(IpCreate, {
        methods: {
          IP: ({ ProtocolType, Address, PrefixLength, Gateway }) =>
            this.#create(ProtocolType === 'IPv4' ? 4 : 6, `${Address}/${PrefixLength}`, Gateway),
        },
      }),
      implement(LinkSettings, {
        methods: {
          Read: () => links.read(name),
          Check: ({ changes }) => links.check(name, () => changesOf(changes)),
          Apply: ({ changes }) => this.#change(() => changesOf(changes)),
        },
      }),
    );
  }

  update(link: Link): void {
    const wanted = new Map(addressesOf(link).map((one) => [this.#addressPath(one), one]));

    for (const [path, { isSet }] of this.#addresses) {
      if (wanted.get(path)?.isSet === isSet) continue;
      this.bus.remove(path);
      this.#addresses.delete(path);
    }
    for (const [path, address] of wanted) this.#showAddress(path, address, link);

    this.#ethernet.update(ethernetValues(link));
    this.#mac.update({ MACAddress: macAddressOf(link.seen) });
  }

  remove(): void {
    for (const path of [...this.#addresses.keys(), this.#path]) this.bus.remove(path);
  }

  async #create(family: 4 | 6, text: string, gateway: string): Promise<string> {
    const cidr = parseCidr(text);
    if (!cidr) throw InvalidArgument(`${JSON.stringify(text)} is not an address and prefix length`);

    await this.#change((current) => ({
      [`Addresses${family}`]: [...current[`Addresses${family}`], text],
      [`Gateway${family}`]: gatewayOrNone(gateway) || current[`Gateway${family}`],
    }));
    return this.#addressPath(cidr);
  }

  #showAddress(path: string, address: LinkAddress, link: Link): void {
    const family = familyOf(address.address);
    const values: Values<typeof IpAddress> = {
      Type: `IPv${family}`,
      Address: address.address,
      PrefixLength: address.prefixLength,
      Gateway: address.origin === 'LinkLocal' ? '' : gatewayOf(link, family),
      Origin: address.origin,
    };

    const shown = this.#addresses.get(path);
    if (shown) {
      shown.ip.update(values);
      return;
    }

    const key = `Addresses${family}` as const;
    const without: Edit = (current) => ({
      [key]: current[key].filter((text) => text !== formatCidr(address)),
    });
    const deletion = implement(Delete, { methods: { Delete: () => this.#change(without) } });
    const ip = implement(IpAddress, { values });

    this.bus.add(path, ip, ...(address.isSet ? [deletion] : []));
    this.#addresses.set(path, { isSet: address.isSet, ip });
  }

  #addressPath(cidr: Cidr): string {
    return `${this.#path}/${pathElement(formatCidr(cidr))}`;
  }
}
