import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Background, output, run, tempDir } from '@pilotlight/testing';

const BYTES = 1024 * 1024;

/** A file system in a mount namespace of its own. Others reach it through the process that has it. */
export async function smallDisk() {
  const mountPoint = tempDir();
  const script = `mount -t tmpfs -o size=${BYTES} disk "$0" && echo mounted && exec cat`;
  const holder = new Background('unshare', ['--mount', 'sh', '-c', script, mountPoint]);
  await holder.until(() => holder.stdout.includes('mounted'));

  const { pid } = holder.child;
  const path = `/proc/${pid}/root${mountPoint}`;
  const ballast = join(path, 'ballast');
  const remount = (mode) =>
    run('nsenter', [`--target=${pid}`, '--mount', 'mount', '-o', `remount,${mode}`, mountPoint]);

  return {
    path,
    fill(): void {
      try {
        writeFileSync(ballast, Buffer.alloc(BYTES));
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error;
      }
    },
    /** False while a file is open for writing. */
    protect: async () => (await remount('ro')).code === 0,
    async mend(): Promise<void> {
      await output(remount('rw'));
      rmSync(ballast, { force: true });
    },
  };
}
