import { t, toVariant } from '@pilotlight/bus';
import {
  IPMI_COMMANDS_PATH,
  IPMI_PATH,
  IPMI_SERVICE,
  IpmiCommands,
  IpmiServer,
} from '@pilotlight/interfaces/ipmi';
import { Completion, hex, IpmiError, NetFn, nameIn, Privilege } from '@pilotlight/ipmi';
import { UserError } from '@pilotlight/service';
import { defineCommands, print, table, withBmc } from '@pilotlight/service/cli';

const MAX_DATA_BYTES = 255;
const MAX_NET_FN = 0x3f;

const LEVELS = {
  callback: Privilege.Callback,
  user: Privilege.User,
  operator: Privilege.Operator,
  admin: Privilege.Admin,
};

/** Decimal, or hex after `0x`. A leading zero, which ipmitool reads as octal, is refused. */
function parseByte(text: string, what: string, max = 0xff): number {
  if (/^(0|[1-9]\d*|0x[\da-f]+)$/i.test(text) && Number(text) <= max) return Number(text);
  throw new UserError(`${what}: expected 0 to ${max}, or 0x00 to ${hex(max)}, not "${text}"`);
}

function parseNetFn(text: string): number {
  const named = Object.entries(NetFn).find(([name]) => name.toLowerCase() === text.toLowerCase());
  return named?.[1] ?? parseByte(text, 'netfn', MAX_NET_FN);
}

export default defineCommands((cli) =>
  cli
    .command(
      'raw <netfn> <command> [data..]',
      'Send one request and print the response in hex',
      (raw) =>
        raw
          .positional('netfn', {
            type: 'string',
            describe: `A number, or ${Object.keys(NetFn).join(', ').toLowerCase()}`,
            demandOption: true,
          })
          .positional('command', { type: 'string', demandOption: true })
          .positional('data', { type: 'string', array: true, default: [] })
          .option('lun', { type: 'string', default: '0', describe: 'Logical unit, 0 to 3' })
          .option('privilege', {
            choices: Object.keys(LEVELS) as (keyof typeof LEVELS)[],
            default: 'admin' as const,
            describe: 'Ask at this level',
          }),
      (args) => {
        if (args.data.length > MAX_DATA_BYTES) {
          throw new UserError(`A request has at most ${MAX_DATA_BYTES} bytes of data`);
        }
        const request = {
          netFn: parseNetFn(args.netfn),
          lun: parseByte(args.lun, '--lun', 3),
          command: parseByte(args.command, 'command'),
          data: Buffer.from(args.data.map((text) => parseByte(text, 'data'))),
          options: { privilege: toVariant(t.int32, LEVELS[args.privilege]) },
        };

        return withBmc(args, async ({ bus }) => {
          const server = bus.client(IpmiServer, IPMI_SERVICE, IPMI_PATH);
          const { completion, data } = await server.call('execute', request);

          const text = [...data].map((byte) => hex(byte).slice(2)).join(' ');
          print(args, { completion, data: [...data] }, text ? [text] : []);
          if (completion !== Completion.Ok) throw new UserError(new IpmiError(completion).message);
        });
      },
    )
    .command(
      'commands',
      'List the commands that are answered, and who may send them',
      (commands) => commands,
      (args) =>
        withBmc(args, async ({ bus }) => {
          const found = await bus
            .client(IpmiCommands, IPMI_SERVICE, IPMI_COMMANDS_PATH)
            .call('List');
          const commands = found
            .toSorted((a, b) => a.netFn - b.netFn || a.code - b.code)
            .map((entry) => ({ ...entry, privilege: nameIn(Privilege, entry.privilege) }));

          const rows = commands.map((entry) => [
            hex(entry.netFn),
            entry.group ? `${hex(entry.code)} ${hex(entry.group)}` : hex(entry.code),
            entry.hostOnly ? 'Host only' : entry.privilege,
            entry.allowlisted ? 'yes' : 'no',
            entry.name,
          ]);
          print(
            args,
            commands,
            table([['NETFN', 'CODE', 'PRIVILEGE', 'ALLOWLIST', 'NAME'], ...rows]),
          );
        }),
    ),
);
