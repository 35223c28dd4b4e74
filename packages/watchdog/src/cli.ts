import type { Client } from '@pilotlight/bus';
import { WATCHDOG_PATH, Watchdog, WatchdogAction } from '@pilotlight/interfaces/watchdog';
import { flag, UserError } from '@pilotlight/service';
import {
  defineCommands,
  type GlobalArgs,
  print,
  printChecked,
  table,
  withBmc,
} from '@pilotlight/service/cli';
import { readEnvFile } from '@pilotlight/service/config/text';
import { type Config, checkConfig } from './config.ts';
import { parseAction, parsePath } from './settings.ts';

type Args = GlobalArgs & { path: string };

const PATH = {
  type: 'string',
  default: WATCHDOG_PATH,
  describe: "The watchdog's object path",
  coerce: parsePath,
} as const;

const INTERVAL = {
  type: 'string',
  describe: 'Milliseconds from a ping to the timeout',
  coerce: (text: string): number => flag.integer('', { min: 1, default: 1 }).read([text]),
} as const;

/** Makes a change, and prints the state that it leaves. */
function operate(
  args: Args,
  change?: (watchdog: Client<typeof Watchdog>) => unknown,
): Promise<void> {
  return withBmc(args, async ({ mapper }) => {
    const watchdog = mapper.client(Watchdog, args.path);
    await change?.(watchdog);

    const values = await watchdog.getAll();
    const status = {
      enabled: values.Enabled,
      intervalMs: values.Interval,
      remainingMs: values.TimeRemaining,
      action: values.ExpireAction,
      use: values.CurrentTimerUse,
      expiredUse: values.ExpiredTimerUse,
    };
    const idle = status.remainingMs > 0n ? 'fallback running' : 'stopped';
    const rows = [
      ['State', status.enabled ? 'running' : idle],
      ['Interval', `${status.intervalMs} ms`],
      ['Remaining', `${status.remainingMs} ms`],
      ['Action', status.action],
      ['Use', status.use],
      ['Last expired', status.expiredUse === 'Reserved' ? '-' : status.expiredUse],
    ];
    print(args, status, table(rows));
  });
}

function describeConfig({ fallback, ...config }: Config): string[] {
  return table([
    ['Object', config.path],
    ['Bus name', config.service],
    ['Interval', `${config.intervalMs} ms, at least ${config.minIntervalMs} ms`],
    ['Boot timeout', config.bootTarget ?? 'none: boots are not timed'],
    ['Silent host', config.silentHost],
    ...Object.entries(config.units),
    ['Fallback', fallback ? `${fallback.action} after ${fallback.intervalMs} ms` : 'none'],
  ]);
}

export default defineCommands((cli) =>
  cli
    .command(
      'status',
      'Show the timer',
      (command) => command.option('path', PATH),
      (args) => operate(args),
    )
    .command(
      'set <interval>',
      'Change the interval; a running countdown starts over',
      (command) =>
        command.positional('interval', { ...INTERVAL, demandOption: true }).option('path', PATH),
      (args) =>
        operate(args, async (watchdog) => {
          await watchdog.set('Interval', BigInt(args.interval));
          await watchdog.call('ResetTimeRemaining', { EnableWatchdog: false });
        }),
    )
    .command(
      'start',
      'Start the countdown',
      (command) =>
        command
          .option('path', PATH)
          .option('interval', INTERVAL)
          .option('action', {
            type: 'string',
            describe: `What a timeout does: ${WatchdogAction.members.join(', ')}`,
            coerce: parseAction,
          }),
      (args) =>
        operate(args, async (watchdog) => {
          if (args.action) await watchdog.set('ExpireAction', args.action);
          if (args.interval) await watchdog.set('Interval', BigInt(args.interval));
          await watchdog.set('Initialized', true);
          await watchdog.call('ResetTimeRemaining', { EnableWatchdog: true });
        }),
    )
    .command(
      'ping',
      'Start a running countdown over, as the host does',
      (command) => command.option('path', PATH),
      (args) =>
        operate(args, async (watchdog) => {
          if ((await watchdog.get('TimeRemaining')) === 0n) {
            throw new UserError('The watchdog is stopped; "start" starts it');
          }
          await watchdog.call('ResetTimeRemaining', { EnableWatchdog: false });
        }),
    )
    .command(
      'stop',
      'Stop the countdown',
      (command) => command.option('path', PATH),
      (args) => operate(args, (watchdog) => watchdog.set('Enabled', false)),
    )
    .command(
      'check <file>',
      'Print an environment file as it is understood',
      (command) => command.positional('file', { type: 'string', demandOption: true }),
      async (args) => {
        const checked = checkConfig(await readEnvFile(args.file), args.file);
        printChecked(args, checked, describeConfig(checked.value));
      },
    ),
);
