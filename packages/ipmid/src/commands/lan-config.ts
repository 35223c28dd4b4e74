// IPMI 2.0, sections 23.1 and 23.2: the LAN channel's parameters, as a view of the first link.

import type { Mapper, Values } from '@pilotlight/bus';
import { LAN_SESSIONS_PATH, LanSessions } from '@pilotlight/interfaces/ipmi';
import {
  EthernetInterface,
  IpAddress,
  LinkSettings,
  type LinkSettingValues,
  linkChanges,
  MacAddress,
  NETWORK_PATH,
  netmaskOf,
  prefixLengthOf,
} from '@pilotlight/interfaces/network';
import {
  bit,
  bits,
  bytes,
  type Caller,
  Channel,
  type Command,
  Completion,
  command,
  convert,
  IpmiError,
  NetFn,
  oneOf,
  ParameterCompletion,
  Privilege,
  reserved,
  rest,
  struct,
  u8,
} from '@pilotlight/ipmi';
import type { Context } from '../context.ts';
import {
  findParameter,
  PARAMETER_REVISION_1_1,
  type Parameter,
  parameter,
  setInProgress,
} from '../parameters.ts';

const Selector = {
  SetInProgress: 0,
  AuthenticationSupport: 1,
  AuthenticationEnables: 2,
  Address: 3,
  AddressSource: 4,
  Mac: 5,
  Netmask: 6,
  Gateway: 12,
  GatewayMac: 13,
  BackupGateway: 14,
  BackupGatewayMac: 15,
  AlertDestinations: 17,
  Vlan: 20,
  CipherSuiteCount: 22,
  CipherSuites: 23,
  CipherSuitePrivileges: 24,
} as const;

const NO_ADDRESS = '0.0.0.0';
const USUAL_PREFIX_LENGTH = 24;
const CIPHER_SUITE_SLOTS = 16;

const Ipv4 = convert(
  bytes(4),
  (wire) => wire.join('.'),
  (text) => Uint8Array.from(text.split('.'), Number),
);
const Mac = convert(
  bytes(6),
  (wire) => Buffer.from(wire).toString('hex'),
  (text) => Buffer.from(text.replaceAll(':', ''), 'hex'),
);
const Source = struct({ source: oneOf(4, { Static: 1, Dhcp: 2 }), _: reserved(4) });
const Vlan = struct({ id: bits(12), _: reserved(3), enabled: bit });

const readOnly = (get: () => readonly number[] | Promise<readonly number[]>): Parameter => ({
  get: async () => Uint8Array.from(await get()),
  set() {
    throw new IpmiError(ParameterCompletion.ReadOnly);
  },
});

/** IPMI knows one IPv4 address of one link. A link's further addresses are left as they are. */
class LanLink {
  static async find(mapper: Mapper): Promise<LanLink> {
    const [path] = await mapper.subtreePaths(NETWORK_PATH, [EthernetInterface]);
    if (!path) throw new IpmiError(Completion.NotInPresentState, { reason: 'there is no link' });
    return new LanLink(mapper, path);
  }

  private constructor(
    private readonly mapper: Mapper,
    private readonly path: string,
  ) {}

  settings(): Promise<LinkSettingValues> {
    return this.mapper.client(LinkSettings, this.path).call('Read');
  }

  async apply(changes: Partial<LinkSettingValues>): Promise<void> {
    await this.mapper.client(LinkSettings, this.path).call('Apply', linkChanges(changes));
  }

  mac(): Promise<string> {
    return this.mapper.client(MacAddress, this.path).get('MACAddress');
  }

  gateway(): Promise<string> {
    return this.mapper.client(EthernetInterface, this.path).get('DefaultGateway');
  }

  /** The lease while DHCP is on, and otherwise the first static address. */
  async address(): Promise<Values<typeof IpAddress> | undefined> {
    const { DHCP4, Addresses4 } = await this.settings();
    const paths = await this.mapper.subtreePaths(this.path, [IpAddress]);
    const all = await Promise.all(
      paths.map((path) => this.mapper.client(IpAddress, path).getAll()),
    );

    return all.find(({ Type, Origin, Address, PrefixLength }) =>
      DHCP4 ? Type === 'IPv4' && Origin === 'DHCP' : `${Address}/${PrefixLength}` === Addresses4[0],
    );
  }

  /** Going static keeps the leased address, so that the session that asked is not cut off. */
  async setSource(source: 'Static' | 'Dhcp'): Promise<void> {
    const { DHCP4, Addresses4 } = await this.settings();
    if (DHCP4 === (source === 'Dhcp')) return;
    if (source === 'Dhcp') return this.apply({ DHCP4: true, Addresses4: [], Gateway4: '' });

    const lease = Addresses4.length === 0 ? await this.address() : undefined;
    return this.apply({
      DHCP4: false,
      Addresses4: lease && [`${lease.Address}/${lease.PrefixLength}`],
      Gateway4: lease?.Gateway,
    });
  }

  async staticSettings(): Promise<LinkSettingValues> {
    const settings = await this.settings();
    if (!settings.DHCP4) return settings;
    throw new IpmiError(Completion.NotInPresentState, { reason: 'the address source is DHCP' });
  }
}

