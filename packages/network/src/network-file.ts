// A link's settings as a systemd.network(5) file, which is the only place where they are kept.

import type { LinkSettingValues as Settings } from '@pilotlight/interfaces/network';
import {
  canonicalAddress,
  canonicalMac,
  contains,
  type Family,
  familyOf,
  formatCidr,
  parseCidr,
} from './addresses.ts';
import { formatSections, keyOf, parseSections, type Section, valuesOf } from './unit-file.ts';

const HEADER = '# Format 1. Pilotlight rewrites the keys that it manages and keeps all others.';
const HEADER_PATTERN = /^# Format \d+\. Pilotlight/;

const MANAGED_KEYS: Record<string, readonly string[]> = {
  Link: ['MACAddress', 'MTUBytes'],
  Network: ['DHCP', 'Address', 'Gateway', 'DNS', 'NTP'],
};

const YES = ['yes', 'true', 'on', '1', 'both'];
const SIZE_SUFFIXES: Record<string, number> = { '': 1, K: 1024 };

/** Upstream's name, which sorts before the files that an image ships. */
export const fileNameOf = (link: string): string => `00-bmc-${link}.network`;

const isDefined = <T>(value: T | undefined): value is T => value !== undefined;

/** The gateway of a [Route] section, if it is a plain default route. */
function defaultGatewayOf(section: Section): string | undefined {
  const last = (key: string): string | undefined => valuesOf([section], 'Route', key).at(-1);
  const isDefault = !last('Table') && (last('Destination') ?? '/0').endsWith('/0');
  return isDefault ? canonicalAddress(last('Gateway') ?? '') : undefined;
}

function addressOfSection(section: Section): string | undefined {
  const cidr = parseCidr(valuesOf([section], 'Address', 'Address').at(-1) ?? '');
  return cidr && formatCidr(cidr);
}

export function readSettings(text: string): Settings {
  const sections = parseSections(text);
  const network = (key: string): string[] => valuesOf(sections, 'Network', key);
  const link = (key: string): string => valuesOf(sections, 'Link', key).at(-1) ?? '';
  const words = (key: string): string[] => network(key).flatMap((value) => value.split(/\s+/));

  const dhcp = network('DHCP').at(-1)?.toLowerCase() ?? '';
  const plainAddresses = network('Address').map(parseCidr).filter(isDefined).map(formatCidr);
  const addresses = new Set([...plainAddresses, ...sections.map(addressOfSection)]);
  const gateways = [...network('Gateway').map(canonicalAddress), ...sections.map(defaultGatewayOf)];
  const only = (family: Family, texts: Iterable<string | undefined>): string[] =>
    [...texts].filter(isDefined).filter((address) => familyOf(address) === family);
  const [, mtu = '0', suffix = ''] = /^(\d{1,6})(K?)$/.exec(link('MTUBytes')) ?? [];

  return {
    DHCP4: YES.includes(dhcp) || dhcp === 'ipv4',
    DHCP6: YES.includes(dhcp) || dhcp === 'ipv6',
    Addresses4: only(4, addresses),
    Addresses6: only(6, addresses),
    Gateway4: only(4, gateways)[0] ?? '',
    Gateway6: only(6, gateways)[0] ?? '',
    NameServers: words('DNS'),
    NTPServers: words('NTP'),
    MACAddress: canonicalMac(link('MACAddress')) ?? '',
    MTU: Number(mtu) * (SIZE_SUFFIXES[suffix] ?? 1),
  };
}

function dhcpValue({ DHCP4, DHCP6 }: Settings): string {
  if (DHCP4 === DHCP6) return DHCP4 ? 'yes' : 'no';
  return DHCP4 ? 'ipv4' : 'ipv6';
}

/** IPMI changes address, netmask and gateway one by one, so the gateway may be outside for a time. */
function routeSection(gateway: string, addresses: readonly string[]): Section {
  const subnets = addresses.map(parseCidr).filter(isDefined);
  const isInside = subnets.some((subnet) => contains(subnet, gateway));
  return {
    name: 'Route',
    lines: [`Gateway=${gateway}`, ...(isInside ? [] : ['GatewayOnLink=yes'])],
  };
}

/** The file for one link: `base`, with these settings in place of its own. */
export function writeSettings(link: string, settings: Settings, base: string): string {
  const sections = parseSections(base);
  const addresses = [...settings.Addresses4, ...settings.Addresses6];
  const assign = (key: string, ...values: (string | number)[]): string[] =>
    values.filter(Boolean).map((value) => `${key}=${value}`);

  const merged = (name: string, ...own: string[][]): Section => {
    const lines = sections.flatMap((section) => (section.name === name ? section.lines : []));
    const isKept = (line: string): boolean =>
      !MANAGED_KEYS[name]?.includes(keyOf(line)) && !HEADER_PATTERN.test(line);
    return { name, lines: [...own.flat(), ...lines.filter(isKept)] };
  };
  // An address that stays keeps its section, which may give it a label or a peer.
  const addressSection = (address: string): Section =>
    sections.find((section) => addressOfSection(section) === address) ?? {
      name: 'Address',
      lines: assign('Address', address),
    };
  const isForeign = (section: Section): boolean =>
    !['', 'Match', 'Link', 'Network'].includes(section.name) &&
    !addressOfSection(section) &&
    !defaultGatewayOf(section);

  return formatSections([
    merged('', [HEADER]),
    { name: 'Match', lines: assign('Name', link) },
    merged('Link', assign('MACAddress', settings.MACAddress), assign('MTUBytes', settings.MTU)),
    merged(
      'Network',
      assign('DHCP', dhcpValue(settings)),
      assign('DNS', ...settings.NameServers),
      assign('NTP', ...settings.NTPServers),
    ),
    ...addresses.map(addressSection),
    ...[settings.Gateway4, settings.Gateway6]
      .filter(Boolean)
      .map((gateway) => routeSection(gateway, addresses)),
    ...sections.filter(isForeign),
  ]);
}
