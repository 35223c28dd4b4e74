// A link as it is now: what networkd sees of it, beside what its file says.

import type { Infer } from '@pilotlight/bus';
import type { AddressOrigin, LinkSettingValues as Settings } from '@pilotlight/interfaces/network';
import type { NetworkdLink } from '@pilotlight/interfaces/networkd';
import {
  addressOf,
  type Cidr,
  type Family,
  familyOf,
  formatCidr,
  macOf,
  parseCidr,
} from './addresses.ts';

type Origin = Infer<typeof AddressOrigin>;

export interface LinkAddress extends Cidr {
  origin: Origin;
  /** Whether it comes from the settings, and so can be deleted. */
  isSet: boolean;
}

export interface Link {
  readonly seen: NetworkdLink;
  /** The text of the file that applies; empty if none does. */
  readonly file: string;
  readonly settings: Settings;
  readonly speedMbps: number;
}

const SCOPE_LINK = 253;
const ORIGINS: Record<string, Origin> = { DHCPv4: 'DHCP', DHCPv6: 'DHCP', NDisc: 'SLAAC' };

const staticAddresses = ({ Addresses4, Addresses6 }: Settings): string[] => [
  ...Addresses4,
  ...Addresses6,
];

export const hasCarrier = ({ CarrierState }: NetworkdLink): boolean =>
  ['carrier', 'degraded-carrier', 'enslaved'].includes(CarrierState);

export const macAddressOf = ({ HardwareAddress = [] }: NetworkdLink): string =>
  macOf(HardwareAddress);

/** The addresses that the kernel has. */
export function heldAddresses({ Addresses = [] }: NetworkdLink): LinkAddress[] {
  return Addresses.map(({ Address, PrefixLength, Scope, ConfigSource }) => ({
    address: addressOf(Address),
    prefixLength: PrefixLength,
    origin: ORIGINS[ConfigSource] ?? (Scope === SCOPE_LINK ? 'LinkLocal' : 'Static'),
    isSet: false,
  }));
}

/** The static addresses, which wait for a cable if there is none, and then the kernel's others. */
export function addressesOf({ seen, settings }: Link): LinkAddress[] {
  const set = staticAddresses(settings);
  return [
    ...set.flatMap((text): LinkAddress[] => {
      const cidr = parseCidr(text);
      return cidr ? [{ ...cidr, origin: 'Static', isSet: true }] : [];
    }),
    ...heldAddresses(seen).filter((address) => !set.includes(formatCidr(address))),
  ];
}

export function gatewayOf({ seen, settings }: Link, family: Family): string {
  const learned = (seen.Routes ?? [])
    .flatMap(({ DestinationPrefixLength, Gateway }) =>
      DestinationPrefixLength === 0 && Gateway ? [addressOf(Gateway)] : [],
    )
    .find((gateway) => familyOf(gateway) === family);

  return settings[`Gateway${family}`] || (learned ?? '');
}

/** What of a change the kernel does not show yet; undefined once it shows all. */
export function outstanding(seen: NetworkdLink, old: Settings, next: Settings): string | undefined {
  if (next.MACAddress && next.MACAddress !== macAddressOf(seen)) return 'the MAC address';
  if (next.MTU && next.MTU !== seen.MTU) return 'the MTU';
  if (!hasCarrier(seen)) return undefined;

  const held = heldAddresses(seen);
  const statics = held.filter(({ origin }) => origin === 'Static').map(formatCidr);
  const wanted = staticAddresses(next);
  const missing = wanted.find((address) => !held.map(formatCidr).includes(address));
  if (missing) return `the address ${missing}`;

  const left = staticAddresses(old).find((one) => !wanted.includes(one) && statics.includes(one));
  return left && `the removal of ${left}`;
}
