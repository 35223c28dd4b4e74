import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { open, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import {
  ADD_TIMEOUT_MS,
  ImageAdd,
  ImageError,
  MAX_IMAGE_BYTES,
  SOFTWARE_PATH,
  UPLOADS_FOLDER,
} from '@pilotlight/interfaces/software';
import { errnoOf, messageOf, type ServiceContext } from '@pilotlight/service';
import { sweeping } from '@pilotlight/service/sweeping';
import { quoted } from '../words.ts';

/** Hands a copy of a file on the BMC to the image manager. Returns the new version's id. */
export async function stageLocalFile(
  { paths, mapper }: ServiceContext,
  filename: string,
  signal: AbortSignal,
): Promise<string> {
  await mapper.getObject(SOFTWARE_PATH, [ImageAdd]);

  // Opening a pipe would otherwise wait for its writer.
  const flags = constants.O_RDONLY | constants.O_NONBLOCK;
  const source = await open(paths.onMachine(filename), flags).catch((error: unknown) => {
    throw InvalidArgument(`Cannot read ${quoted(filename)}: ${errnoOf(error) ?? messageOf(error)}`);
  });

  const FileName = randomUUID();
  const copy = join(paths.onMachine(UPLOADS_FOLDER), FileName);
  try {
    if (!(await source.stat()).isFile()) throw InvalidArgument(`${quoted(filename)} is not a file`);

    // `end` is inclusive: one byte too many is enough for the image manager to refuse it.
    const content = source.createReadStream({ end: MAX_IMAGE_BYTES, autoClose: false });
    await writeFile(copy, sweeping<Buffer>(content), { flag: 'wx', signal });

    const manager = mapper.client(ImageAdd, SOFTWARE_PATH);
    return await manager.call('Add', { FileName }, { timeoutMs: ADD_TIMEOUT_MS });
  } catch (error) {
    throw errnoOf(error) === 'ENOSPC' ? ImageError.NoSpace('The staging area is full') : error;
  } finally {
    await Promise.all([source.close(), rm(copy, { force: true })]);
  }
}