function addressParameters({ mapper }: Context): Record<number, Parameter> {
  const link = (): Promise<LanLink> => LanLink.find(mapper);

  /** A netmask that came before any address. There is nothing on the bus for it to be part of. */
  let waitingPrefix: number | undefined;

  async function setAddress(address: string): Promise<void> {
    const lan = await link();
    const [first, ...others] = (await lan.staticSettings()).Addresses4;
    const prefix = first?.split('/')[1] ?? waitingPrefix ?? USUAL_PREFIX_LENGTH;

    const own = address === NO_ADDRESS ? [] : [`${address}/${prefix}`];
    await lan.apply({ Addresses4: [...own, ...others] });
    waitingPrefix = undefined;
  }

  async function setNetmask(netmask: string): Promise<void> {
    const prefix = prefixLengthOf(netmask);
    if (!prefix) throw new IpmiError(Completion.InvalidField, { netmask });

    const lan = await link();
    const [first, ...others] = (await lan.staticSettings()).Addresses4;
    if (first) await lan.apply({ Addresses4: [`${first.split('/')[0]}/${prefix}`, ...others] });
    else waitingPrefix = prefix;
  }

  async function setGateway(gateway: string): Promise<void> {
    const lan = await link();
    await lan.staticSettings();
    await lan.apply({ Gateway4: gateway === NO_ADDRESS ? '' : gateway });
  }

  return {
    [Selector.Address]: parameter(
      Ipv4,
      async () => (await (await link()).address())?.Address ?? NO_ADDRESS,
      setAddress,
    ),
    [Selector.AddressSource]: parameter(
      Source,
      async () =>
        ({ source: (await (await link()).settings()).DHCP4 ? 'Dhcp' : 'Static' }) as const,
      async ({ source }) => (await link()).setSource(source),
    ),
    [Selector.Mac]: parameter(
      Mac,
      async () => (await link()).mac(),
      async (MACAddress) => (await link()).apply({ MACAddress }),
    ),
    [Selector.Netmask]: parameter(
      Ipv4,
      async () => netmaskOf((await (await link()).address())?.PrefixLength ?? waitingPrefix ?? 0),
      setNetmask,
    ),
    [Selector.Gateway]: parameter(
      Ipv4,
      async () => (await (await link()).gateway()) || NO_ADDRESS,
      setGateway,
    ),
  };
}

function channelParameters({ mapper }: Context): Record<number, Parameter> {
  const suites = (): Promise<readonly number[]> =>
    mapper
      .client(LanSessions, LAN_SESSIONS_PATH)
      .get('CipherSuites')
      .then((ids) => [...ids]);

  /** A reserved byte, then a nibble for each suite. */
  async function privileges(): Promise<number[]> {
    const { length } = await suites();
    const limit = (slot: number): number => (slot < length ? Privilege.Admin : 0);
    const pairs = [...Array(CIPHER_SUITE_SLOTS / 2).keys()];
    return [0, ...pairs.map((pair) => limit(2 * pair) | (limit(2 * pair + 1) << 4))];
  }

  return {
    // These two are about IPMI 1.5 sessions, of which no kind is offered.
    [Selector.AuthenticationSupport]: readOnly(() => [0]),
    [Selector.AuthenticationEnables]: readOnly(() => [0, 0, 0, 0, 0]),
    // The kernel finds a gateway's MAC address by itself, and there is no second gateway.
    [Selector.GatewayMac]: readOnly(() => [0, 0, 0, 0, 0, 0]),
    [Selector.BackupGateway]: readOnly(() => [0, 0, 0, 0]),
    [Selector.BackupGatewayMac]: readOnly(() => [0, 0, 0, 0, 0, 0]),
    [Selector.AlertDestinations]: readOnly(() => [0]),
    [Selector.Vlan]: parameter(
      Vlan,
      () => ({ id: 0, enabled: false }),
      ({ enabled }) => {
        if (enabled) throw new IpmiError(Completion.InvalidField, { reason: 'no VLANs' });
      },
    ),
    [Selector.CipherSuiteCount]: readOnly(async () => [(await suites()).length]),
    [Selector.CipherSuites]: readOnly(async () => [0, ...(await suites())]),
    [Selector.CipherSuitePrivileges]: readOnly(privileges),
  };
}

function requireLan(channel: number, caller: Caller): void {
  if ((channel === Channel.Current ? caller.channel : channel) === Channel.Lan) return;
  throw new IpmiError(Completion.InvalidField, { channel });
}

export function lanConfigCommands(context: Context): Command[] {
  const progress = setInProgress(context.clock.monotonic);
  context.warmResets.add(progress.reset);

  const parameters = {
    [Selector.SetInProgress]: progress,
    ...addressParameters(context),
    ...channelParameters(context),
  };

  return [
    command({
      name: 'Set LAN Configuration Parameters',
      netFn: NetFn.Transport,
      code: 0x01,
      privilege: Privilege.Admin,
      request: struct({ channel: bits(4), _: reserved(4), selector: u8, data: rest(1) }),
      async handle({ channel, selector, data }, caller) {
        requireLan(channel, caller);
        await findParameter(parameters, selector).set(data);
      },
    }),

    command({
      name: 'Get LAN Configuration Parameters',
      netFn: NetFn.Transport,
      code: 0x02,
      privilege: Privilege.Operator,
      request: struct({
        channel: bits(4),
        _: reserved(3),
        revisionOnly: bit,
        selector: u8,
        set: u8,
        _block: reserved(8),
      }),
      response: struct({ _: reserved(8, PARAMETER_REVISION_1_1), data: rest() }),
      async handle({ channel, revisionOnly, selector, set }, caller) {
        requireLan(channel, caller);
        if (revisionOnly) return { data: new Uint8Array() };
        return { data: await findParameter(parameters, selector).get(set) };
      },
    }),
  ];
}
