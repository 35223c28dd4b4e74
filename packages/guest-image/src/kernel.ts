import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError, unlessMissing } from '@pilotlight/service';
import type { Cache } from './cache.ts';
import { unpackInto } from './debian.ts';
import { run } from './run.ts';

const KERNEL_PACKAGE = 'linux-image-amd64';

/** Fields of a bzImage's header, from the x86 boot protocol. */
const Header = { SetupSectors: 0x1f1, PayloadOffset: 0x248, PayloadLength: 0x24c } as const;
const SECTOR_BYTES = 512;
/** The payload ends with its unpacked size, which is no part of the compressed stream. */
const SIZE_TRAILER_BYTES = 4;
const DECOMPRESSORS: Record<string, string> = { fd37: 'xz', '28b5': 'zstd', '1f8b': 'gzip' };

export interface Kernel {
  /** As `uname -r` prints it. */
  release: string;
  /** The kernel as Debian ships it, for a boot loader to load. */
  bzImage: string;
  /** The same, uncompressed. An emulated guest starts it seconds sooner. */
  vmlinux: string;
  /** The folder of its modules. */
  modules: string;
}

function uncompressed(bzImage: Buffer): Promise<Buffer> {
  const setupBytes = (bzImage.readUInt8(Header.SetupSectors) + 1) * SECTOR_BYTES;
  const start = setupBytes + bzImage.readUInt32LE(Header.PayloadOffset);
  const end = start + bzImage.readUInt32LE(Header.PayloadLength);

  const tool = DECOMPRESSORS[bzImage.toString('hex', start, start + 2)];
  if (!tool) throw new UserError(`${KERNEL_PACKAGE} is compressed in an unknown way`);
  const input = bzImage.subarray(start, tool === 'gzip' ? end : end - SIZE_TRAILER_BYTES);
  return run(tool, ['--decompress'], { input });
}

async function unpackKernel(folder: string): Promise<void> {
  const root = join(folder, 'package');
  await unpackInto(root, [KERNEL_PACKAGE]);

  const image = (await readdir(join(root, 'boot'))).find((name) => name.startsWith('vmlinuz-'));
  if (!image) throw new UserError(`${KERNEL_PACKAGE} brought no kernel`);
  const release = image.slice('vmlinuz-'.length);

  const isMerged = await unlessMissing(readdir(join(root, 'usr/lib/modules', release)));
  await mkdir(join(folder, 'modules'));
  await rename(
    join(root, isMerged ? 'usr/lib/modules' : 'lib/modules', release),
    join(folder, 'modules', release),
  );
  await rename(join(root, 'boot', image), join(folder, 'vmlinuz'));
  await writeFile(
    join(folder, 'vmlinux'),
    await uncompressed(await readFile(join(folder, 'vmlinuz'))),
  );
  await rm(root, { recursive: true });
}

/** Debian's standard kernel for x86-64, downloaded once. */
export async function debianKernel(cache: Cache): Promise<Kernel> {
  const folder = await cache.folder('kernel', KERNEL_PACKAGE, (draft) => {
    cache.progress(`Downloading Debian's ${KERNEL_PACKAGE}`);
    return unpackKernel(draft);
  });

  const [release = ''] = await readdir(join(folder, 'modules'));
  return {
    release,
    bzImage: join(folder, 'vmlinuz'),
    vmlinux: join(folder, 'vmlinux'),
    modules: join(folder, 'modules', release),
  };
}
