import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const SWEEP_EVERY_BYTES = 4 * 1024 * 1024;

/**
 * Passes on the chunks of a long transfer, and has the used ones freed. Sockets and zlib allocate
 * every chunk anew, and V8 lets tens of megabytes of them pile up before it looks.
 */
export async function* sweeping<T extends Uint8Array>(chunks: AsyncIterable<T>): AsyncGenerator<T> {
  let collect: ((options: { type: 'minor' }) => void) | undefined;
  let unswept = 0;

  for await (const chunk of chunks) {
    unswept += chunk.length;
    yield chunk;
    if (unswept < SWEEP_EVERY_BYTES) continue;

    if (!collect) setFlagsFromString('--expose-gc');
    collect ??= runInNewContext('gc');
    collect?.({ type: 'minor' });
    unswept = 0;
  }
}
