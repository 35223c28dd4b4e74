// IPMI 2.0, sections 28.12 and 28.13. The settings service keeps the values.

import {
  BOOT_MAILBOX_BYTES,
  BOOT_PATH,
  BootOverride,
  bootChanges,
  IpmiBootOptions,
} from '@pilotlight/interfaces/control';
import {
  bit,
  bits,
  bytes,
  type Command,
  Completion,
  command,
  decode,
  type Field,
  IpmiError,
  NetFn,
  Privilege,
  reserved,
  rest,
  struct,
  u8,
} from '@pilotlight/ipmi';
import { decodeBootFlags, encodeBootFlags } from '@pilotlight/ipmi/boot-flags';
import { SerialQueue } from '@pilotlight/service';
import type { Context } from '../context.ts';
import { checkedNetworkOverride, NO_NETWORK_OVERRIDE } from '../network-override.ts';
import type { OverrideExpiry } from '../override-expiry.ts';
import {
  BLOCK_BYTES,
  findParameter,
  type Parameter,
  parameter,
  readBlock,
  setInProgress,
  withBlock,
} from '../parameters.ts';

const PARAMETER_VERSION = 1;
const INITIATOR_INFO_BYTES = 9;
const IANA_BYTES = 3;
const PETITBOOT_NETWORK = 0x61;

const Acknowledgement = struct({ mask: bits(5), _: reserved(3), flags: bits(5), __: reserved(3) });
const MailboxWrite = struct({ block: u8, data: rest(1, BLOCK_BYTES) });

const lowBits = (width: number): Field<{ value: number }> =>
  struct({ value: bits(width), _: reserved(8 - width) });

function bootParameters(context: Context, expiry: OverrideExpiry): Record<number, Parameter> {
  const { mapper, clock, warmResets } = context;
  const override = mapper.client(BootOverride, BOOT_PATH);
  const options = mapper.client(IpmiBootOptions, BOOT_PATH);

  const progress = setInProgress(clock.monotonic);
  warmResets.add(progress.reset);

  const stored = (
    name: 'ServicePartition' | 'ServicePartitionScan' | 'ValidBitClearing',
    width: number,
  ): Parameter =>
    parameter(
      lowBits(width),
      async () => ({ value: await options.get(name) }),
      ({ value }) => options.set(name, value),
    );

  return {
    0: progress,
    1: stored('ServicePartition', 8),
    2: stored('ServicePartitionScan', 2),
    3: stored('ValidBitClearing', 5),

    4: parameter(
      Acknowledgement,
      async () => ({ mask: 0, flags: await options.get('Unacknowledged') }),
      async ({ mask, flags }) => {
        const kept = (await options.get('Unacknowledged')) & ~mask;
        await options.set('Unacknowledged', kept | (flags & mask));
      },
    ),

    5: {
      get: async () => encodeBootFlags(await override.call('Read')),
      async set(data) {
        const flags = decodeBootFlags(data);
        await override.call('Apply', bootChanges(flags));
        await expiry.flagsWritten(flags);
      },
    },

    6: parameter(
      bytes(INITIATOR_INFO_BYTES),
      async () => Buffer.concat([await options.get('InitiatorInfo')], INITIATOR_INFO_BYTES),
      (info) => options.set('InitiatorInfo', Buffer.from(info)),
    ),

    7: {
      async get(block) {
        const mailbox = await options.get('Mailbox');
        return Uint8Array.of(block, ...readBlock(mailbox, block, BOOT_MAILBOX_BYTES));
      },
      async set(request) {
        const { block, data } = decode(MailboxWrite, request);
        if (block === 0 && data.length < IANA_BYTES) throw new IpmiError(Completion.InvalidLength);

        const mailbox = await options.get('Mailbox');
        await options.set('Mailbox', withBlock(mailbox, block, data, BOOT_MAILBOX_BYTES));
      },
    },

    [PETITBOOT_NETWORK]: {
      async get() {
        const network = await options.get('NetworkOverride');
        return network.length > 0 ? network : NO_NETWORK_OVERRIDE;
      },
      set: (data) => options.set('NetworkOverride', checkedNetworkOverride(data)),
    },
  };
}

export function bootOptionCommands(context: Context, expiry: OverrideExpiry): Command[] {
  const parameters = bootParameters(context, expiry);
  // Some writes read first, and must not lose one another.
  const writes = new SerialQueue();

  return [
    command({
      name: 'Set System Boot Options',
      netFn: NetFn.Chassis,
      code: 0x08,
      privilege: Privilege.Operator,
      request: struct({ selector: bits(7), lock: bit, data: rest() }),
      async handle({ selector, lock, data }) {
        const found = findParameter(parameters, selector);
        // A lock that nothing honoured would be a lie.
        if (lock) throw new IpmiError(Completion.InvalidField, { lock });
        await writes.run(() => found.set(data));
      },
    }),

    command({
      name: 'Get System Boot Options',
      netFn: NetFn.Chassis,
      code: 0x09,
      privilege: Privilege.Operator,
      request: struct({ selector: bits(7), _: reserved(1), setSelector: u8, _block: reserved(8) }),
      response: struct({ _version: reserved(8, PARAMETER_VERSION), selector: u8, data: rest() }),
      handle: async ({ selector, setSelector }) => ({
        selector,
        data: await findParameter(parameters, selector).get(setSelector),
      }),
    }),
  ];
}
