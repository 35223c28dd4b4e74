import { blankImage } from '@pilotlight/firmware/ffs';

export const GUARD = {
  name: 'GUARD',
  offset: 0x1000,
  length: 0x5000,
  hasEcc: true,
  isReprovisioned: true,
};
export const NVRAM = {
  name: 'NVRAM',
  offset: 0x6000,
  length: 0x1000,
  hasEcc: false,
  isReprovisioned: true,
};
export const CODE = {
  name: 'PAYLOAD',
  offset: 0x7000,
  length: 0x1000,
  hasEcc: false,
  isReprovisioned: false,
};

/** A host image with something in every partition. */
export const usedPnor = () => blankImage([GUARD, NVRAM, CODE]).fill('used', GUARD.offset);

/** The same after these partitions were erased. Eight erased bytes have an ECC byte of zero. */
export function erased(...partitions) {
  const image = usedPnor();
  for (const { offset, length, hasEcc } of partitions) {
    image.fill(hasEcc ? 'ffffffffffffffff00' : 'ff', offset, offset + length, 'hex');
  }
  return image;
}
