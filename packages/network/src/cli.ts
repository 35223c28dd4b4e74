import { type Mapper, unlessAbsent } from '@pilotlight/bus';
import {
  EthernetInterface,
  IpAddress,
  LinkSettings,
  linkChanges,
  MacAddress,
  NETWORK_CONFIG_PATH,
  NETWORK_PATH,
  type LinkSettingValues as Settings,
  SystemConfiguration,
} from '@pilotlight/interfaces/network';
import { UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print, table, withBmc } from '@pilotlight/service/cli';
import { type Family, familyOf } from './addresses.ts';

interface LinkReport {
  path: string;
  name: string;
  up: boolean;
  mac: string;
  mtu: number;
  dhcp: string;
  addresses: { address: string; origin: string }[];
  gateways: string[];
  nameServers: readonly string[];
  timeServers: readonly string[];
}

async function describeLink(mapper: Mapper, path: string): Promise<LinkReport> {
  const link = await mapper.client(EthernetInterface, path).getAll();
  const addressPaths = await mapper.subtreePaths(path, [IpAddress]);
  const addresses = await Promise.all(
    addressPaths.map((addressPath) => mapper.client(IpAddress, addressPath).getAll()),
  );

  return {
    path,
    name: link.InterfaceName,
    up: link.LinkUp,
    mac: await mapper.client(MacAddress, path).get('MACAddress'),
    mtu: Number(link.MTU),
    dhcp: link.DHCPEnabled,
    addresses: addresses.map(({ Address, PrefixLength, Origin }) => ({
      address: `${Address}/${PrefixLength}`,
      origin: Origin,
    })),
    gateways: [link.DefaultGateway, link.DefaultGateway6].filter(Boolean),
    nameServers: link.Nameservers,
    timeServers: link.NTPServers,
  };
}

async function describeLinks(mapper: Mapper): Promise<LinkReport[]> {
  const paths = await mapper.subtreePaths(NETWORK_PATH, [EthernetInterface]);
  return Promise.all(paths.map((path) => describeLink(mapper, path)));
}

async function show(args: GlobalArgs, mapper: Mapper): Promise<void> {
  const config = mapper.client(SystemConfiguration, NETWORK_CONFIG_PATH);
  const hostName = await unlessAbsent(config.get('HostName'));
  const links = await describeLinks(mapper);

  const rows = links.flatMap((link) => [
    [link.name, `${link.up ? 'up' : 'down'}, ${link.mac}, MTU ${link.mtu}`],
    ['  DHCP', link.dhcp],
    ...link.addresses.map(({ address, origin }) => ['  Address', `${address} (${origin})`]),
    ...link.gateways.map((gateway) => ['  Gateway', gateway]),
    ...link.nameServers.map((server) => ['  DNS', server]),
    ...link.timeServers.map((server) => ['  NTP', server]),
  ]);
  print(args, { hostName, links }, table([['Host name', hostName], ...rows]));
}

interface SetArgs extends GlobalArgs {
  link: string;
  dhcp?: 'none' | 'v4' | 'v6' | 'both';
  address?: string[];
  gateway?: string[];
  dns?: string[];
  ntp?: string[];
  mac?: string;
  mtu?: number;
}

function changesFrom({ dhcp, address, gateway, dns, ntp, mac, mtu }: SetArgs): Partial<Settings> {
  const of = (family: Family, texts?: string[]): string[] | undefined =>
    texts?.filter((text) => familyOf(text) === family);
  const gatewayOf = (family: Family): string | undefined => {
    const [first = '', second] = of(family, gateway) ?? [];
    if (second) throw new UserError(`--gateway: a link has one IPv${family} gateway`);
    return gateway && first;
  };
  if (mtu !== undefined && !(Number.isInteger(mtu) && mtu >= 0 && mtu < 2 ** 32)) {
    throw new UserError('--mtu takes a number of bytes');
  }

  return {
    DHCP4: dhcp && ['v4', 'both'].includes(dhcp),
    DHCP6: dhcp && ['v6', 'both'].includes(dhcp),
    Addresses4: of(4, address),
    Addresses6: of(6, address),
    Gateway4: gatewayOf(4),
    Gateway6: gatewayOf(6),
    NameServers: dns,
    NTPServers: ntp,
    MACAddress: mac,
    MTU: mtu,
  };
}

function set(args: SetArgs): Promise<void> {
  const change = linkChanges(changesFrom(args));
  if (Object.keys(change.changes).length === 0) throw new UserError('Say what to set: see --help');

  return withBmc(args, async ({ mapper }) => {
    const links = await describeLinks(mapper);
    const link = links.find(({ name }) => name === args.link);
    if (!link) {
      const names = links.map(({ name }) => name).join(', ') || 'none';
      throw new UserError(`There is no link "${args.link}"; the links are: ${names}`);
    }

    await mapper.client(LinkSettings, link.path).call('Apply', change);
    await show(args, mapper);
  });
}

const listOf = (describe: string): { type: 'string'; array: true; describe: string } => ({
  type: 'string',
  array: true,
  describe: `${describe}; with no value, none`,
});

export default defineCommands((cli) =>
  cli
    .command(
      'show',
      'Show the host name and every link',
      (command) => command,
      (args) => withBmc(args, ({ mapper }) => show(args, mapper)),
    )
    .command(
      'set <link>',
      "Change a link's settings: all of those given, or none",
      (command) =>
        command.positional('link', { type: 'string', demandOption: true }).options({
          dhcp: { choices: ['none', 'v4', 'v6', 'both'] as const },
          address: listOf('The static addresses, such as 192.0.2.10/24'),
          gateway: listOf('The default gateways'),
          dns: listOf('The name servers'),
          ntp: listOf('The time servers'),
          mac: { type: 'string', describe: 'The MAC address' },
          mtu: { type: 'number', describe: 'The largest packet, in bytes' },
        }),
      (args) => set(args),
    )
    .command(
      'hostname <name>',
      "Set the BMC's host name",
      (command) => command.positional('name', { type: 'string', demandOption: true }),
      (args) =>
        withBmc(args, async ({ mapper }) => {
          await mapper.client(SystemConfiguration, NETWORK_CONFIG_PATH).set('HostName', args.name);
          await show(args, mapper);
        }),
    ),
);
