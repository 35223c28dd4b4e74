import { defineInterface, type Infer, t, writable } from '@pilotlight/bus';
import { type Changes, changesOf } from './changes.ts';

const NETWORK = 'xyz.openbmc_project.Network';

export const NETWORK_SERVICE = NETWORK;

/** Each link is a child, such as `eth0`, and each of its addresses a child of the link. */
export const NETWORK_PATH = '/xyz/openbmc_project/network';
export const NETWORK_CONFIG_PATH = `${NETWORK_PATH}/config`;

export const SystemConfiguration = defineInterface(`${NETWORK}.SystemConfiguration`, {
  properties: { HostName: writable(t.string) },
});

export const DhcpConf = t.enum(`${NETWORK}.EthernetInterface.DHCPConf`, [
  'both',
  'v4v6stateless',
  'v6',
  'v6stateless',
  'v4',
  'none',
]);

export const EthernetInterface = defineInterface(`${NETWORK}.EthernetInterface`, {
  properties: {
    InterfaceName: t.string,
    LinkUp: t.boolean,
    NICEnabled: t.boolean,
    Speed: t.uint32, // Mbit/s; 0 if unknown
    MTU: writable(t.uint64),
    DHCPEnabled: writable(DhcpConf),
    DHCP4: writable(t.boolean),
    DHCP6: writable(t.boolean),
    /** The static one, else the one that DHCP or a router gave, else empty. */
    DefaultGateway: writable(t.string),
    DefaultGateway6: writable(t.string),
    /** Those in use, from whatever source. */
    Nameservers: t.array(t.string),
    StaticNameServers: writable(t.array(t.string)),
    NTPServers: t.array(t.string),
    StaticNTPServers: writable(t.array(t.string)),
  },
});

export const MacAddress = defineInterface(`${NETWORK}.MACAddress`, {
  properties: { MACAddress: writable(t.string) },
});

const IpProtocol = t.enum(`${NETWORK}.IP.Protocol`, ['IPv4', 'IPv6']);

export const AddressOrigin = t.enum(`${NETWORK}.IP.AddressOrigin`, [
  'Static',
  'DHCP',
  'LinkLocal',
  'SLAAC',
]);

/** A static address also has Object.Delete. */
export const IpAddress = defineInterface(`${NETWORK}.IP`, {
  properties: {
    Type: IpProtocol,
    Address: t.string,
    PrefixLength: t.byte,
    Gateway: t.string,
    Origin: AddressOrigin,
  },
});

export const IpCreate = defineInterface(`${NETWORK}.IP.Create`, {
  methods: {
    IP: {
      in: {
        ProtocolType: IpProtocol,
        Address: t.string,
        PrefixLength: t.byte,
        Gateway: t.string,
      },
      out: t.objectPath,
    },
  },
});

export const LINK_SETTING_FIELDS = {
  DHCP4: t.boolean,
  DHCP6: t.boolean,
  /** The static addresses, as `192.0.2.10/24`. */
  Addresses4: t.array(t.string),
  Addresses6: t.array(t.string),
  /** Empty for none. */
  Gateway4: t.string,
  Gateway6: t.string,
  NameServers: t.array(t.string),
  NTPServers: t.array(t.string),
  /** Empty, or 0, leaves the hardware's own. */
  MACAddress: t.string,
  MTU: t.uint32,
};

const linkSettings = t.struct(LINK_SETTING_FIELDS);
export type LinkSettingValues = Infer<typeof linkSettings>;

/** On each link: what it is set to, taken as a whole. See `linkChanges`. */
export const LinkSettings = defineInterface('org.pilotlight.Network.Settings', {
  methods: {
    Read: { out: linkSettings },
    /** Throws the InvalidArgument that `Apply` would, and changes nothing. */
    Check: { in: { changes: t.dict(t.string, t.variant) } },
    /** Sets any of the fields in one step, or none. The objects are current when it returns. */
    Apply: { in: { changes: t.dict(t.string, t.variant) } },
  },
});

/** The argument of `Check` and `Apply`. A field that is undefined stays as it is. */
export const linkChanges = (values: Partial<LinkSettingValues>): Changes =>
  changesOf(LINK_SETTING_FIELDS, values);

const IPV4_BITS = 32;

/** 24 gives `255.255.255.0`. */
export function netmaskOf(prefixLength: number): string {
  const mask = 2 ** IPV4_BITS - 2 ** (IPV4_BITS - prefixLength);
  return [24, 16, 8, 0].map((shift) => (mask >>> shift) & 0xff).join('.');
}

/** Undefined unless the text is a netmask, whose ones all come before its zeros. */
export function prefixLengthOf(netmask: string): number | undefined {
  return [...Array(IPV4_BITS + 1).keys()].find((length) => netmaskOf(length) === netmask);
}

/** One DNS label or several, but not what looks like an address: what `HostName` takes. */
export const HOST_NAME =
  /^(?=.{1,64}$)(?![\d.]+$)(?!-)[a-z0-9-]{1,63}(?<!-)(\.(?!-)[a-z0-9-]{1,63}(?<!-))*$/i;
