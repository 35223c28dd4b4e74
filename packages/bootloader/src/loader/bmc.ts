// The loader's side of in-band IPMI. It sends the bytes that Petitboot sends.

import { Completion, hex, type IpmiRequest, NetFn } from '@pilotlight/ipmi';
import { decodeBootFlags } from '@pilotlight/ipmi/boot-flags';
import { osBootRequest } from '@pilotlight/ipmi/host-sensors';
import type { Ipmi } from './machine.ts';
import { type InterfaceSettings, parseNetworkSettings } from './network-settings.ts';
import { parseOrder, SETTINGS } from './settings.ts';

const AMI_NETFN = 0x3a;
const Commands = {
  SetBootOptions: [NetFn.Chassis, 0x08],
  GetBootOptions: [NetFn.Chassis, 0x09],
  GetDeviceId: [NetFn.App, 0x01],
  GetGoldenDeviceId: [AMI_NETFN, 0x1a],
  GetLanParameter: [NetFn.Transport, 0x02],
} as const;

const BootParameter = { Flags: 0x05, Mailbox: 0x07, Network: 0x61 } as const;
const VALID = 0x80;
const PERSISTENT = 0x40;
const BOOT_FLAGS_BYTES = 5;

const BLOCK_BYTES = 16;
const MAX_BLOCKS = 255;
/** IBM's enterprise number, which marks a mailbox as Petitboot's. */
const MAILBOX_OWNER = Buffer.of(0x02, 0x00, 0x00);

/** The cookie `!pb!`, version 1, then the sizes of a MAC and an IPv4 address. */
const NETWORK_HEADER = Buffer.from('2170622100010604', 'hex');
const NETWORK_OVERRIDE_BYTES = 26;

const LAN_CHANNEL = 1;
const LAN_MAC_PARAMETER = 5;

export type OverrideTarget = 'Network' | 'Disk' | 'CDROM' | 'USB' | 'Safe' | 'Setup';

export interface Override<T> {
  value: T;
  isPersistent: boolean;
}

export interface DeviceId {
  deviceId: number;
  revision: number;
  firmware: string;
  ipmiVersion: string;
}

export interface BmcFacts {
  current?: DeviceId;
  golden?: DeviceId;
  mac?: string;
}

const SOURCE_TARGETS: Partial<Record<string, OverrideTarget>> = {
  Network: 'Network',
  Disk: 'Disk',
  ExternalMedia: 'CDROM',
  RemovableMedia: 'USB',
};

const macText = (bytes: Buffer): string => bytes.toString('hex').replace(/..(?!$)/g, '$&:');

/** Section 20.1. The last four bytes are optional. */
function decodeDeviceId(data: Buffer | undefined): DeviceId | undefined {
  if (data?.length !== 11 && data?.length !== 15) return undefined;
  const [deviceId = 0, revision = 0, major = 0, minorBcd = 0, version = 0] = data;
  return {
    deviceId,
    revision: revision & 0x0f,
    firmware: `${major & 0x7f}.${minorBcd.toString(16).padStart(2, '0')}`,
    ipmiVersion: `${version & 0x0f}.${version >> 4}`,
  };
}

function decodeNetworkOverride(data: Buffer): InterfaceSettings | undefined {
  const body = data.subarray(1 + NETWORK_HEADER.length);
  if (!data.subarray(1, 1 + NETWORK_HEADER.length).equals(NETWORK_HEADER) || body.length < 8) {
    throw new Error('it is not for IPv4 in a known format');
  }
  const [ignore, isStatic] = body.subarray(6);
  const address = `${body.subarray(8, 12).join('.')}/${body[12]}`;
  const gateway = body.subarray(13, 17).some(Boolean) ? body.subarray(13, 17).join('.') : '';
  const method = ignore ? 'ignore' : isStatic ? `static,${address},${gateway}` : 'dhcp';
  return parseNetworkSettings(`${macText(body.subarray(0, 6))},${method}`).interfaces[0];
}

export class Bmc {
  constructor(private readonly ipmi: Ipmi) {}

