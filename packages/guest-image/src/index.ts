export { Cache } from './cache.ts';
export { type CpioEntry, cpioArchive } from './cpio.ts';
export { unpackedPackages } from './debian.ts';
export { buildGuestImage, type GuestImage } from './image.ts';
