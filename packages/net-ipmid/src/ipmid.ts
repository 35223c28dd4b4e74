import { BusError, isAbsent, StandardError, t, toVariant } from '@pilotlight/bus';
import {
  IPMI_COMMANDS_PATH,
  IPMI_PATH,
  IPMI_SERVICE,
  IpmiCommands,
  IpmiServer,
} from '@pilotlight/interfaces/ipmi';
import { type Caller, Completion, type IpmiResponse, NetFn } from '@pilotlight/ipmi';
import type { ServiceContext } from '@pilotlight/service';
import { failure, type LanRequest } from './wire/message.ts';

/** The service that answers every command that is not about sessions. */
export interface IpmidPort {
  execute(request: LanRequest, caller: Caller): Promise<IpmiResponse>;
  /** Undefined for a command that it does not list. */
  nameOf(request: LanRequest): Promise<string | undefined>;
}

const keyOf = (netFn: number, code: number, group: number): number =>
  (group << 16) | (netFn << 8) | code;

export function busIpmid({ bus }: ServiceContext): IpmidPort {
  const server = bus.client(IpmiServer, IPMI_SERVICE, IPMI_PATH);
  let names: Promise<Map<number, string>> | undefined;

  bus.names.onChange(({ name }) => {
    if (name === IPMI_SERVICE) names = undefined;
  });

  async function listNames(): Promise<Map<number, string>> {
    const listing = bus.client(IpmiCommands, IPMI_SERVICE, IPMI_COMMANDS_PATH).call('List');
    const commands = await listing.catch((error: unknown) => {
      // OpenBMC's own ipmid has no such list, and would be asked again in vain.
      if (!isAbsent(error)) names = undefined;
      return [];
    });
    return new Map(commands.map((one) => [keyOf(one.netFn, one.code, one.group), one.name]));
  }

  return {
    async execute({ netFn, lun, command, data }, { privilege, userId = 0, sessionId = 0 }) {
      const options = {
        privilege: toVariant(t.int32, privilege),
        userId: toVariant(t.int32, userId),
        currentSessionId: toVariant(t.uint32, sessionId),
      };
      try {
        return await server.call('execute', { netFn, lun, command, data, options });
      } catch (error) {
        if (!(error instanceof BusError)) throw error;
        const isLate = StandardError.Timeout.is(error);
        return failure(isLate ? Completion.Timeout : Completion.DestinationUnavailable);
      }
    },

    async nameOf({ netFn, command, data }) {
      names ??= listNames();
      return (await names).get(keyOf(netFn, command, netFn === NetFn.Group ? (data[0] ?? 0) : 0));
    },
  };
}
