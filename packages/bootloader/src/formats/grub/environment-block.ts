// grubenv: `name=value` lines after a signature, padded with `#` to a size that never changes.

import type { SavedVariable } from '../scan.ts';

const SIGNATURE = '# GRUB Environment Block\n';

/** Undefined if the text is not an environment block. */
export function parseEnvironmentBlock(text: string): Map<string, string> | undefined {
  if (!text.startsWith(SIGNATURE)) return undefined;

  const variables = new Map<string, string>();
  for (const [line] of text.matchAll(/(?:[^\\\n]+|\\.)+/gs)) {
    const equals = line.indexOf('=');
    if (equals < 1 || line.startsWith('#')) continue;
    variables.set(line.slice(0, equals), line.slice(equals + 1).replace(/\\(.)/gs, '$1'));
  }
  return variables;
}

/** The block with these changes, at the same size. Throws if it is no block or they do not fit. */
export function updateEnvironmentBlock(block: Buffer, saves: readonly SavedVariable[]): Buffer {
  const before = parseEnvironmentBlock(String(block));
  if (!before) throw new Error('it is not a GRUB environment block');

  const after = new Map(before);
  for (const { name, value } of saves) {
    if (value === undefined) after.delete(name);
    else after.set(name, value);
  }
  if (JSON.stringify([...after]) === JSON.stringify([...before])) return block;

  const lines = [...after].map(([name, value]) => `${name}=${value.replace(/[\\\n]/g, '\\$&')}\n`);
  const content = Buffer.from(SIGNATURE + lines.join(''));
  if (content.length > block.length) throw new Error('the variables do not fit in it');
  return Buffer.concat([content, Buffer.alloc(block.length - content.length, '#')]);
}
