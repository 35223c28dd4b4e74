import { type FileHandle, open } from 'node:fs/promises';

/** Small enough that hashing one holds up the event loop only briefly, even on a BMC. */
const CHUNK_BYTES = 256 * 1024;

export interface Range {
  offset: number;
  length: number;
}

const WHOLE: Range = { offset: 0, length: Number.POSITIVE_INFINITY };

/** Runs `work` on an open file or device, and closes it. */
export async function withFile<T>(
  path: string,
  flags: string | number,
  work: (file: FileHandle) => Promise<T>,
): Promise<T> {
  const file = await open(path, flags);
  try {
    return await work(file);
  } finally {
    await file.close();
  }
}

/**
 * The bytes of a file or device, each chunk valid until the next is asked for. A stream would
 * allocate every chunk, and tens of megabytes of them pile up before they are collected.
 */
export async function* chunksOf(path: string, range: Range = WHOLE): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, range.length));
  const file = await open(path, 'r');
  try {
    for (let done = 0; done < range.length; ) {
      const wanted = Math.min(buffer.length, range.length - done);
      const { bytesRead } = await file.read(buffer, 0, wanted, range.offset + done);
      if (bytesRead === 0) return;
      done += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** Joins chunks that are each valid only until the next. */
export async function gather(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const copies: Buffer[] = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}

/** Fewer bytes than were asked for if the file ends first. */
export function readRange(path: string, range: Range): Promise<Buffer> {
  return gather(chunksOf(path, range));
}

/** One `write` may take only some of the bytes, as it does just before a disk is full. */
export async function writeAll(file: FileHandle, bytes: Buffer, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    const at = position === undefined ? null : position + done;
    done += (await file.write(bytes, done, bytes.length - done, at)).bytesWritten;
  }
}
