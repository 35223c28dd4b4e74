// The kernel takes longer to map fresh megabytes than we take to fill them. So the buffer of the
// last large message is used again, unless the garbage collector has had it first.

const LARGE_BYTES = 128 * 1024;

let spare: WeakRef<ArrayBufferLike> | undefined;

export const isLarge = (bytes: Buffer): boolean => bytes.length >= LARGE_BYTES;

/** At least `size` bytes, not cleared. */
export function allocate(size: number): Buffer {
  const used = size >= LARGE_BYTES ? spare?.deref() : undefined;
  if (!used || used.byteLength < size) return Buffer.allocUnsafe(size);

  spare = undefined;
  return Buffer.from(used);
}

/** For a large message that nothing reads any more. */
export function recycle(bytes: Buffer): void {
  spare = new WeakRef(bytes.buffer);
}
