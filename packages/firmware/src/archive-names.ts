// What the members of an OpenBMC firmware archive are called.

import { MANIFEST_FILE } from './manifest.ts';

/** The whole of the BMC's flash. */
export const BMC_IMAGE = 'image-bmc';
export const HOST_IMAGE = 'image-host';

/** The key that the images are signed with, itself signed with a key that the board holds. */
export const PUBLIC_KEY_FILE = 'publickey';

/** Covers the other signatures, so that members of two archives cannot be mixed. */
export const FULL_SIGNATURE_FILE = 'image-full.sig';

export const DEFAULT_HASH_TYPE = 'RSA-SHA256';

export const signatureOf = (name: string): string => `${name}.sig`;

export const isHostImage = (name: string): boolean =>
  name === HOST_IMAGE || name === 'image-bios' || name.endsWith('.pnor');

/** The signatures among `names` that the full signature covers, in the order that it does. */
export function coveredSignatures(names: readonly string[]): string[] {
  const last = [MANIFEST_FILE, PUBLIC_KEY_FILE].map(signatureOf);
  const ofImages = names.filter(
    (name) => name.endsWith('.sig') && name !== FULL_SIGNATURE_FILE && !last.includes(name),
  );
  return [...ofImages.sort(), ...last];
}
