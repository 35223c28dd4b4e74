import { unlessAbsent } from '@pilotlight/bus';
import { KNOWN_PURPOSES, versionId } from '@pilotlight/firmware/manifest';
import { Delete } from '@pilotlight/interfaces/common';
import { Activation, RedundancyPriority, versionPath } from '@pilotlight/interfaces/software';
import { UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print, table, withBmc } from '@pilotlight/service/cli';
import { activate, restartOnto, upload } from './cli/operations.ts';
import { type Listed, Versions } from './cli/versions.ts';

const SOURCE = {
  type: 'string',
  demandOption: true,
  describe: 'Archive, or tftp://HOST/FILE',
} as const;
const VERSION = { type: 'string', demandOption: true, describe: 'An id or a version' } as const;

/** An option with one value. yargs hands over a list if it is given twice; the last counts. */
const text = (describe: string) =>
  ({
    type: 'string',
    requiresArg: true,
    describe,
    coerce: (given: string | string[]): string => [given].flat().at(-1) ?? '',
  }) as const;

function noteOn({ running, priority, progress, reason }: Listed, isPrimary: boolean): string {
  if (running) return 'running';
  if (progress !== null) return `${progress}%`;
  return reason ?? (priority !== null && isPrimary ? 'runs after a restart' : '');
}

function printList(args: GlobalArgs, versions: readonly Listed[]): void {
  const isPrimary = (one: Listed): boolean =>
    versions.every(
      (other) =>
        (other.purpose === 'Host') !== (one.purpose === 'Host') ||
        (other.priority ?? Number.POSITIVE_INFINITY) >= (one.priority ?? 0),
    );
  const rows = versions.map((one) => {
    const { id, purpose, version, state, priority } = one;
    return [id, purpose, version, state ?? 'no updater', priority, noteOn(one, isPrimary(one))];
  });
  print(args, versions, table([['ID', 'FOR', 'VERSION', 'STATE', 'PRIORITY', 'NOTE'], ...rows]));
}

function printOne(args: GlobalArgs, listed: Listed): void {
  const { id, purpose, version, state, running, priority } = listed;
  const item = purpose === 'Host' ? 'host is next powered on' : 'BMC is rebooted';
  const pending = priority === 0 ? `; it runs when the ${item}` : '';
  const summary = `${purpose} version ${version} (${id}) is ${state ?? 'staged, with no updater'}`;
  print(args, listed, summary + (running ? ' and running' : pending));
}

export default defineCommands((cli) =>
  cli
    .command(
      'update <file>',
      'Upload an archive and activate it',
      (command) =>
        command.positional('file', SOURCE).option('reboot', {
          type: 'boolean',
          describe: 'Then reboot the BMC, or a host that is on, onto the new version',
        }),
      (args) =>
        withBmc(args, async (session) => {
          const { id } = await upload(session, args.file);
          const active = await activate(session, id, args.json);
          printOne(args, args.reboot ? await restartOnto(session, active) : active);
        }),
    )
    .command(
      'list',
      'List the installed and the staged versions',
      (command) => command,
      (args) =>
        withBmc(args, async (session) => printList(args, (await Versions.open(session)).list())),
    )
    .command(
      'upload <file>',
      'Stage an archive and have it checked',
      (command) => command.positional('file', SOURCE),
      (args) => withBmc(args, async (session) => printOne(args, await upload(session, args.file))),
    )
    .command(
      'activate <id>',
      'Write a staged version to the flash',
      (command) => command.positional('id', VERSION),
      (args) =>
        withBmc(args, async (session) =>
          printOne(args, await activate(session, args.id, args.json)),
        ),
    )
    .command(
      'abort <id>',
      'Stop an activation; the version that runs stays as it is',
      (command) => command.positional('id', VERSION),
      (args) =>
        withBmc(args, async (session) => {
          const { id, state, version } = (await Versions.open(session)).find(args.id);
          if (state !== 'Activating') throw new UserError(`${version} is not being activated`);

          await session.mapper
            .client(Activation, versionPath(id))
            .set('RequestedActivation', 'None');
          print(args, { id, version }, `Aborted the activation of ${version} (${id})`);
        }),
    )
    .command(
      'priority <id> <priority>',
      "Set an installed version's priority; 0 makes it the primary",
      (command) =>
        command
          .positional('id', VERSION)
          .positional('priority', { type: 'string', demandOption: true, describe: '0 to 255' }),
      (args) =>
        withBmc(args, async (session) => {
          if (!/^\d+$/.test(args.priority) || Number(args.priority) > 0xff) {
            throw new UserError(`"${args.priority}" is not a whole number from 0 to 255`);
          }
          const { id, priority } = (await Versions.open(session)).find(args.id);
          if (priority === null) throw new UserError(`${args.id} is not installed; activate it`);

          const target = session.mapper.client(RedundancyPriority, versionPath(id));
          await target.set('Priority', Number(args.priority));
          printList(args, (await Versions.open(session)).list());
        }),
    )
    .command(
      'delete <id>',
      'Delete a staged version, or an installed one that is not running',
      (command) => command.positional('id', VERSION),
      (args) =>
        withBmc(args, async (session) => {
          const { id, version, running } = (await Versions.open(session)).find(args.id);
          if (running) throw new UserError(`${version} is running, so it cannot be deleted`);

          // Just after an activation, the image manager still has its copy too.
          const path = versionPath(id);
          for (const owner of Object.keys(await session.mapper.getObject(path, [Delete]))) {
            await unlessAbsent(session.bus.client(Delete, owner, path).call('Delete'));
          }
          print(args, { id, version }, `Deleted ${version} (${id})`);
        }),
    )
    .command(
      'pack <images..>',
      'Build an archive, and sign it',
      (command) =>
        command
          .version(false)
          .hide('state-dir')
          .positional('images', { type: 'string', array: true, demandOption: true })
          .options({
            output: {
              alias: 'o',
              ...text('File to write; .gz or .tgz compresses'),
              demandOption: true,
            },
            version: { ...text('Version of the firmware'), demandOption: true },
            purpose: { ...text(`One of ${KNOWN_PURPOSES.join(', ')}`), default: 'BMC' },
            'extended-version': text('Versions of its parts'),
            machine: text('The only machine that may take it'),
            key: text('RSA private key to sign with, in PEM form'),
            'key-type': { ...text("Name of the key's folder on the board"), default: 'OpenBMC' },
          }),
      async (args) => {
        const purpose = KNOWN_PURPOSES.find(
          (name) => name.toLowerCase() === args.purpose.toLowerCase(),
        );
        if (!purpose) throw new UserError(`--purpose must be one of ${KNOWN_PURPOSES.join(', ')}`);

        const { images, output, key, keyType, extendedVersion, machine } = args;
        const release = { version: args.version.trim(), purpose, extendedVersion };
        const manifest = { ...release, machineName: machine, compatibleNames: [], keyType };
        const { pack } = await import('./cli/pack.ts');
        await pack({ images, manifest, keyFile: key, output });

        const result = { id: versionId(release), file: output, signed: key !== undefined };
        const kind = `${result.signed ? 'signed' : 'unsigned'} ${purpose} version`;
        print(args, result, `Wrote ${output}: ${kind} ${release.version} (${result.id})`);
      },
    ),
);
