// A real serial port. Node has no termios calls, so stty sets the line up.

import { execFile } from 'node:child_process';
import { closeSync, constants, openSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty, ReadStream } from 'node:tty';
import { promisify } from 'node:util';
import { errnoOf, SerialQueue } from '@pilotlight/service';
import type { Port } from './port.ts';

const OPEN_FLAGS = constants.O_NOCTTY | constants.O_NONBLOCK;

/** Eight bits, no parity, one stop bit, no flow control, and nothing interpreted. */
const LINE = 'raw -echo -iexten cs8 -parenb -cstopb -crtscts clocal cread -hupcl'.split(' ');

/** At this rate a zero byte holds the line low for 180 ms, which is a break to any receiver. */
const BREAK_BAUD = 50;
const BREAK_MS = 250;

const FULL_RETRY_MS = 20;
const STTY_LIMIT_MS = 10_000;

async function stty(path: string, ...settings: (string | number)[]): Promise<void> {
  const args = ['-F', path, ...settings.map(String)];
  await promisify(execFile)('stty', args, { timeout: STTY_LIMIT_MS });
}

function openOutput(path: string): ReadStream {
  const descriptor = openSync(path, constants.O_RDONLY | OPEN_FLAGS);
  if (!isatty(descriptor)) {
    closeSync(descriptor);
    throw new Error('it is neither a tty nor a socket');
  }

  // libuv opens a pseudo-terminal anew, and then leaves this descriptor for us to close.
  const stream = new ReadStream(descriptor);
  const { _handle: handle } = stream as { _handle?: { fd: number } };
  if (handle && handle.fd !== descriptor) closeSync(descriptor);
  return stream;
}

/** Node's tty streams block the process while the line is busy, so this writes by itself. */
async function writeAll(input: FileHandle, data: Buffer): Promise<void> {
  for (let rest = data; rest.length > 0; ) {
    try {
      rest = rest.subarray((await input.write(rest)).bytesWritten);
    } catch (error) {
      if (errnoOf(error) !== 'EAGAIN') throw error;
      await sleep(FULL_RETRY_MS);
    }
  }
}

export async function openTty(path: string, baud: number): Promise<Port> {
  const input = await open(path, constants.O_WRONLY | OPEN_FLAGS);
  let output: ReadStream;
  try {
    await stty(path, baud, ...LINE);
    output = openOutput(path);
  } catch (error) {
    await input.close();
    throw error;
  }
  output.once('close', () => input.close().catch(() => undefined));

  const turns = new SerialQueue();
  let backlog = 0;

  return {
    output,
    backlog: () => backlog,
    write(data) {
      backlog += data.length;
      turns
        .run(() => writeAll(input, data))
        .then(
          () => {
            backlog -= data.length;
          },
          (error: Error) => output.destroy(error),
        );
    },
    sendBreak: () =>
      turns.run(async () => {
        await stty(path, BREAK_BAUD);
        try {
          await writeAll(input, Buffer.of(0));
          await sleep(BREAK_MS);
        } finally {
          await stty(path, baud);
        }
      }),
  };
}
