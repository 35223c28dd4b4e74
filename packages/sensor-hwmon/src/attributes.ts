// Two ways to read a sysfs attribute, whose driver may take any time to answer.

import { closeSync, constants as files, openSync, read } from 'node:fs';
import { constants } from 'node:os';

/** Far more than a number or a label needs. */
const MAX_BYTES = 256;

export const { errno: Errno } = constants;

/** Node has no name for some of the errors that drivers give, so they go by number. */
export class ReadFailure extends Error {
  constructor(
    readonly errno: number,
    reason: string = Object.entries(Errno).find(([, known]) => known === errno)?.[0] ??
      `errno ${errno}`,
  ) {
    super(reason);
  }
}

const errnoNumber = (error: unknown): number =>
  Math.abs((error as { errno?: number }).errno ?? Errno.EIO);

export interface Attributes {
  /** Cheap, but holds one of the few threads that all of this process's file work shares. */
  inThread(file: string): Promise<string>;
  /** Dear, but holds up nothing. */
  inProcess(file: string, stop: AbortSignal): Promise<string>;
}

function inThread(file: string): Promise<string> {
  return new Promise<string>((resolve, reject) => {
    // Only the read reaches the device, so only the read is worth a trip to another thread.
    const descriptor = openSync(file, files.O_RDONLY | files.O_NONBLOCK);
    const buffer = Buffer.allocUnsafe(MAX_BYTES);

    read(descriptor, buffer, 0, MAX_BYTES, null, (error, length) => {
      closeSync(descriptor);
      if (error) reject(error);
      else resolve(buffer.toString('utf8', 0, length));
    });
  }).catch((error: unknown) => {
    throw new ReadFailure(errnoNumber(error));
  });
}

/** What `cat` says for the errors that call for different handling. */
const COMPLAINTS = {
  'No such file': Errno.ENOENT,
  'No such device or address': Errno.ENXIO,
  'No such device': Errno.ENODEV,
  'temporarily unavailable': Errno.EAGAIN,
  'timed out': Errno.ETIMEDOUT,
  'Bad message': Errno.EBADMSG,
  'Message too long': Errno.EMSGSIZE,
  'No data available': Errno.ENODATA,
};

async function inProcess(file: string, signal: AbortSignal): Promise<string> {
  const { execFile } = await import('node:child_process');
  const options = { signal, maxBuffer: 4096, env: { PATH: process.env.PATH, LC_ALL: 'C' } };

  return new Promise((resolve, reject) => {
    execFile('cat', [file], options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const known = Object.entries(COMPLAINTS).find(([words]) => stderr.includes(words));
      reject(new ReadFailure(known?.[1] ?? Errno.EIO));
    });
  });
}

export const systemAttributes: Attributes = { inThread, inProcess };
