import { type ResultOf, unlessAbsent } from '@pilotlight/bus';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { OLD_NETWORK_PATH, OldNetworkManager } from '@pilotlight/interfaces/legacy-control';
import {
  EthernetInterface,
  IpAddress,
  LinkSettings,
  type LinkSettingValues,
  linkChanges,
  MacAddress,
  NETWORK_PATH,
  prefixLengthOf,
} from '@pilotlight/interfaces/network';
import type { Today } from './today.ts';
import { facet, View } from './view.ts';
import { quoted } from './words.ts';

type Address4 = ResultOf<typeof OldNetworkManager, 'GetAddress4'>;

const AF_INET = 2;
const NO_GATEWAY = '0.0.0.0';

export function serveNetwork({ bus, mapper }: Today): void {
  async function linkOf(device: string): Promise<string> {
    const query = { subtree: NETWORK_PATH, depth: 1, interfaces: [EthernetInterface.name] };
    for (const path of await mapper.raw.call('GetSubTreePaths', query)) {
      const name = await mapper.client(EthernetInterface, path).get('InterfaceName');
      if (name === device) return path;
    }
    throw InvalidArgument(`There is no network device ${quoted(device)}`);
  }

  async function apply(device: string, changes: Partial<LinkSettingValues>): Promise<void> {
    await mapper.client(LinkSettings, await linkOf(device)).call('Apply', linkChanges(changes));
  }

  /** As for IPMI: the lease while DHCP is on, and otherwise the first static address. */
  async function addressOf(device: string): Promise<Address4> {
    const link = await linkOf(device);
    const [{ DHCP4, Addresses4 }, gateway, paths] = await Promise.all([
      mapper.client(LinkSettings, link).call('Read'),
      mapper.client(EthernetInterface, link).get('DefaultGateway'),
      mapper.subtreePaths(link, [IpAddress]),
    ]);
    const all = await Promise.all(
      paths.map((path) => unlessAbsent(mapper.client(IpAddress, path).getAll())),
    );

    const lease = all.find((one) => one?.Type === 'IPv4' && one.Origin === 'DHCP');
    const current = DHCP4 && lease ? `${lease.Address}/${lease.PrefixLength}` : Addresses4[0];
    const [address = '', prefixLength = 0] = current?.split('/') ?? [];
    return { family: AF_INET, prefixLength: Number(prefixLength), address, gateway };
  }

  const manager = facet(OldNetworkManager, {
    methods: {
      GetAddress4: ({ device }) => addressOf(device),

      async GetAddressType({ device }) {
        const isLeased = await mapper.client(EthernetInterface, await linkOf(device)).get('DHCP4');
        return isLeased ? 'DHCP' : 'STATIC';
      },

      async GetHwAddress({ device }) {
        return mapper.client(MacAddress, await linkOf(device)).get('MACAddress');
      },

      async SetAddress4({ device, address, netmask, gateway }) {
        const prefixLength = prefixLengthOf(netmask);
        if (!prefixLength) throw InvalidArgument(`${quoted(netmask)} is not a netmask`);

        const Gateway4 = gateway === NO_GATEWAY ? '' : gateway;
        await apply(device, { DHCP4: false, Addresses4: [`${address}/${prefixLength}`], Gateway4 });
        return 0n;
      },

      async EnableDHCP({ device }) {
        await apply(device, { DHCP4: true, Addresses4: [], Gateway4: '' });
        return 0n;
      },

      async SetHwAddress({ device, address }) {
        await mapper.client(MacAddress, await linkOf(device)).set('MACAddress', address);
        return 0;
      },
    },
  });
  new View(bus, manager).show(OLD_NETWORK_PATH);
}
