// DSP0266, "Multipart HTTP push updates": the image is streamed, and never held in memory.

import { Readable } from 'node:stream';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { MAX_IMAGE_BYTES } from '@pilotlight/interfaces/software';
import type { Call } from '../../http/call.ts';
import { HttpError } from '../../http/errors.ts';
import { parseJson } from '../../http/json.ts';
import { MAX_JSON_BYTES } from '../../http/limits.ts';
import { message, RedfishError, reason } from '../protocol/messages.ts';

const FILE_PART = 'UpdateFile';
const PARAMETERS_PART = 'UpdateParameters';

const malformed = (why: string): RedfishError =>
  new RedfishError(400, message('MissingOrMalformedPart'), reason(why));

/**
 * The bytes of the file. The parts may come in either order, so `check` is handed the parameters
 * as soon as they are there, and if it throws, so does this, before its end.
 */
export async function* fileOf(
  call: Call,
  check: (parameters: unknown) => Promise<void>,
): AsyncGenerator<Buffer> {
  if (call.mediaType !== 'multipart/form-data') {
    throw new HttpError(415, 'The Content-Type must be multipart/form-data');
  }

  const source = Readable.from(call.body(MAX_IMAGE_BYTES + MAX_JSON_BYTES));
  let file: Readable | undefined;
  let checked: Promise<void> | undefined;
  const { promise: failed, reject: fail } = deferred<never>();
  const { promise: arrived, resolve: arrive } = deferred<Readable | undefined>();
  const { promise: finished, resolve: finish } = deferred<void>();
  failed.catch((error: Error) => file?.destroy(error));

  try {
    const parser = new Busboy({
      headers: call.headers as BusboyHeaders,
      isPartAFile: (name) => name === FILE_PART,
      limits: { fieldSize: MAX_JSON_BYTES },
    });
    parser.on('file', (_name, stream) => {
      stream.on('error', fail);
      if (file) return fail(malformed(`There is more than one ${FILE_PART}`));
      file = stream;
      arrive(stream);
    });
    parser.on('field', (name, value) => {
      if (name !== PARAMETERS_PART || checked) return fail(malformed(`Unexpected part ${name}`));
      checked = Promise.resolve().then(() => check(parseJson(Buffer.from(value))));
      checked.catch(fail);
    });
    parser.on('finish', () => {
      arrive(undefined);
      finish();
    });
    source.on('error', fail).pipe(parser.on('error', fail));

    const stream = await Promise.race([arrived, failed]);
    if (!stream) throw malformed(`There is no ${FILE_PART} part`);
    yield* stream;
    await Promise.race([finished.then(() => checked), failed]);
  } catch (error) {
    throw error instanceof HttpError ? error : malformed('The body is not valid multipart data');
  } finally {
    source.destroy();
  }
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function deferred<T>(): {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(error: unknown): void;
} {
  let resolve = (_value: T): void => {};
  let reject = (_error: unknown): void => {};
  const promise = new Promise<T>((...settlers) => {
    [resolve, reject] = settlers;
  });
  return { promise, resolve, reject };
}
