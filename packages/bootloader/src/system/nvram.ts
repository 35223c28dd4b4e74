// A PC has no NVRAM to spare, so a small block device stands in for it. It has two slots, written
// in turn, so that a power cut during a write leaves the earlier settings.

import { open } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { NVRAM_BYTES } from '../image/layout.ts';
import type { Nvram, Parameters } from '../loader/machine.ts';

const SLOT_BYTES = NVRAM_BYTES / 2;
const MAGIC = 'pilotlight-nvram ';
const VERSION = 1;

interface Stored {
  version: number;
  generation: number;
  data: Parameters;
}

const checksum = (json: string): string => crc32(json).toString(16).padStart(8, '0');

/** A slot is a line of the magic, a checksum and JSON, followed by zeros. */
function decodeSlot(slot: Buffer): Stored | undefined {
  const [, sum, json = ''] = /^(\w{8}) (.*)\n/s.exec(slot.toString('utf8', MAGIC.length)) ?? [];
  return sum === checksum(json) ? JSON.parse(json) : undefined;
}

async function readSlots(path: string): Promise<{ newest: Stored | undefined; isBlank: boolean }> {
  const file = await open(path);
  const content = Buffer.alloc(NVRAM_BYTES);
  const { bytesRead } = await file.read(content, 0, NVRAM_BYTES, 0).finally(() => file.close());
  if (bytesRead < NVRAM_BYTES) throw new Error(`${path} is smaller than ${NVRAM_BYTES} bytes`);

  const slots = [content.subarray(0, SLOT_BYTES), content.subarray(SLOT_BYTES)];
  const isBlank = content.equals(Buffer.alloc(NVRAM_BYTES));
  if (!isBlank && !slots.some((slot) => slot.toString('latin1', 0, MAGIC.length) === MAGIC)) {
    throw new Error(`${path} holds other data. Its first ${NVRAM_BYTES} bytes must be zero`);
  }

  const [newest] = slots
    .flatMap((slot) => decodeSlot(slot) ?? [])
    .sort((a, b) => b.generation - a.generation);
  if (newest && newest.version > VERSION) throw new Error(`${path} is from a later release`);
  return { newest, isBlank };
}

/** `locate` gives the device's path once it has appeared. */
export const blockNvram = (locate: () => Promise<string>): Nvram => ({
  async read() {
    const path = await locate();
    const { newest, isBlank } = await readSlots(path);
    if (!newest && !isBlank) throw new Error(`${path} is damaged`);
    return newest?.data ?? {};
  },

  async write(data) {
    const path = await locate();
    const generation = ((await readSlots(path)).newest?.generation ?? -1) + 1;
    const json = JSON.stringify({ version: VERSION, generation, data });
    const line = Buffer.from(`${MAGIC}${checksum(json)} ${json}\n`);
    if (line.length > SLOT_BYTES) throw new Error(`settings are limited to ${SLOT_BYTES} bytes`);

    const file = await open(path, 'r+');
    try {
      await file.write(
        Buffer.concat([line], SLOT_BYTES),
        0,
        SLOT_BYTES,
        (generation % 2) * SLOT_BYTES,
      );
      await file.sync();
    } finally {
      await file.close();
    }
  },
});
