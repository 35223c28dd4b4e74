import { createReadStream } from 'node:fs';
import { decodeFru, FruError } from '@pilotlight/ipmi/fru';
import { UserError } from '@pilotlight/service';
import { MAX_FRU_BYTES } from './config.ts';

/** Throws UserError unless `image` is valid. `source` says where it came from. */
export function checkImage(image: Buffer, source: string): Buffer {
  try {
    decodeFru(image);
    return image;
  } catch (error) {
    if (!(error instanceof FruError)) throw error;
    throw new UserError(`${source} is not a valid FRU image: ${error.message}`);
  }
}

/** A valid image from a file or an EEPROM. */
export async function readImageFile(file: string): Promise<Buffer> {
  const image = Buffer.concat(await createReadStream(file, { end: MAX_FRU_BYTES }).toArray());
  if (image.length > MAX_FRU_BYTES) throw new UserError(`${file} is over ${MAX_FRU_BYTES} bytes`);
  return checkImage(image, file);
}
