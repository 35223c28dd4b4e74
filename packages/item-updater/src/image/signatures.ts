// OpenBMC's chain of trust: a key of the board signs the MANIFEST and the archive's own key, which
// signs the images.

import { createPublicKey, createVerify, type KeyObject, type Verify } from 'node:crypto';
import { join } from 'node:path';
import {
  coveredSignatures,
  DEFAULT_HASH_TYPE,
  FULL_SIGNATURE_FILE,
  PUBLIC_KEY_FILE,
  signatureOf,
} from '@pilotlight/firmware/archive-names';
import { readRange } from '@pilotlight/firmware/chunks';
import { MANIFEST_FILE } from '@pilotlight/firmware/manifest';
import { UpdateError } from '@pilotlight/interfaces/software';
import { messageOf } from '@pilotlight/service';
import { isKnownHash, readTrustedKey, type TrustedKey } from './keys.ts';

/** Far more than any key or signature needs. */
const SMALL_FILE = { offset: 0, length: 64 * 1024 };

export interface SignedArchive {
  folder: string;
  /** Its regular files. */
  names: readonly string[];
  manifestBytes: Buffer;
  hashType: string | undefined;
}

/** Passes an image's chunks on, and throws after the last if its signature is wrong. */
export type ImageCheck = (name: string, chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer>;

const { InvalidSignature } = UpdateError;

function holds(verifier: Verify, key: KeyObject, signature: Buffer): boolean {
  try {
    return verifier.verify(key, signature);
  } catch {
    // A key of a kind that does not go with the hash.
    return false;
  }
}

const signs = ({ key, hashType }: TrustedKey, data: Buffer, signature: Buffer): boolean =>
  holds(createVerify(hashType).update(data), key, signature);

function archiveKey(pem: Buffer, hashType = DEFAULT_HASH_TYPE): TrustedKey {
  if (!isKnownHash(hashType)) throw InvalidSignature(`HashType ${hashType} is not known`);
  try {
    return { key: createPublicKey(pem), hashType };
  } catch {
    throw InvalidSignature(`${PUBLIC_KEY_FILE} is not a public key in PEM form`);
  }
}

/** Checks all but the images, and returns their check. Throws InvalidSignature. */
export async function verifyArchive(
  { folder, names, manifestBytes, hashType }: SignedArchive,
  keyFolders: readonly string[],
): Promise<ImageCheck> {
  async function read(name: string): Promise<Buffer> {
    if (names.includes(name)) return readRange(join(folder, name), SMALL_FILE);
    throw InvalidSignature(`This board takes only signed images, and the archive has no ${name}`);
  }

  const manifestSignature = await read(signatureOf(MANIFEST_FILE));
  const pem = await read(PUBLIC_KEY_FILE);
  const pemSignature = await read(signatureOf(PUBLIC_KEY_FILE));

  const keys = await Promise.allSettled(keyFolders.map(readTrustedKey));
  const isTrusted = keys.some(
    (key) =>
      key.status === 'fulfilled' &&
      signs(key.value, manifestBytes, manifestSignature) &&
      signs(key.value, pem, pemSignature),
  );
  if (!isTrusted) {
    const faults = keys.flatMap((key) => (key.status === 'rejected' ? messageOf(key.reason) : []));
    const reason = `${MANIFEST_FILE} and ${PUBLIC_KEY_FILE} are not signed with a key of this board`;
    throw InvalidSignature([reason, ...faults].join('; '));
  }

  const own = archiveKey(pem, hashType);
  if (names.includes(FULL_SIGNATURE_FILE)) {
    const covered = Buffer.concat(await Promise.all(coveredSignatures(names).map(read)));
    if (!signs(own, covered, await read(FULL_SIGNATURE_FILE))) {
      throw InvalidSignature(`${FULL_SIGNATURE_FILE} does not match the other signatures`);
    }
  }

  return async function* (name, chunks) {
    const signature = await read(signatureOf(name));
    const verifier = createVerify(own.hashType);
    for await (const chunk of chunks) {
      verifier.update(chunk);
      yield chunk;
    }
    if (!holds(verifier, own.key, signature)) {
      throw InvalidSignature(`${name} does not match its signature`);
    }
  };
}
