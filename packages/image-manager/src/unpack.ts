import { mkdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { createGunzip } from 'node:zlib';
import { chunksOf, readRange, withFile, writeAll } from '@pilotlight/firmware/chunks';
import { ImageError, MAX_IMAGE_BYTES } from '@pilotlight/interfaces/software';
import { errnoOf, messageOf } from '@pilotlight/service';
import { sweeping } from '@pilotlight/service/sweeping';
import { cutOff, type MemberSink, readArchive } from './archive.ts';

const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);
const STAT_BLOCK_BYTES = 512;

/** Each chunk costs a trip to a worker thread and back, and zlib's own are an eighth of this. */
const INFLATED_CHUNK_BYTES = 128 * 1024;

async function* gunzipped(file: string): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: INFLATED_CHUNK_BYTES });

  async function feed(): Promise<void> {
    const input = chunksOf(file);
    gunzip.once('close', () => void input.return(undefined));
    // A chunk's memory is used again, so zlib must be done with one before the next is read.
    for await (const chunk of input) await new Promise((done) => gunzip.write(chunk, done));
    gunzip.end();
  }
  feed().catch((error: Error) => gunzip.destroy(error));

  try {
    yield* sweeping<Buffer>(gunzip);
  } catch (error) {
    if (errnoOf(error) === 'Z_BUF_ERROR') throw cutOff();
    if (!errnoOf(error)?.startsWith('Z_')) throw error;
    throw ImageError.UnTarFailure(`The archive's gzip data is damaged: ${messageOf(error)}`);
  }
}

async function readMembers(file: string, sink: MemberSink): Promise<void> {
  if ((await stat(file)).size > MAX_IMAGE_BYTES) {
    throw ImageError.TooLarge(`The archive is larger than ${MAX_IMAGE_BYTES} bytes`);
  }

  const start = await readRange(file, { offset: 0, length: GZIP_MAGIC.length });
  const chunks = start.equals(GZIP_MAGIC) ? gunzipped(file) : chunksOf(file);
  try {
    await readArchive(chunks, sink);
  } finally {
    await chunks.return(undefined);
  }
}

/** Whether an archive can be read to its end mark, which its writer writes last. */
export async function isWhole(file: string, signal: AbortSignal): Promise<boolean> {
  // A file with holes was given its length in advance, and its zeros look like that mark.
  const { size, blocks } = await stat(file);
  if (blocks * STAT_BLOCK_BYTES < size) return false;

  const skip: MemberSink = async (_name, content) => {
    for await (const _piece of content) signal.throwIfAborted();
  };
  return readMembers(file, skip).then(
    () => true,
    () => false,
  );
}

/** Unpacks a tar archive, plain or gzip, into an empty folder. Throws ImageError. */
export async function unpack(file: string, folder: string, signal: AbortSignal): Promise<void> {
  async function save(name: string, content: AsyncIterable<Buffer>): Promise<void> {
    const path = join(folder, name);
    try {
      await mkdir(dirname(path), { recursive: true });
      await withFile(path, 'wx', async (output) => {
        for await (const piece of content) {
          signal.throwIfAborted();
          await writeAll(output, piece);
        }
      });
    } catch (error) {
      if (errnoOf(error) !== 'EEXIST' && errnoOf(error) !== 'ENOTDIR') throw error;
      throw ImageError.UnTarFailure(`The archive has ${JSON.stringify(name)} twice`);
    }
  }

  await readMembers(file, save);
}
