// The BMC's own network interfaces.

import { isIPv4, isIPv6 } from 'node:net';
import { leafOf, parentOf } from '@pilotlight/bus';
import {
  EthernetInterface,
  HOST_NAME,
  IpAddress,
  LinkSettings,
  type LinkSettingValues,
  linkChanges,
  MacAddress,
  NETWORK_CONFIG_PATH,
  NETWORK_PATH,
  netmaskOf,
  prefixLengthOf,
  SystemConfiguration,
} from '@pilotlight/interfaces/network';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { listOf, patched, patchedTexts, textListOf } from '../protocol/arrays.ts';
import { anyOf, badValue, integer, text } from '../protocol/body.ts';
import { collection, type Json, operation, type Resource } from '../protocol/resource.ts';
import { BMC_NICS } from '../uris.ts';

const MAX_MTU = 65_535;

const IPV4_ORIGINS = { Static: 'Static', DHCP: 'DHCP', LinkLocal: 'IPv4LinkLocal', SLAAC: null };
const IPV6_ORIGINS = { Static: 'Static', DHCP: 'DHCPv6', LinkLocal: 'LinkLocal', SLAAC: 'SLAAC' };

const ipv4 = z.string().check(z.refine(isIPv4));
const ipv6 = z.string().check(z.refine(isIPv6));
const netmask = z.string().check(z.refine((mask) => prefixLengthOf(mask) !== undefined));

export const hostName = z.string().check(z.regex(HOST_NAME));

const Static4 = anyOf({
  Address: ipv4,
  SubnetMask: netmask,
  Gateway: z.nullable(ipv4),
  AddressOrigin: z.literal('Static'),
});
const Static6 = anyOf({ Address: ipv6, PrefixLength: integer(1, 128) });

const Changes = anyOf({
  HostName: hostName,
  MACAddress: text(17),
  MTUSize: integer(1, MAX_MTU),
  DHCPv4: z.strictObject({ DHCPEnabled: z.boolean() }),
  DHCPv6: z.strictObject({ OperatingMode: z.enum(['Enabled', 'Disabled']) }),
  IPv4StaticAddresses: listOf(Static4),
  IPv6StaticAddresses: listOf(Static6),
  IPv6StaticDefaultGateways: listOf(anyOf({ Address: ipv6 })).check(z.maxLength(1)),
  StaticNameServers: textListOf(z.union([ipv4, ipv6])),
});

const split = (cidr: string): [address: string, prefixLength: number] => {
  const [address = '', length] = cidr.split('/');
  return [address, Number(length)];
};

function statics({ Addresses4, Addresses6, Gateway4, Gateway6 }: LinkSettingValues) {
  return {
    IPv4StaticAddresses: Addresses4.map(split).map(([Address, length], index) => ({
      Address,
      SubnetMask: netmaskOf(length),
      Gateway: (index === 0 && Gateway4) || null,
      AddressOrigin: 'Static' as const,
    })),
    IPv6StaticAddresses: Addresses6.map(split).map(([Address, PrefixLength]) => ({
      Address,
      PrefixLength,
    })),
    IPv6StaticDefaultGateways: Gateway6 ? [{ Address: Gateway6 }] : [],
  };
}

function cidr(property: string, address: string | undefined, length: number | undefined): string {
  if (address && length !== undefined) return `${address}/${length}`;
  throw badValue(property, 'A new entry needs an address and its mask or prefix length');
}