  /** The response's data, or undefined if the BMC refuses. */
  async #ask(
    [netFn, command]: readonly [number, number],
    ...bytes: number[]
  ): Promise<Buffer | undefined> {
    const { completion, data } = await this.ipmi({
      netFn,
      lun: 0,
      command,
      data: Buffer.from(bytes),
    });
    return completion === Completion.Ok ? Buffer.from(data) : undefined;
  }

  async #tell(request: IpmiRequest): Promise<void> {
    const { completion } = await this.ipmi(request);
    if (completion !== Completion.Ok) throw new Error(`the BMC answered ${hex(completion)}`);
  }

  async #getOption(parameter: number, block = 0): Promise<Buffer | undefined> {
    const reply = await this.#ask(Commands.GetBootOptions, parameter, block, 0);
    // Bit 7 of the echoed number marks a parameter as invalid, so it fails this test too.
    return reply?.[1] === parameter ? reply.subarray(2) : undefined;
  }

  #setOption(...bytes: number[]): Promise<void> {
    const [netFn, command] = Commands.SetBootOptions;
    return this.#tell({ netFn, lun: 0, command, data: Buffer.from(bytes) });
  }

  async bootOverride(): Promise<Override<OverrideTarget> | undefined> {
    const data = await this.#getOption(BootParameter.Flags);
    if (data?.length !== BOOT_FLAGS_BYTES) return undefined;

    const { Enabled, OneTime, BootMode, BootSource } = decodeBootFlags(data);
    const value = BootMode === 'Regular' ? SOURCE_TARGETS[BootSource] : BootMode;
    return Enabled && value ? { value, isPersistent: !OneTime } : undefined;
  }

  clearBootOverride(): Promise<void> {
    return this.#setOption(BootParameter.Flags, VALID, 0, 0, 0, 0);
  }

  async networkOverride(): Promise<Override<InterfaceSettings> | undefined> {
    const data = await this.#getOption(BootParameter.Network);
    const flags = data?.[0] ?? 0;
    const value = data && flags & VALID ? decodeNetworkOverride(data) : undefined;
    return value && { value, isPersistent: Boolean(flags & PERSISTENT) };
  }

  clearNetworkOverride(): Promise<void> {
    return this.#setOption(BootParameter.Network, ...Buffer.alloc(NETWORK_OVERRIDE_BYTES));
  }

  /** The blocks up to the end of the text. None if the mailbox is not meant for us. */
  async #mailboxBlocks(): Promise<Buffer[]> {
    const blocks: Buffer[] = [];
    while (blocks.length < MAX_BLOCKS) {
      const reply = await this.#getOption(BootParameter.Mailbox, blocks.length);
      if (reply?.[0] !== blocks.length) break;

      const block = reply.subarray(1);
      const textStart = blocks.length === 0 ? MAILBOX_OWNER.length : 0;
      if (textStart && !block.subarray(0, textStart).equals(MAILBOX_OWNER)) break;
      blocks.push(block);
      if (block.length < BLOCK_BYTES || block.includes(0, textStart)) break;
    }
    return blocks;
  }

  async mailboxOrder(): Promise<string[] | undefined> {
    const content = Buffer.concat(await this.#mailboxBlocks()).subarray(MAILBOX_OWNER.length);
    const [text = ''] = String(content).split('\0');
    if (text === '') return undefined;

    const prefix = `${SETTINGS.order.name}=`;
    if (!text.startsWith(prefix)) throw new Error(`it does not start with ${prefix}`);
    const order = parseOrder(text.slice(prefix.length));
    return order.length > 0 ? order : undefined;
  }

  async clearMailbox(): Promise<void> {
    for (const block of (await this.#mailboxBlocks()).keys()) {
      await this.#setOption(BootParameter.Mailbox, block, ...Buffer.alloc(BLOCK_BYTES));
    }
  }

  async facts(): Promise<BmcFacts> {
    const current = decodeDeviceId(await this.#ask(Commands.GetDeviceId));
    const golden = decodeDeviceId(await this.#ask(Commands.GetGoldenDeviceId));
    const lan = await this.#ask(Commands.GetLanParameter, LAN_CHANNEL, LAN_MAC_PARAMETER, 0, 0);
    return { current, golden, mac: lan?.length === 7 ? macText(lan.subarray(1)) : undefined };
  }

  reportBootComplete(): Promise<void> {
    return this.#tell(osBootRequest('BootComplete'));
  }
}
