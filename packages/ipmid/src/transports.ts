// The two ways in which a request reaches ipmid, and the channel that each sender stands for.

import type { Bus, Variant } from '@pilotlight/bus';
import {
  CHANNEL_NAME_PREFIX,
  HOST_IPMI_SERVICE,
  HostIpmi,
  IPMI_PATH,
  IpmiServer,
} from '@pilotlight/interfaces/ipmi';
import {
  type Caller,
  Channel,
  type IpmiRequest,
  type IpmiResponse,
  Privilege,
} from '@pilotlight/ipmi';
import { type Log, messageOf } from '@pilotlight/service';

export type Dispatch = (request: IpmiRequest, caller: Caller) => Promise<IpmiResponse>;

const HOST: Caller = { channel: Channel.System, privilege: Privilege.Admin };

function channelOf(busNames: readonly string[]): number {
  if (busNames.some((name) => name.startsWith(`${CHANNEL_NAME_PREFIX}eth`))) return Channel.Lan;

  const isBridge = (name: string): boolean =>
    name === HOST_IPMI_SERVICE || name.startsWith(CHANNEL_NAME_PREFIX);
  return busNames.some(isBridge) ? Channel.System : Channel.Local;
}

function callerOf(busNames: readonly string[], options: Record<string, Variant>): Caller {
  const channel = channelOf(busNames);
  const number = (name: string): number | undefined => {
    const value = options[name]?.value;
    return typeof value === 'number' ? value : undefined;
  };

  // A channel without sessions has every right, unless the request itself asks for fewer.
  const isUnlimited = channel !== Channel.Lan && options.privilege === undefined;
  const claimed = Object.values(Privilege).find((level) => level === number('privilege'));

  return {
    channel,
    privilege: isUnlimited ? Privilege.Admin : (claimed ?? Privilege.None),
    userId: number('userId'),
    sessionId: number('currentSessionId'),
  };
}

const replyTo = ({ netFn, lun, command }: IpmiRequest, { completion, data }: IpmiResponse) => ({
  netFn: netFn | 1,
  lun,
  command,
  completion,
  data: Buffer.from(data),
});

export async function serveTransports(bus: Bus, log: Log, dispatch: Dispatch): Promise<void> {
  bus.serve(IPMI_PATH, IpmiServer, {
    methods: {
      execute: async (request, sender) =>
        replyTo(request, await dispatch(request, callerOf(sender.names(), request.options))),
    },
  });

  const fromBridge = { sender: HOST_IPMI_SERVICE };
  await bus.on(HostIpmi, 'ReceivedMessage', fromBridge, async (request, { sender, path }) => {
    const reply = { seq: request.seq, ...replyTo(request, await dispatch(request, HOST)) };
    await bus
      .client(HostIpmi, sender, path)
      .call('sendMessage', reply)
      .catch((error: unknown) => log.warn(`The host bridge took no reply: ${messageOf(error)}`));
  });
}
