import { SETTINGS_PATH, SETTINGS_SERVICE, Settings } from '@pilotlight/interfaces/control';
import { UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print, table, withBmc } from '@pilotlight/service/cli';
import { SETTING_NAMES, SETTINGS, type SettingName } from './catalog.ts';
import type { Plain } from './kinds.ts';
import { checkedName } from './values.ts';

type Assignments = Record<string, string>;

const BOOT_DEVICES = {
  network: { 'boot-source': 'Network' },
  http: { 'boot-source': 'HTTP' },
  disk: { 'boot-source': 'Disk' },
  cdrom: { 'boot-source': 'ExternalMedia' },
  usb: { 'boot-source': 'RemovableMedia' },
  safe: { 'boot-mode': 'Safe' },
  setup: { 'boot-mode': 'Setup' },
  none: { 'boot-override': 'false', 'boot-once': 'false' },
} satisfies Record<string, Assignments>;

const defaultsOf = (names: readonly SettingName[]): Assignments =>
  Object.fromEntries(names.map((name) => [name, String(SETTINGS[name].initial)]));

function parseAssignment(text: string): [string, string] {
  const split = text.indexOf('=');
  if (split < 1) throw new UserError(`"${text}" is not NAME=VALUE`);
  return [checkedName(text.slice(0, split).toLowerCase()), text.slice(split + 1)];
}

/** Makes the changes, if there are any, and hands over a way to read the result. */
function withSettings(
  args: GlobalArgs,
  changes: Assignments,
  show: (read: (name: SettingName) => Plain) => void,
): Promise<void> {
  return withBmc(args, async ({ bus }) => {
    const settings = bus.client(Settings, SETTINGS_SERVICE, SETTINGS_PATH);
    if (Object.keys(changes).length > 0) await settings.call('Change', { changes });

    const texts = await settings.call('List');
    show((name) => SETTINGS[name].kind.parse(texts[name] ?? ''));
  });
}

function changeAndShow(args: GlobalArgs, changes: Assignments): Promise<void> {
  return withSettings(args, changes, (read) => {
    const rows = SETTING_NAMES.filter((name) => name in changes).map((name) => [name, read(name)]);
    print(args, Object.fromEntries(rows), table(rows));
  });
}

export default defineCommands((cli) =>
  cli
    .command(
      'list',
      'Show every setting and the values that it takes',
      (list) => list,
      (args) =>
        withSettings(args, {}, (read) => {
          const rows = SETTING_NAMES.map((name) => [
            name,
            read(name),
            SETTINGS[name].kind.expected,
          ]);
          print(args, Object.fromEntries(rows), table([['NAME', 'VALUE', 'TAKES'], ...rows]));
        }),
    )
    .command(
      'get <name>',
      'Print one setting',
      (get) => get.positional('name', { type: 'string', demandOption: true }),
      (args) => {
        const name = checkedName(args.name.toLowerCase());
        return withSettings(args, {}, (read) => print(args, read(name), String(read(name))));
      },
    )
    .command(
      'set <assignments..>',
      'Change settings, given as NAME=VALUE: all of them or none',
      (set) => set.positional('assignments', { type: 'string', array: true, demandOption: true }),
      (args) => changeAndShow(args, Object.fromEntries(args.assignments.map(parseAssignment))),
    )
    .command(
      'reset <names..>',
      'Return settings to their defaults; "all" names every one',
      (reset) => reset.positional('names', { type: 'string', array: true, demandOption: true }),
      (args) => {
        const given = args.names.map((name) => name.toLowerCase());
        const names = given.includes('all') ? SETTING_NAMES : given.map(checkedName);
        return changeAndShow(args, defaultsOf(names));
      },
    )
    .command(
      'boot <device>',
      'Choose where the host boots from next',
      (boot) =>
        boot
          .positional('device', {
            choices: Object.keys(BOOT_DEVICES) as (keyof typeof BOOT_DEVICES)[],
            demandOption: true,
          })
          .option('persistent', { type: 'boolean', describe: 'For every boot, not just the next' }),
      (args) =>
        changeAndShow(args, {
          ...defaultsOf(['boot-source', 'boot-mode']),
          'boot-override': 'true',
          'boot-once': String(!args.persistent),
          ...BOOT_DEVICES[args.device],
        }),
    ),
);
