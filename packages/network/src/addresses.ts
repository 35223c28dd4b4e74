// IP and MAC addresses, as text and as bytes.

import { isIPv4, isIPv6 } from 'node:net';
import type { Octets } from '@pilotlight/interfaces/networkd';

const IPV4_BYTES = 4;
const IPV6_GROUPS = 8;

export type Family = 4 | 6;

export interface Cidr {
  address: string;
  prefixLength: number;
}

export const familyOf = (address: string): Family => (address.includes(':') ? 6 : 4);

/** The URL parser writes an IPv6 address in its one canonical form (RFC 5952). */
const canonicalIpv6 = (text: string): string => new URL(`http://[${text}]`).hostname.slice(1, -1);

/** Undefined unless the text is an address. */
export function canonicalAddress(text: string): string | undefined {
  if (isIPv4(text)) return text;
  return isIPv6(text) && !text.includes('%') ? canonicalIpv6(text) : undefined;
}

export function parseCidr(text: string): Cidr | undefined {
  const [, host = '', digits] = /^([^/]+)\/(\d{1,3})$/.exec(text) ?? [];
  const address = canonicalAddress(host);
  const prefixLength = Number(digits);

  if (address === undefined || prefixLength > octetsOf(address).length * 8) return undefined;
  return { address, prefixLength };
}

export const formatCidr = ({ address, prefixLength }: Cidr): string => `${address}/${prefixLength}`;

/** The bytes of a canonical address. */
export function octetsOf(address: string): number[] {
  if (familyOf(address) === 4) return address.split('.').map(Number);

  const [head = [], tail = []] = address.split('::').map((half) => (half ? half.split(':') : []));
  const zeros: string[] = Array(IPV6_GROUPS - head.length - tail.length).fill('0');
  return [...head, ...zeros, ...tail].flatMap((group) => [
    ...Buffer.from(group.padStart(4, '0'), 'hex'),
  ]);
}

export function addressOf(octets: Octets): string {
  if (octets.length === IPV4_BYTES) return octets.join('.');
  return canonicalIpv6(hexGroups(octets, /.{4}/g));
}

export const macOf = (octets: Octets): string => hexGroups(octets, /../g);

/** Takes the forms that people write: with colons, hyphens, dots or nothing between the digits. */
export function canonicalMac(text: string): string | undefined {
  const forms = /^(?:\w\w(?:[:-]\w\w){5}|\w{4}(?:\.?\w{4}){2})$/;
  const digits = text.replace(/[:.-]/g, '');
  if (!forms.test(text) || !/^[0-9a-f]{12}$/i.test(digits)) return undefined;
  return macOf([...Buffer.from(digits, 'hex')]);
}

export const macOctets = (mac: string): number[] => [...Buffer.from(mac.replace(/:/g, ''), 'hex')];

function hexGroups(octets: Octets, group: RegExp): string {
  return Buffer.from(octets).toString('hex').match(group)?.join(':') ?? '';
}

/** The address as a string of ones and zeros. */
export const bitsOf = (address: string): string =>
  octetsOf(address)
    .map((octet) => octet.toString(2).padStart(8, '0'))
    .join('');

export function contains(subnet: Cidr, address: string): boolean {
  if (familyOf(subnet.address) !== familyOf(address)) return false;
  return bitsOf(address).startsWith(bitsOf(subnet.address).slice(0, subnet.prefixLength));
}
