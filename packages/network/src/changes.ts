// What a link may be set to.

import { fromVariant, type Type, type Variant } from '@pilotlight/bus';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import {
  HOST_NAME,
  LINK_SETTING_FIELDS,
  type LinkSettingValues as Settings,
} from '@pilotlight/interfaces/network';
import {
  bitsOf,
  type Cidr,
  canonicalAddress,
  canonicalMac,
  contains,
  type Family,
  familyOf,
  formatCidr,
  macOctets,
  parseCidr,
} from './addresses.ts';

const MAX_LIST_ITEMS = 16;

/** Below 1280 bytes, IPv6 stops working (RFC 8200, section 5). */
const MTU_RANGE = { min: 1280, max: 9216 };

/** In a subnet smaller than this, every address is a host's (RFC 3021). */
const LONGEST_PREFIX_WITH_BROADCAST = 30;

const GROUP_BIT = 0x01;

const NOT_FOR_HOSTS: readonly (Cidr & { use: string })[] = [
  { address: '0.0.0.0', prefixLength: 8, use: 'an unspecified' },
  { address: '127.0.0.0', prefixLength: 8, use: 'a loopback' },
  { address: '224.0.0.0', prefixLength: 3, use: 'a multicast or reserved' },
  { address: '::', prefixLength: 127, use: 'an unspecified or loopback' },
  { address: 'ff00::', prefixLength: 8, use: 'a multicast' },
];

function refuse(text: string, reason: string): never {
  throw InvalidArgument(`${JSON.stringify(text.slice(0, 80))} ${reason}`);
}

function unicast(text: string, family: Family): string {
  const address = canonicalAddress(text);
  if (!address || familyOf(address) !== family) refuse(text, `is not an IPv${family} address`);

  const special = NOT_FOR_HOSTS.find((range) => contains(range, address));
  return special ? refuse(text, `is ${special.use} address`) : address;
}

function hostAddress(text: string, family: Family): string {
  const cidr = parseCidr(text);
  if (!cidr || cidr.prefixLength === 0) {
    const example = family === 4 ? '192.0.2.10/24' : '2001:db8::10/64';
    refuse(text, `is not an address with a prefix length, such as ${example}`);
  }

  const hostBits = bitsOf(unicast(cidr.address, family)).slice(cidr.prefixLength);
  const hasBroadcast = family === 4 && cidr.prefixLength <= LONGEST_PREFIX_WITH_BROADCAST;
  if (hasBroadcast && /^(0+|1+)$/.test(hostBits)) {
    refuse(text, "is its subnet's network or broadcast address");
  }
  return formatCidr(cidr);
}

function list(items: readonly string[], check: (item: string) => string): string[] {
  if (items.length > MAX_LIST_ITEMS) {
    throw InvalidArgument(`A list may have ${MAX_LIST_ITEMS} items, not ${items.length}`);
  }
  return [...new Set(items.map(check))];
}

function macAddress(text: string): string {
  const mac = canonicalMac(text) ?? refuse(text, 'is not a MAC address');
  const octets = macOctets(mac);
  const isUsable = octets.some(Boolean) && !((octets[0] ?? 0) & GROUP_BIT);
  return isUsable ? mac : refuse(text, 'is not a unicast MAC address');
}

function mtu(bytes: number): number {
  if (bytes === 0 || (bytes >= MTU_RANGE.min && bytes <= MTU_RANGE.max)) return bytes;
  throw InvalidArgument(`The MTU must be from ${MTU_RANGE.min} to ${MTU_RANGE.max}, not ${bytes}`);
}

export function checkedHostName(text: string): string {
  if (HOST_NAME.test(text)) return text;
  return refuse(text, 'is not a host name: up to 64 letters, digits, hyphens and dots');
}

/** The argument of `Apply`, decoded. */
export function changesOf(variants: Record<string, Variant>): Partial<Settings> {
  const fields = new Map<string, Type>(Object.entries(LINK_SETTING_FIELDS));
  return Object.fromEntries(
    Object.entries(variants).map(([name, variant]) => [
      name,
      fromVariant(fields.get(name) ?? refuse(name, 'is not a setting of a link'), variant),
    ]),
  );
}

/**
 * The settings after a change, or InvalidArgument. What the link already has, in its settings or
 * in `held`, passes as it is: a lease may be made static, and a hand-written file may be edited.
 */
export function withChanges(
  current: Settings,
  changes: Partial<Settings>,
  held: readonly string[] = [],
): Settings {
  const known = [...current.Addresses4, ...current.Addresses6, ...held];
  const addresses = (texts: readonly string[], family: Family): string[] =>
    list(texts, (text) =>
      familyOf(text) === family && known.includes(text) ? text : hostAddress(text, family),
    );

  const wanted = { ...current, ...changes };
  const next: Settings = {
    ...wanted,
    Addresses4: addresses(wanted.Addresses4, 4),
    Addresses6: addresses(wanted.Addresses6, 6),
    Gateway4: wanted.Gateway4 && unicast(wanted.Gateway4, 4),
    Gateway6: wanted.Gateway6 && unicast(wanted.Gateway6, 6),
    NameServers: list(wanted.NameServers, (text) =>
      current.NameServers.includes(text) ? text : unicast(text, familyOf(text)),
    ),
    NTPServers: list(wanted.NTPServers, (text) =>
      current.NTPServers.includes(text) ? text : (canonicalAddress(text) ?? checkedHostName(text)),
    ),
    MACAddress: wanted.MACAddress && macAddress(wanted.MACAddress),
    MTU: wanted.MTU === current.MTU ? current.MTU : mtu(wanted.MTU),
  };

  const own = [...next.Addresses4, ...next.Addresses6].map((text) => text.split('/')[0] ?? '');
  const twice = own.find((address, index) => own.indexOf(address) !== index);
  if (twice) refuse(twice, 'is given with two prefix lengths');

  const loop = [next.Gateway4, next.Gateway6].find((gateway) => own.includes(gateway));
  return loop ? refuse(loop, "cannot be both the link's address and its gateway") : next;
}
