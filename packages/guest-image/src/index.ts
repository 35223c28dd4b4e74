export { Cache, type CacheOptions } from './cache.ts';
export { type CpioEntry, cpioArchive } from './cpio.ts';
export { unpackedPackages } from './debian.ts';
export { buildGuestImage, type GuestImage, type GuestSpec } from './image.ts';
export { debianKernel, type Kernel } from './kernel.ts';
