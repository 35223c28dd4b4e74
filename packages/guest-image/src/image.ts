import { createHash } from 'node:crypto';
import { stat, writeFile } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { Cache } from './cache.ts';
import { type CpioEntry, cpioArchive } from './cpio.ts';
import { unpackedPackages } from './debian.ts';
import { debianKernel, type Kernel } from './kernel.ts';
import { moduleEntries } from './modules.ts';
import { programEntries } from './programs.ts';

export interface GuestSpec {
  /** Names its folder in the cache. */
  name: string;
  /** Shell commands that run as process 1, once /proc, /sys and /dev are mounted. */
  init: string;
  /** Debian packages to take programs from. BusyBox and its applets are always there. */
  packages?: readonly string[];
  /** Names of programs in those packages, or absolute paths of programs on this machine. */
  programs?: readonly string[];
  /** Kernel modules for `modprobe` to find. Those they depend on come too; none is loaded. */
  modules?: readonly string[];
  /** Further files by path. /bin, /sbin and /lib are links, so write /usr/bin and /usr/lib. */
  files?: Readonly<Record<string, CpioEntry>>;
}

export interface GuestImage {
  kernel: Kernel;
  /** An uncompressed cpio archive. */
  initrd: string;
}

const INIT_PRELUDE = `#!/bin/sh
export PATH=/usr/bin
/usr/bin/busybox --install -s /usr/bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
`;

const SKELETON: Record<string, CpioEntry> = {
  ...Object.fromEntries(
    ['dev', 'etc', 'mnt', 'proc', 'run', 'sys', 'tmp', 'var/log'].map((path) => [
      path,
      { directory: true },
    ]),
  ),
  bin: { linkTo: 'usr/bin' },
  sbin: { linkTo: 'usr/bin' },
  lib: { linkTo: 'usr/lib' },
  lib64: { linkTo: 'usr/lib' },
  'usr/sbin': { linkTo: 'bin' },
  'usr/bin/sh': { linkTo: 'busybox' },
};

/** Stands for a large program's content, which would take longer to hash than a guest to start. */
async function fingerprint(program: string): Promise<unknown> {
  if (!isAbsolute(program)) return program;
  const { size, mtimeMs } = await stat(program);
  return [program, size, mtimeMs];
}

/** Builds a guest's initramfs, or finds the one that was built from the same input. */
export async function buildGuestImage(spec: GuestSpec, cache = new Cache()): Promise<GuestImage> {
  const { name, init, packages = [], programs = [], modules = [], files = {} } = spec;
  const [kernel, packageRoot] = await Promise.all([
    debianKernel(cache),
    unpackedPackages(['busybox-static', ...packages], cache),
  ]);

  const own = { ...SKELETON, init: { content: INIT_PRELUDE + init, executable: true }, ...files };
  const inputs = [
    kernel.release,
    packages,
    modules,
    await Promise.all(programs.map(fingerprint)),
    createHash('sha256').update(cpioArchive(own)).digest('hex'),
  ];

  const folder = await cache.folder(`image-${name}`, inputs, async (draft) => {
    cache.progress(`Building the ${name} image`);
    const archive = cpioArchive({
      ...(await programEntries(packageRoot, ['busybox', ...programs])),
      ...(await moduleEntries(kernel, modules)),
      ...own,
    });
    await writeFile(join(draft, 'initrd.cpio'), archive);
  });
  return { kernel, initrd: join(folder, 'initrd.cpio') };
}
