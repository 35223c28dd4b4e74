// Just enough of 64-bit little-endian ELF to see what a program or a kernel module needs.

const MAGIC = '\x7fELF\x02\x01';
const DYNAMIC_ENTRY_BYTES = 16;
const DT_NEEDED = 1n;

function textAt(bytes: Buffer, offset: number): string {
  return bytes.toString('utf8', offset, bytes.indexOf(0, offset));
}

/** A section's content. Undefined if there is none of that name, or if this is not an ELF file. */
export function elfSection(file: Buffer, name: string): Buffer | undefined {
  if (file.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined;

  const tableOffset = Number(file.readBigUInt64LE(0x28));
  const headerBytes = file.readUInt16LE(0x3a);
  const sections = Array.from({ length: file.readUInt16LE(0x3c) }, (_, index) => {
    const header = file.subarray(tableOffset + index * headerBytes);
    const start = Number(header.readBigUInt64LE(0x18));
    const content = file.subarray(start, start + Number(header.readBigUInt64LE(0x20)));
    return { nameOffset: header.readUInt32LE(0), content };
  });

  const names = sections[file.readUInt16LE(0x3e)]?.content;
  return names && sections.find(({ nameOffset }) => textAt(names, nameOffset) === name)?.content;
}

/** The file names of the shared libraries that a program or a library is linked against. */
export function neededLibraries(file: Buffer): string[] {
  const dynamic = elfSection(file, '.dynamic');
  const strings = elfSection(file, '.dynstr');
  if (!dynamic || !strings) return [];

  const names: string[] = [];
  for (let at = 0; at < dynamic.length; at += DYNAMIC_ENTRY_BYTES) {
    if (dynamic.readBigUInt64LE(at) !== DT_NEEDED) continue;
    names.push(textAt(strings, Number(dynamic.readBigUInt64LE(at + 8))));
  }
  return names;
}
