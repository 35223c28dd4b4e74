// A FRU's bytes: as they were last written, but always agreeing with the inventory.

import { decodeFru, encodeFru, type FruContent, FruError } from '@pilotlight/ipmi/fru';
import type { FruConfig } from './config.ts';
import { blankContent, type FactsOf, fill, news } from './fru-mapping.ts';

/** The result of some work on an image, or undefined if the image does not allow it. */
function unlessInvalid<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof FruError) return undefined;
    throw error;
  }
}

/** `ipmitool fru edit` can leave a header that points at records which were never there. */
export const contentOf = (image: Buffer): FruContent | undefined =>
  unlessInvalid(() => decodeFru(image)) ??
  unlessInvalid(() => decodeFru(image, { skipRecords: true }));

/** `written` is what the FRU was last given, if anything. */
export function imageOf(config: FruConfig, written: Buffer | undefined, factsOf: FactsOf): Buffer {
  const sized = (bytes: Buffer): Buffer => Buffer.concat([bytes], config.size);
  const fresh = (): Buffer => encodeFru(fill(config, blankContent(config, factsOf), factsOf));
  if (!written) return sized(fresh());

  // An image comes in many small writes, and is invalid between them.
  const content = contentOf(written);
  if (!content || Object.keys(news(config, content, factsOf)).length === 0) return sized(written);

  const updated = unlessInvalid(() => encodeFru(fill(config, content, factsOf)));
  return sized(updated && updated.length <= config.size ? updated : fresh());
}
