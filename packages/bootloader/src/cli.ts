import { copyFile, mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { errnoOf, printable, UserError } from '@pilotlight/service';
import { defineCommands, type GlobalArgs, print } from '@pilotlight/service/cli';
import { scanVolume } from './formats/volume.ts';
import { Folder, FolderVolumes } from './system/folder.ts';

const FOLDER_FAULTS: Record<string, string> = {
  ENOENT: 'no such folder',
  ENOTDIR: 'this is not a folder. Mount or unpack an image first',
  EACCES: 'permission denied',
};

async function scan(args: GlobalArgs & { dir: string }): Promise<void> {
  await readdir(args.dir).catch((error: unknown) => {
    throw new UserError(`${args.dir}: ${FOLDER_FAULTS[errnoOf(error) ?? ''] ?? errnoOf(error)}`);
  });
  const own = { name: 'folder', folder: new Folder(args.dir) };
  const { options, problems } = await scanVolume(new FolderVolumes(own));
  for (const problem of problems) process.stderr.write(`warning: ${printable(String(problem))}\n`);

  const found = options.map((option) => ({
    name: option.name,
    kernel: option.kernel,
    initrd: option.initrds.join(' ') || null,
    args: option.args,
    default: option.isDefault,
  }));
  const lines = found.flatMap((option) => [
    option.default ? `${option.name} (default)` : option.name,
    ...(['kernel', 'initrd', 'args'] as const)
      .filter((key) => option[key])
      .map((key) => `  ${key.padEnd(6)}  ${option[key]}`),
  ]);
  print(args, found, lines.length > 0 ? lines : `No boot options in ${args.dir}`);
}

async function image(args: GlobalArgs & { dir: string }): Promise<void> {
  const { buildLoaderImage } = await import('./image/image.ts');
  const built = await buildLoaderImage((message) => process.stderr.write(`${message}\n`));

  const files = { kernel: join(args.dir, 'vmlinuz'), initrd: join(args.dir, 'initrd.cpio') };
  await mkdir(args.dir, { recursive: true });
  await copyFile(built.kernel.bzImage, files.kernel);
  await copyFile(built.initrd, files.initrd);
  print(args, files, Object.values(files));
}

const folder = (describe: string) => ({ type: 'string', demandOption: true, describe }) as const;

export default defineCommands((cli) =>
  cli
    .command(
      'scan <dir>',
      'List the boot options in a mounted or unpacked file system',
      (verb) => verb.positional('dir', folder('Its top folder')),
      (args) => scan(args),
    )
    .command(
      'image <dir>',
      "Build the loader's kernel and initramfs from Debian's packages",
      (verb) => verb.positional('dir', folder('Where to put them')),
      (args) => image(args),
    ),
);
