import { UserError } from '@pilotlight/service';
import type { Part } from '../image/inspect.ts';
import type { Device } from './devices.ts';
import { sha256Of } from './flash.ts';

/** Percent done at the end of each step. */
const ERASED = 10;
const WRITTEN = 75;
const READ_BACK = 100;

export interface WriteOptions {
  onProgress(percent: number): void;
  signal: AbortSignal;
}

/** Erases a slot, writes an image's parts, and reads them back. */
export async function writeImage(
  device: Device,
  parts: readonly Part[],
  { onProgress, signal }: WriteOptions,
): Promise<void> {
  const total = parts.reduce((sum, { length }) => sum + length, 0);

  /** Passes chunks on, moving the progress from one percentage to another over all the parts. */
  function meter(from: number, to: number): (chunks: AsyncIterable<Buffer>) => typeof chunks {
    let done = 0;
    return async function* (chunks) {
      for await (const chunk of chunks) {
        signal.throwIfAborted();
        yield chunk;
        done += chunk.length;
        onProgress(from + Math.floor(((to - from) * done) / total));
      }
    };
  }

  await device.erase(signal);
  onProgress(ERASED);

  const writing = meter(ERASED, WRITTEN);
  for (const part of parts) await device.write(part.offset, writing(part.content()));

  // The digest is that of the bytes whose signature was checked, whatever the file holds by now.
  const reading = meter(WRITTEN, READ_BACK);
  for (const part of parts) {
    if ((await sha256Of(reading(device.read(part)))) !== part.sha256) {
      throw new UserError(`${part.name} did not read back from the flash as it was written`);
    }
  }
}
