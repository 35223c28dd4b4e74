import { type Interface, toVariant, type Variant } from '@pilotlight/bus';
import { INVENTORY_PATH, InventoryAdmin, InventoryManager } from '@pilotlight/interfaces/inventory';
import { messageOf, UserError } from '@pilotlight/service';
import {
  defineCommands,
  type GlobalArgs,
  print,
  printChecked,
  type Session,
  table,
  withBmc,
} from '@pilotlight/service/cli';
import { ConfigFile } from '@pilotlight/service/config';
import { BASIC, DECORATORS, KINDS } from './catalog.ts';
import { readInventoryConfig } from './config.ts';
import { busValues, toValue } from './facts.ts';
import fruCommands from './fru-cli.ts';
import { findPart, kindOf, type ListedPart, readParts } from './listing.ts';

function listing(parts: readonly ListedPart[]): string[] {
  const rows = parts.map(({ path, kind, properties: { Present, Functional, ...asset } }) => {
    const health = Functional === false ? 'failed' : 'ok';
    const state = Present === false ? 'absent' : health;
    return [path, kind, state, asset.FruId, asset.Model, asset.SerialNumber];
  });
  return table([['PART', 'KIND', 'STATE', 'FRU', 'MODEL', 'SERIAL'], ...rows]);
}

function parseAssignment({ kind }: ListedPart, assignment: string): [string, string, Variant] {
  const [, written = '', text] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
  if (text === undefined) throw new UserError(`Expected PROPERTY=VALUE, not "${assignment}"`);

  const own: readonly Interface[] = KINDS[kind as keyof typeof KINDS] ?? [];
  for (const declared of [...own, ...BASIC, ...DECORATORS]) {
    for (const [name, type] of declared.properties) {
      if (name.toLowerCase() !== written.toLowerCase()) continue;
      try {
        const given = type.signature.startsWith('a') ? text.split(',').filter(Boolean) : text;
        const value = busValues(declared, { [name]: toValue(type, given) })[name];
        return [declared.name, name, toVariant(type, value)];
      } catch (error) {
        throw new UserError(`${name}: ${messageOf(error)}`);
      }
    }
  }
  throw new UserError(`This part has no property "${written}"`);
}

async function set(
  args: GlobalArgs & { part: string; values: string[] },
  { mapper }: Session,
): Promise<void> {
  const part = await findPart(mapper, args.part);
  const told: Record<string, Record<string, Variant>> = {};
  for (const assignment of args.values) {
    const [owner, name, value] = parseAssignment(part, assignment);
    told[owner] = { ...told[owner], [name]: value };
  }

  const objects = { [`/${part.path}`]: told };
  await mapper.client(InventoryManager, INVENTORY_PATH).call('Notify', { objects });
  print(args, await findPart(mapper, part.path), []);
}

async function check(args: GlobalArgs & { file: string }): Promise<void> {
  const { value: config, warnings } = readInventoryConfig(await ConfigFile.read(args.file));
  const parts = Object.entries(config.parts).map(([path, facts]) => ({
    path: path.slice(1),
    kind: kindOf(({ name }) => name in facts),
    properties: Object.assign(
      { FruId: config.frus.find(({ part }) => part === path)?.id },
      ...Object.values(facts),
    ),
  }));
  printChecked(args, { value: { ...config, parts }, warnings }, listing(parts));
}

const TEXT = { type: 'string', demandOption: true } as const;

export default defineCommands((cli) =>
  cli
    .command(
      'list',
      'List the parts',
      (command) => command,
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const parts = await readParts(mapper);
          print(args, parts, listing(parts));
        }),
    )
    .command(
      'show <part>',
      "Print a part's properties",
      (command) => command.positional('part', TEXT),
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const part = await findPart(mapper, args.part);
          print(
            args,
            part,
            table([['Path', part.path], ['Kind', part.kind], ...Object.entries(part.properties)]),
          );
        }),
    )
    .command(
      'set <part> <values..>',
      'Change properties, each given as PROPERTY=VALUE',
      (command) => command.positional('part', TEXT).positional('values', { ...TEXT, array: true }),
      (args) => withBmc(args, (session) => set(args, session)),
    )
    .command(
      'forget <part>',
      'Drop all that is stored about a part and those within it',
      (command) => command.positional('part', TEXT),
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const { path } = await findPart(mapper, args.part);
          await mapper.client(InventoryAdmin, INVENTORY_PATH).call('Forget', { path: `/${path}` });
          print(args, { path }, []);
        }),
    )
    .command('fru', 'Show, read, write and check IPMI FRU images', (command) => {
      fruCommands(command);
      return command;
    })
    .command(
      'check <file>',
      'Print an inventory file as it is understood',
      (command) => command.positional('file', TEXT),
      (args) => check(args),
    ),
);
