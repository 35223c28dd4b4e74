// Firmware images on their way from a client to the image manager.

import { randomUUID } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  ADD_TIMEOUT_MS,
  ImageAdd,
  SOFTWARE_PATH,
  UPLOADS_FOLDER,
} from '@pilotlight/interfaces/software';
import { errnoOf } from '@pilotlight/service';
import { sweeping } from '@pilotlight/service/sweeping';
import { HttpError } from './http/errors.ts';
import type { Web } from './web.ts';

const DISK_FULL = ['ENOSPC', 'EDQUOT'];

/** Streams an image to the staging area and has it unpacked. Returns the new version's id. */
export async function stageImage(
  { paths, mapper }: Web,
  content: AsyncIterable<Uint8Array>,
): Promise<string> {
  // Asked first, so that nobody sends a whole image to learn that it has nowhere to go.
  await mapper.getObject(SOFTWARE_PATH, [ImageAdd]);

  const folder = paths.onMachine(UPLOADS_FOLDER);
  const FileName = randomUUID();
  const file = join(folder, FileName);

  try {
    await mkdir(folder, { recursive: true });
    await writeFile(file, sweeping(content), { flag: 'wx' });
    const manager = mapper.client(ImageAdd, SOFTWARE_PATH);
    return await manager.call('Add', { FileName }, { timeoutMs: ADD_TIMEOUT_MS });
  } catch (error) {
    if (!DISK_FULL.includes(errnoOf(error) ?? '')) throw error;
    throw new HttpError(507, 'The staging area is full; delete an uploaded image and try again');
  } finally {
    await rm(file, { force: true });
  }
}
