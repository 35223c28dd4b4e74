// IPMI 2.0, sections 22.1 to 22.8: what the host's driver uses, and the commands that it fetches.

import { HOST_CONTROL_PATH } from '@pilotlight/interfaces/control';
import {
  HOST_IPMI_PATH,
  HOST_IPMI_SERVICE,
  HostControl,
  HostIpmi,
} from '@pilotlight/interfaces/ipmi';
import { HOST_PATH, Host } from '@pilotlight/interfaces/state';
import {
  bit,
  Channel,
  type Command,
  Completion,
  command,
  type Decoded,
  IpmiError,
  NetFn,
  oneOf,
  Privilege,
  reserved,
  struct,
  u8,
} from '@pilotlight/ipmi';
import type { Context } from '../context.ts';
import { HostQueue } from '../host-queue.ts';
import { lazy } from '../lazy.ts';

const QUEUE_EMPTY = 0x80;

const GlobalEnables = struct({
  messageInterrupt: bit,
  eventInterrupt: bit,
  eventBuffer: bit,
  eventLogging: bit,
  _: reserved(4),
});

type Enables = Decoded<typeof GlobalEnables>;

const DEFAULT_ENABLES: Enables = {
  messageInterrupt: false,
  eventInterrupt: false,
  eventBuffer: true,
  eventLogging: true,
};

const MessageFlags = struct({ _message: reserved(1), eventBufferFull: bit, _: reserved(6) });

/** The OEM event record that OpenPOWER firmware takes as a command. */
const HostCommandRecord = struct({
  _recordId: reserved(16, 0x5555),
  _recordType: reserved(8, 0xc0),
  _timestamp: reserved(32),
  _manufacturer: reserved(24),
  _netFn: reserved(8, 0x3a),
  command: oneOf(8, { SoftOff: 0x04, Heartbeat: 0xff }),
  _argument: reserved(8),
  _unused: reserved(24, 0xff_ffff),
});

export interface SystemInterface {
  readonly commands: Command[];
  /** Whether the host wants events to go to the SEL. */
  logsEvents(): boolean;
}

export function systemInterface(context: Context): SystemInterface {
  const { bus, mapper, clock, warmResets, onStop } = context;
  const bridge = bus.client(HostIpmi, HOST_IPMI_SERVICE, HOST_IPMI_PATH);
  let enables = DEFAULT_ENABLES;

  const queue = new HostQueue(clock, (command, fetched) =>
    control.emit('CommandComplete', { command, result: fetched ? 'Success' : 'Failure' }),
  );

  const callAttention = (): Promise<boolean> =>
    bridge.call('setAttention').then(
      (result) => result >= 0n,
      () => false,
    );

  // A soft off that was meant for one boot must not end the next.
  const watchHost = lazy(() =>
    mapper.client(Host, HOST_PATH).onChange(({ CurrentHostState }) => {
      if (CurrentHostState === 'Off' || CurrentHostState === 'TransitioningToRunning') {
        queue.failAll();
      }
    }),
  );

  const control = bus.serve(HOST_CONTROL_PATH, HostControl, {
    methods: {
      async Execute({ command }) {
        await watchHost();
        queue.add(command);
        if (!enables.eventBuffer || !(await callAttention())) queue.fail(command);
      },
    },
  });

  onStop(() => queue.failAll());
  warmResets.add(() => {
    enables = DEFAULT_ENABLES;
  });

  const hostOnly = { netFn: NetFn.App, privilege: Privilege.Admin, onlyOn: Channel.System };

  const commands = [
    command({
      ...hostOnly,
      name: 'Set BMC Global Enables',
      code: 0x2e,
      request: GlobalEnables,
      handle(wanted) {
        enables = wanted;
      },
    }),

    command({
      name: 'Get BMC Global Enables',
      netFn: NetFn.App,
      code: 0x2f,
      privilege: Privilege.User,
      response: GlobalEnables,
      handle: () => enables,
    }),

    command({
      ...hostOnly,
      name: 'Clear Message Flags',
      code: 0x30,
      request: MessageFlags,
      handle({ eventBufferFull }) {
        if (eventBufferFull) queue.failAll();
      },
    }),

    command({
      ...hostOnly,
      name: 'Get Message Flags',
      code: 0x31,
      response: MessageFlags,
      handle: () => ({ eventBufferFull: !queue.isEmpty }),
    }),

    // Nothing is bridged to the host, so its message queue is always empty.
    command({
      ...hostOnly,
      name: 'Get Message',
      code: 0x33,
      handle() {
        throw new IpmiError(QUEUE_EMPTY);
      },
    }),

    command({
      ...hostOnly,
      name: 'Read Event Message Buffer',
      code: 0x35,
      response: HostCommandRecord,
      handle() {
        const next = queue.take();
        if (!next) throw new IpmiError(QUEUE_EMPTY);
        if (!queue.isEmpty) void callAttention();
        return { command: next };
      },
    }),

    command({
      name: 'Get BT Interface Capabilities',
      netFn: NetFn.App,
      code: 0x36,
      privilege: Privilege.User,
      response: struct({ requests: u8, inputBytes: u8, outputBytes: u8, seconds: u8, retries: u8 }),
      handle(_, { channel }) {
        if (channel === Channel.Lan) throw new IpmiError(Completion.InvalidCommand);
        // The smallest buffers that BT allows, which are also those of the ASPEED chips.
        return { requests: 1, inputBytes: 64, outputBytes: 64, seconds: 5, retries: 1 };
      },
    }),
  ];

  return { commands, logsEvents: () => enables.eventLogging };
}
