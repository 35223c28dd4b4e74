import { CONSOLE_PATH, CONSOLE_SERVICE, HostConsole } from '@pilotlight/interfaces/console';
import {
  defineCommands,
  type GlobalArgs,
  print,
  type Session,
  table,
  untilInterrupted,
  withBmc,
} from '@pilotlight/service/cli';
import { attachConsole, type ConsoleAttachment } from '@pilotlight/service/console';
import { forwardKeys, forwardPipe, show, showOutput } from './terminal.ts';

const consoleOf = ({ bus }: Session) => bus.client(HostConsole, CONSOLE_SERVICE, CONSOLE_PATH);

function follow(
  args: GlobalArgs,
  scrollback: boolean,
  forwardInput?: (attachment: ConsoleAttachment) => Promise<void>,
): Promise<void> {
  return withBmc(args, async ({ bus, mapper }) => {
    const attachment = attachConsole(mapper, { scrollback });
    await attachment.ready();

    const input = forwardInput ? [forwardInput(attachment)] : [];
    try {
      await Promise.race([untilInterrupted(bus), showOutput(attachment), ...input]);
    } finally {
      attachment.close();
      if (forwardInput) process.stdin.destroy();
    }
  });
}

async function showScrollback(args: GlobalArgs, session: Session): Promise<void> {
  const hostConsole = consoleOf(session);
  const { stream, start, end } = await hostConsole.call('Locate');

  const chunks: Buffer[] = [];
  for (let position = start; position < end; ) {
    const read = await hostConsole.call('Read', { stream, position });
    if (read.stream !== stream) break;
    chunks.push(read.data);
    position = read.position + BigInt(read.data.length);
  }

  const output = Buffer.concat(chunks);
  if (args.json) print(args, { output: output.toString() }, []);
  else await show(output);
}

export default defineCommands((cli) =>
  cli
    .command(
      ['attach', '$0'],
      "Join this terminal to the host's console; Enter, then ~. quits",
      (attach) =>
        attach.option('scrollback', {
          type: 'boolean',
          default: true,
          describe: 'Start with the earlier output (--no-scrollback: only what comes next)',
        }),
      (args) => follow(args, args.scrollback, process.stdin.isTTY ? forwardKeys : forwardPipe),
    )
    .command(
      'log',
      "Print the host's earlier output",
      (log) =>
        log.option('follow', { alias: 'f', type: 'boolean', describe: 'Then keep printing' }),
      (args) =>
        args.follow ? follow(args, true) : withBmc(args, (bmc) => showScrollback(args, bmc)),
    )
    .command(
      'send <line>',
      'Type one line, and Enter',
      (send) => send.positional('line', { type: 'string', demandOption: true }),
      (args) =>
        withBmc(args, ({ mapper }) => attachConsole(mapper).write(Buffer.from(`${args.line}\r`))),
    )
    .command(
      'break',
      'Send a serial break',
      (command) => command,
      (args) => withBmc(args, (bmc) => consoleOf(bmc).call('SendBreak')),
    )
    .command(
      'status',
      'Show whether the port is open, and how much output is kept',
      (status) => status,
      (args) =>
        withBmc(args, async (bmc) => {
          const { Connected: connected, Baud: baud } = await consoleOf(bmc).getAll();
          const { start, end } = await consoleOf(bmc).call('Locate');
          const status = { connected, baud, receivedBytes: end, keptBytes: end - start };
          print(args, status, table(Object.entries(status)));
        }),
    ),
);
