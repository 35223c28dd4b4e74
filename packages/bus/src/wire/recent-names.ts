// The same few names come in message after message. Finding one again is quicker than decoding it,
// and a reply about a thousand objects then holds it once.

const SLOTS = 256;
const MAX_NAME_BYTES = 64;

const recent: string[] = new Array(SLOTS).fill('');

function isSame(name: string, bytes: Buffer, start: number, size: number): boolean {
  if (name.length !== size) return false;

  for (let index = 0; index < size; index++) {
    const code = name.charCodeAt(index);
    if (code > 0x7f || code !== bytes[start + index]) return false;
  }
  return true;
}

/** `size` bytes of UTF-8. They may stay in memory, so this is not for values, which may be secret. */
export function nameAt(bytes: Buffer, start: number, size: number): string {
  const end = start + size;
  if (size > MAX_NAME_BYTES) return bytes.toString('utf8', start, end);

  let slot = size;
  for (let at = start; at < end; at++) slot = (slot * 31 + (bytes[at] as number)) % SLOTS;

  const known = recent[slot] as string;
  if (isSame(known, bytes, start, size)) return known;

  const name = bytes.toString('utf8', start, end);
  recent[slot] = name;
  return name;
}
