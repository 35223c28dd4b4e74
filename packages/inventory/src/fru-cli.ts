import { writeFile } from 'node:fs/promises';
import type { Client, Mapper } from '@pilotlight/bus';
import { Fru, INVENTORY_PATH } from '@pilotlight/interfaces/inventory';
import { decodeFru, FRU_AREAS, type FruContent } from '@pilotlight/ipmi/fru';
import { UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print, table, withBmc } from '@pilotlight/service/cli';
import { checkImage, readImageFile } from './fru-file.ts';
import { readParts } from './listing.ts';

async function findFru(mapper: Mapper, id: string): Promise<Client<typeof Fru>> {
  const part = (await readParts(mapper)).find(({ properties }) => `${properties.FruId}` === id);
  if (!part) throw new UserError(`There is no FRU "${id}"; "list" shows the ids`);
  return mapper.client(Fru, `${INVENTORY_PATH}/${part.path}`);
}

function describe(content: FruContent): Record<string, Record<string, unknown>> {
  const described: Record<string, Record<string, unknown>> = {};

  for (const name of FRU_AREAS) {
    const area = content[name];
    if (!area) continue;
    described[name] = {
      [name === 'chassis' ? 'type' : 'language']: area.code,
      ...(area.madeAt && { madeAt: new Date(area.madeAt).toISOString() }),
      ...Object.fromEntries(Object.entries(area.fields).map(([field, { text }]) => [field, text])),
      custom: area.custom.map(({ text }) => text),
    };
  }
  content.records?.forEach(({ type, data }, index) => {
    described[`record${index + 1}`] = { type, data: data.toString('hex') };
  });
  return described;
}

function printImage(args: GlobalArgs, image: Buffer): void {
  const areas = describe(decodeFru(image));
  const rows = Object.entries(areas).flatMap(([area, fields]) =>
    Object.entries(fields).map(([field, value]) => [area, field, value]),
  );
  print(args, areas, table([['AREA', 'FIELD', 'VALUE'], ...rows]));
}

const TEXT = { type: 'string', demandOption: true } as const;

export default defineCommands((cli) =>
  cli
    .command(
      'show <id>',
      "Print a FRU's fields",
      (command) => command.positional('id', TEXT),
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const image = await (await findFru(mapper, args.id)).call('Read');
          printImage(args, checkImage(image, `FRU ${args.id}`));
        }),
    )
    .command(
      'read <id> <file>',
      "Save a FRU's image",
      (command) => command.positional('id', TEXT).positional('file', TEXT),
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const image = await (await findFru(mapper, args.id)).call('Read');
          await writeFile(args.file, image);
          print(args, { bytes: image.length }, []);
        }),
    )
    .command(
      'write <id> <file>',
      "Replace a FRU's image",
      (command) => command.positional('id', TEXT).positional('file', TEXT),
      (args) =>
        withBmc(args, async ({ mapper }) => {
          const data = await readImageFile(args.file);
          await (await findFru(mapper, args.id)).call('Write', { offset: 0, data });
          print(args, { bytes: data.length }, []);
        }),
    )
    .command(
      'check <file>',
      'Print the fields of an image file',
      (command) => command.positional('file', TEXT),
      async (args) => printImage(args, await readImageFile(args.file)),
    )
    .demandCommand(1, 'Name a command'),
);
