// Some inputs, such as a battery's, are connected only while a GPIO line is high. The kernel's
// sysfs interface is used because its character device needs ioctl, which Node lacks.

import { existsSync } from 'node:fs';
import { readdir, realpath, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '@pilotlight/service';
import { Errno, ReadFailure } from './attributes.ts';
import type { Surroundings } from './surroundings.ts';
import { pause } from './timing.ts';

const SETTLING_MS = 500;

async function exportLine({ paths }: Surroundings, chip: number, line: number): Promise<string> {
  // In this interface a chip goes by the number of its first line.
  const device = await realpath(paths.onMachine(`/sys/bus/gpio/devices/gpiochip${chip}`));
  const [name = ''] = await readdir(join(dirname(device), 'gpio'));
  const number = Number(name.replace('gpiochip', '')) + line;

  const folder = paths.onMachine(`/sys/class/gpio/gpio${number}`);
  if (!existsSync(folder)) await writeFile(paths.onMachine('/sys/class/gpio/export'), `${number}`);
  return folder;
}

/** Throws ReadFailure. */
export async function whileRaised<T>(
  around: Surroundings,
  chip: number,
  line: number,
  work: () => Promise<T>,
): Promise<T> {
  try {
    const direction = join(await exportLine(around, chip, line), 'direction');
    await writeFile(direction, 'high');
    try {
      await pause(around.clock, SETTLING_MS);
      return await work();
    } finally {
      await writeFile(direction, 'low');
    }
  } catch (error) {
    if (error instanceof ReadFailure) throw error;
    throw new ReadFailure(Errno.EIO, `GPIO ${line} of chip ${chip}: ${messageOf(error)}`);
  }
}