function settingsFor(asked: z.infer<typeof Changes>, now: LinkSettingValues) {
  const current = statics(now);
  const { IPv4StaticAddresses: four, IPv6StaticAddresses: six } = asked;
  const { IPv6StaticDefaultGateways: routers, StaticNameServers: servers } = asked;
  const addresses4 = four && patched<z.infer<typeof Static4>>(current.IPv4StaticAddresses, four);
  const addresses6 = six && patched(current.IPv6StaticAddresses, six);

  const gateways = new Set(addresses4?.flatMap(({ Gateway }) => Gateway || []));
  if (gateways.size > 1) throw badValue('IPv4StaticAddresses', 'A link has one IPv4 gateway');

  return linkChanges({
    MACAddress: asked.MACAddress,
    MTU: asked.MTUSize,
    DHCP4: asked.DHCPv4?.DHCPEnabled,
    DHCP6: asked.DHCPv6 && asked.DHCPv6.OperatingMode === 'Enabled',
    Addresses4: addresses4?.map(({ Address, SubnetMask = '' }) =>
      cidr('IPv4StaticAddresses', Address, prefixLengthOf(SubnetMask)),
    ),
    Addresses6: addresses6?.map(({ Address, PrefixLength }) =>
      cidr('IPv6StaticAddresses', Address, PrefixLength),
    ),
    Gateway4: addresses4 && ([...gateways][0] ?? ''),
    Gateway6: routers && (patched(current.IPv6StaticDefaultGateways, routers)[0]?.Address ?? ''),
    NameServers: servers && patchedTexts(now.NameServers, servers),
  });
}

export function bmcNetwork({ machine, mapper }: Redfish): Resource[] {
  const settingsOf = (id: string) => mapper.client(LinkSettings, `${NETWORK_PATH}/${id}`);

  async function read({ id }: { id: string }): Promise<Json | undefined> {
    const network = await machine.view('network');
    const path = `${NETWORK_PATH}/${id}`;
    const link = network.get(path, EthernetInterface);
    if (!link) return undefined;

    const addresses = network
      .entries(IpAddress)
      .flatMap(([at, address]) => (parentOf(at) === path ? address : []));

    return {
      Id: id,
      Name: `BMC Ethernet Interface ${id}`,
      Status: { State: link.NICEnabled ? 'Enabled' : 'Disabled', Health: 'OK' },
      InterfaceEnabled: link.NICEnabled,
      LinkStatus: link.LinkUp ? 'LinkUp' : 'LinkDown',
      SpeedMbps: link.Speed || null,
      MTUSize: Number(link.MTU),
      MACAddress: network.get(path, MacAddress)?.MACAddress,
      HostName: network.get(NETWORK_CONFIG_PATH, SystemConfiguration)?.HostName,
      DHCPv4: { DHCPEnabled: link.DHCP4 },
      DHCPv6: { OperatingMode: link.DHCP6 ? 'Enabled' : 'Disabled' },
      IPv4Addresses: addresses
        .filter(({ Type }) => Type === 'IPv4')
        .map(({ Address, PrefixLength, Origin }) => ({
          Address,
          SubnetMask: netmaskOf(PrefixLength),
          Gateway: link.DefaultGateway || null,
          AddressOrigin: IPV4_ORIGINS[Origin],
        })),
      IPv6Addresses: addresses
        .filter(({ Type }) => Type === 'IPv6')
        .map(({ Address, PrefixLength, Origin }) => ({
          Address,
          PrefixLength,
          AddressOrigin: IPV6_ORIGINS[Origin],
        })),
      IPv6DefaultGateway: link.DefaultGateway6 || null,
      NameServers: link.Nameservers,
      StaticNameServers: link.StaticNameServers,
      ...statics(await settingsOf(id).call('Read')),
    };
  }

  const patch = operation({
    role: 'Administrator',
    body: Changes,
    async run(asked, { id }) {
      const link = settingsOf(id);
      const settings = settingsFor(asked, await link.call('Read'));

      if (Object.keys(settings.changes).length > 0) await link.call('Apply', settings);
      if (!asked.HostName) return;
      await mapper.client(SystemConfiguration, NETWORK_CONFIG_PATH).set('HostName', asked.HostName);
    },
  });

  return [
    collection(BMC_NICS, 'EthernetInterface', 'BMC Ethernet Interfaces', async () =>
      (await machine.view('network')).paths(EthernetInterface).map(leafOf),
    ),
    { path: `${BMC_NICS}/{id}`, type: 'EthernetInterface', role: 'ReadOnly', read, patch },
  ];
}
