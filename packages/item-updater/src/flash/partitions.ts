import { gather, type Range } from '@pilotlight/firmware/chunks';
import {
  clearedContent,
  MAX_TABLE_BYTES,
  type Partition,
  parsePartitions,
} from '@pilotlight/firmware/ffs';
import { InternalFailure } from '@pilotlight/interfaces/errors';
import type { Device } from './devices.ts';

/** A partition is cleared in memory. Those that hold settings and records are far smaller. */
const MAX_CLEARED_BYTES = 8 * 1024 * 1024;

/** None if the image has no partition table. */
export async function partitionsOf(device: Device): Promise<Partition[]> {
  const start = await gather(device.read({ offset: 0, length: MAX_TABLE_BYTES }));
  return (parsePartitions(start) ?? []).filter(({ length }) => length > 0);
}

/** Clears the chosen partitions of a host image, reads them back, and returns how many they were. */
export async function clearPartitions(
  device: Device,
  isChosen: (partition: Partition) => boolean,
): Promise<number> {
  const read = (range: Range): Promise<Buffer> => gather(device.read(range));
  const chosen = (await partitionsOf(device)).filter(isChosen);

  for (const partition of chosen) {
    const { name, offset, length } = partition;
    const isPlausible = offset > 0 && length <= MAX_CLEARED_BYTES;
    if (!isPlausible || (await read(partition)).length < length) {
      throw InternalFailure(`The host image's ${name} partition has an impossible place or size`);
    }

    const content = clearedContent(partition);
    await device.patch(offset, content);
    if (!content.equals(await read(partition))) {
      throw InternalFailure(`The ${name} partition did not read back as cleared`);
    }
  }
  return chosen.length;
}
