// Node cannot be told when a file is closed, so the kernel's list of open files is asked instead.

import { constants } from 'node:fs';
import { lstat, readdir, readlink, realpath, stat } from 'node:fs/promises';
import { errnoOf } from '@pilotlight/service';

/** `unknown` if a process of the file's owner keeps its open files from us. */
export type WriteStatus = 'open' | 'closed' | 'unknown';

async function holdsForWriting(descriptor: string, file: string): Promise<boolean> {
  if ((await readlink(descriptor)) !== file) return false;
  // The link's own mode tells how the file was opened.
  return ((await lstat(descriptor)).mode & constants.S_IWUSR) !== 0;
}

export async function writeStatusOf(path: string): Promise<WriteStatus> {
  const [file, { uid }] = await Promise.all([realpath(path), stat(path)]);
  const self = process.getuid?.();
  let status: WriteStatus = self === 0 || self === uid ? 'closed' : 'unknown';

  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    try {
      if ((await stat(`/proc/${pid}`)).uid !== uid) continue;
      const descriptors = await readdir(`/proc/${pid}/fd`);
      const holds = await Promise.allSettled(
        descriptors.map((fd) => holdsForWriting(`/proc/${pid}/fd/${fd}`, file)),
      );
      if (holds.some((one) => one.status === 'fulfilled' && one.value)) return 'open';
      if (holds.some((one) => one.status === 'rejected' && isDenied(one.reason))) {
        status = 'unknown';
      }
    } catch (error) {
      // Any other failure means that the process has ended.
      if (isDenied(error)) status = 'unknown';
    }
  }
  return status;
}

const isDenied = (error: unknown): boolean => ['EACCES', 'EPERM'].includes(errnoOf(error) ?? '');
