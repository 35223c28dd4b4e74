import { type Bus, isObjectPath, leafOf, ObjectManager } from '@pilotlight/bus';
import { Delete, DeleteAll } from '@pilotlight/interfaces/common';
import {
  LOGGING_PATH,
  LOGGING_SERVICE,
  LOGGING_SETTINGS_PATH,
  LogEntry,
  LoggingCreate,
  LoggingSettings,
  logEntryPath,
  Severity,
} from '@pilotlight/interfaces/logging';
import { flag, UserError } from '@pilotlight/service';
import { defineCommands, print, table, untilInterrupted, withBmc } from '@pilotlight/service/cli';
import { inventoryPath } from './callouts.ts';
import type { Entry } from './entry.ts';
import { detailsOf, entryIn, HEADINGS, type Listed, readEntries, rowOf } from './listing.ts';

const severityOption = (describe: string) =>
  ({
    type: 'string',
    describe: `${describe}: ${Severity.members.join(', ')}`,
    coerce: (given: string | string[]): Entry['severity'] =>
      flag.choice(describe, Severity.members, { default: 'Error' }).read([given].flat()),
  }) as const;

const isAtLeast = (least: Entry['severity'] | undefined, { severity }: Listed): boolean =>
  Severity.members.indexOf(severity) <= Severity.members.indexOf(least ?? 'Debug');

/** Finds them all first, so that a mistyped id changes nothing. */
async function findEntries(bus: Bus, ids: readonly string[]): Promise<Listed[]> {
  const entries = await readEntries(bus);

  return [...new Set(ids)].map((id) => {
    const entry = entries.find((candidate) => String(candidate.id) === id);
    if (!entry) throw new UserError(`There is no entry "${id}"`);
    return entry;
  });
}

function dataOf(pairs: readonly string[], callout: string | undefined): Record<string, string> {
  const data = pairs.map((pair) => {
    const split = pair.indexOf('=');
    if (split < 1) throw new UserError(`"${pair}" is not KEY=value`);
    return [pair.slice(0, split), pair.slice(split + 1)];
  });

  if (callout !== undefined) {
    const path = inventoryPath(String(callout));
    if (!isObjectPath(path))
      throw new UserError(`--callout: "${callout}" is not an inventory path`);
    data.unshift(['CALLOUT_INVENTORY_PATH', path]);
  }
  return Object.fromEntries(data);
}

export default defineCommands((cli) =>
  cli
    .command(
      'list',
      'List the entries, oldest first',
      (list) =>
        list
          .option('unresolved', { type: 'boolean', describe: 'Leave out resolved entries' })
          .option('severity', severityOption('The least severity to show')),
      (args) =>
        withBmc(args, async ({ bus }) => {
          const entries = (await readEntries(bus)).filter(
            (entry) => isAtLeast(args.severity, entry) && !(args.unresolved && entry.resolved),
          );
          const lines = entries.length ? table([HEADINGS, ...entries.map(rowOf)]) : 'No entries';
          print(args, entries, lines);
        }),
    )
    .command(
      'show <id>',
      'Show one entry in full',
      (show) => show.positional('id', { type: 'string', demandOption: true }),
      (args) =>
        withBmc(args, async ({ bus }) => {
          for (const entry of await findEntries(bus, [args.id])) {
            print(args, entry, detailsOf(entry));
          }
        }),
    )
    .command(
      'create <message> [data..]',
      'Add an entry, and print its id',
      (create) =>
        create
          .positional('message', { type: 'string', demandOption: true, describe: 'An error name' })
          .positional('data', { type: 'string', array: true, describe: 'KEY=value pairs' })
          .option('severity', severityOption('How bad it is, by default Error'))
          .option('callout', {
            type: 'string',
            describe: 'The part at fault, e.g. system/chassis/powersupply0',
          }),
      (args) =>
        withBmc(args, async ({ bus }) => {
          const path = await bus
            .client(LoggingCreate, LOGGING_SERVICE, LOGGING_PATH)
            .call('Create', {
              Message: args.message,
              Severity: args.severity ?? 'Error',
              AdditionalData: dataOf(args.data ?? [], args.callout),
            });
          print(args, { id: Number(leafOf(path)), path }, leafOf(path));
        }),
    )
    .command(
      'resolve <ids..>',
      'Mark entries as resolved, which withdraws their callouts',
      (resolve) =>
        resolve
          .positional('ids', { type: 'string', array: true, demandOption: true })
          .option('note', { type: 'string', describe: 'What was done about it' })
          .option('undo', { type: 'boolean', describe: 'Mark them as unresolved again' }),
      (args) =>
        withBmc(args, async ({ bus }) => {
          const ids = (await findEntries(bus, args.ids)).map(({ id }) => id);
          for (const id of ids) {
            const entry = bus.client(LogEntry, LOGGING_SERVICE, logEntryPath(id));
            if (args.note !== undefined) await entry.set('Resolution', String(args.note));
            await entry.set('Resolved', !args.undo);
          }
          print(args, { ids, resolved: !args.undo }, []);
        }),
    )
    .command(
      'delete [ids..]',
      'Delete entries',
      (remove) =>
        remove
          .positional('ids', { type: 'string', array: true })
          .option('all', { type: 'boolean', describe: 'Clear the log; ids start at 1 again' }),
      (args) =>
        withBmc(args, async ({ bus }) => {
          const { all = false, ids = [] } = args;
          if (all === ids.length > 0) throw new UserError('Give either ids or --all');

          const entries = await (all ? readEntries(bus) : findEntries(bus, ids));
          if (all) await bus.client(DeleteAll, LOGGING_SERVICE, LOGGING_PATH).call('DeleteAll');
          for (const { id } of all ? [] : entries) {
            await bus.client(Delete, LOGGING_SERVICE, logEntryPath(id)).call('Delete');
          }
          print(args, { deleted: entries.map(({ id }) => id) }, []);
        }),
    )
    .command(
      'follow',
      'Print new entries as they come, until Ctrl-C',
      (follow) => follow.option('severity', severityOption('The least severity to show')),
      (args) =>
        withBmc(args, async ({ bus }) => {
          const interrupted = untilInterrupted(bus);
          const manager = bus.client(ObjectManager, LOGGING_SERVICE, LOGGING_PATH);
          await manager.on('InterfacesAdded', ({ interfaces }) => {
            const entry = entryIn(interfaces);
            if (entry && isAtLeast(args.severity, entry)) print(args, entry, table([rowOf(entry)]));
          });
          process.stderr.write('Waiting for entries\n');
          await interrupted;
        }),
    )
    .command(
      'quiesce-on-error [setting]',
      'Show or set whether a hardware error stops the host',
      (quiesce) => quiesce.positional('setting', { choices: ['on', 'off'] }),
      (args) =>
        withBmc(args, async ({ bus }) => {
          const settings = bus.client(LoggingSettings, LOGGING_SERVICE, LOGGING_SETTINGS_PATH);
          if (args.setting) await settings.set('QuiesceOnHwError', args.setting === 'on');

          const quiesceOnHwError = await settings.get('QuiesceOnHwError');
          print(args, { quiesceOnHwError }, quiesceOnHwError ? 'on' : 'off');
        }),
    ),
);
