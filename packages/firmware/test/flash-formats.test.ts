import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeRecord, recordChanges } from '../src/boot-record.ts';
import { decodeCopy, encodeCopy, StoredEnvironment } from '../src/environment.ts';
import { blankImage, parsePartitions } from '../src/ffs.ts';
import { checkLayout } from '../src/layout.ts';

const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');

describe('the boot environment', () => {
  const SIZE = 32;
  const copy = (counter, value) =>
    encodeCopy({ counter, variables: new Map([['a', value]]) }, SIZE);

  function stored(...copies) {
    const file = join(tempDir({ env: Buffer.concat(copies) }), 'env');
    return { file, environment: new StoredEnvironment(file, SIZE, false) };
  }

  test('is not written straight to a character device, which may need erasing', async () => {
    const environment = new StoredEnvironment('/dev/null', SIZE, true);
    await expect(environment.write({ a: 'b' })).rejects.toThrow('not a file or a block device');
  });

  test.each([
    [1, 2, 'second'],
    [2, 1, 'first'],
    [255, 0, 'second'],
    [0, 255, 'first'],
    [7, 7, 'first'],
  ])('with counters %i and %i is its %s copy', async (first, second, newest) => {
    const { environment } = stored(copy(first, 'first'), copy(second, 'second'));
    expect((await environment.read()).get('a')).toBe(newest);
  });

  test('is the old one or the new one, wherever a write is cut off', async () => {
    const { file, environment } = stored(copy(254, 'oldest'), copy(255, 'old'));
    const before = readFileSync(file);
    await environment.write({ a: 'new', b: 'too' });
    const after = readFileSync(file);

    const seen = new Set();
    for (let cut = 0; cut <= SIZE; cut++) {
      writeFileSync(file, Buffer.concat([after.subarray(0, cut), before.subarray(cut)]));
      seen.add([...(await environment.read())].join(' '));
    }
    expect([...seen]).toEqual(['a,old', 'a,new b,too']);
  });

  test('refuses what does not fit, and keeps what it had', async () => {
    const { environment } = stored(copy(1, 'old'), copy(0, 'oldest'));
    await expect(environment.write({ b: 'x'.repeat(SIZE) })).rejects.toThrow(/is full/);
    expect([...(await environment.read())]).toEqual([['a', 'old']]);
  });

  test('of any bytes can be read as a boot record', () => {
    const label = fc.string().map((text) => Buffer.from(`bmc_image_a=format=1&${text}\0`));
    fc.assert(
      fc.property(fc.oneof(label, fc.uint8Array({ minLength: 1 })), (data) => {
        const bytes = Buffer.concat([Buffer.alloc(5), data]);
        bytes.writeUInt32LE(crc32(data));
        expect(decodeRecord('bmc', decodeCopy(bytes).variables).primary).toMatch(/^[ab]$/);
      }),
    );
  });

  test("keeps any version's text, in characters that U-Boot's tools leave alone", () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (version) => {
        const record = { primary: 'b', labels: { b: { version, purpose: 'BMC', priority: 3 } } };
        const changes = recordChanges('bmc', record, new Map());

        expect(changes.bmc_image_b).toMatch(/^[\w%&=+*.-]+$/);
        expect(decodeRecord('bmc', new Map(Object.entries(changes)))).toEqual(record);
      }),
    );
  });
});

describe('an FFS partition table', () => {
  const GUARD = {
    name: 'GUARD',
    offset: 0x1000,
    length: 0x5000,
    hasEcc: true,
    isReprovisioned: true,
  };
  const TABLE = hex(`
    50415254 00000001 00000001 00000080 00000001 00001000 00000006 ${'00'.repeat(16)} 504142d3
    47554152 44000000 00000000 00000000 00000001 00000005 ffffffff 00000001
    00000001 00000000 00005000 ${'00'.repeat(16)} 00008000 00100000 ${'00'.repeat(56)} fcba6ea9`);

  test('has these bytes', () => {
    expect(parsePartitions(TABLE)).toEqual([GUARD]);
    expect(blankImage([GUARD]).subarray(0, TABLE.length)).toEqual(TABLE);
  });

  test('is not believed if any bit of it is wrong, or it is cut off', () => {
    for (let bit = 0; bit < TABLE.length * 8; bit++) {
      const damaged = Buffer.from(TABLE);
      damaged[bit >> 3] ^= 1 << (bit & 7);
      expect(parsePartitions(damaged)).toBeUndefined();
      expect(parsePartitions(TABLE.subarray(0, bit >> 3))).toBeUndefined();
    }
  });
});

test.each([
  ['bmc:\n  slots: { a: /dev/x, b: /dev/./x }', /\/dev\/x is named twice/],
  ['host:\n  slots: { a: /dev/x, b: y }', /firmware.yaml:2.*slots.b.*absolute path/],
  ['bmc:\n  slots: { a: /dev/x }', /slots.b/],
])('a layout that could cost an image is refused (%#)', async (text, reason) => {
  const file = join(tempDir({ 'firmware.yaml': text }), 'firmware.yaml');
  await expect(checkLayout(file)).rejects.toThrow(reason);
});
