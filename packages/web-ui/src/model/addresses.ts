// Between the text of a form and Redfish's addresses. The BMC checks the addresses themselves.

import type { Ipv4Address, Ipv6Address } from '../redfish/types.ts';

export const wordsOf = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

export function cidrOf(address: Ipv4Address | Ipv6Address): string {
  if ('PrefixLength' in address) return `${address.Address}/${address.PrefixLength}`;
  const bits = address.SubnetMask.split('.').map((octet) => Number(octet).toString(2));
  return `${address.Address}/${bits.join('').replaceAll('0', '').length}`;
}

function split(cidr: string, maxLength: number, example: string): [string, number] {
  const [, address = '', length] = /^([^/]+)\/(\d+)$/.exec(cidr) ?? [];
  if (Number(length) >= 1 && Number(length) <= maxLength) return [address, Number(length)];
  throw new Error(`'${cidr}' needs a prefix length of 1 to ${maxLength}, as in ${example}.`);
}

export const IPV4_EXAMPLE = '192.0.2.10/24';
export const IPV6_EXAMPLE = '2001:db8::10/64';

export function parseIpv4(text: string, gateway: string): Ipv4Address[] {
  if (gateway && wordsOf(text).length === 0) {
    throw new Error('An IPv4 gateway needs a static IPv4 address. Add one, or clear the gateway.');
  }
  return wordsOf(text).map((cidr, index) => {
    const [Address, length] = split(cidr, 32, IPV4_EXAMPLE);
    const mask = -1 << (32 - length);
    const SubnetMask = [24, 16, 8, 0].map((shift) => (mask >>> shift) & 0xff).join('.');
    return { Address, SubnetMask, Gateway: (index === 0 && gateway) || null };
  });
}

export const parseIpv6 = (text: string): Ipv6Address[] =>
  wordsOf(text).map((cidr) => {
    const [Address, PrefixLength] = split(cidr, 128, IPV6_EXAMPLE);
    return { Address, PrefixLength };
  });
