import { cases } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeFru, ENGLISH, encodeFru, type FruContent, FruError } from '../src/fru.ts';
import { decodeField, encodeField } from '../src/fru-field.ts';

const hex = (text: string) => Buffer.from(text.replace(/\s/g, ''), 'hex');
const latin1 = (text: string) => ({ text, encoding: 'latin1' as const });

const IMAGE = hex(`
  01 00 01 03 06 09 00 ec
  01 02 17 c2 43 31 42 12 34 c1 00 00 00 00 00 67
  01 03 19 a0 05 00 83 29 dc a6 c2 4d 42 02 be ef c0 c0 c2 78 79 c1 00 1c
  01 03 00 c3 41 63 e9 c2 50 31 c0 c2 76 32 c2 53 31 c0 c0 c1 00 00 00 b8
  c0 82 02 fd bf 01 02`);

const CONTENT: FruContent = {
  chassis: {
    code: 0x17,
    fields: { partNumber: latin1('C1'), serialNumber: { text: '1234', encoding: 'bcd-plus' } },
    custom: [],
  },
  board: {
    code: ENGLISH,
    madeAt: Date.UTC(1996, 0, 2),
    fields: {
      manufacturer: { text: 'IPMI', encoding: 'six-bit' },
      name: latin1('MB'),
      serialNumber: { text: 'beef', encoding: 'binary' },
      partNumber: latin1(''),
      fileId: latin1(''),
    },
    custom: [latin1('xy')],
  },
  product: {
    code: 0,
    fields: {
      manufacturer: latin1('Acé'),
      name: latin1('P1'),
      partNumber: latin1(''),
      version: latin1('v2'),
      serialNumber: latin1('S1'),
      assetTag: latin1(''),
      fileId: latin1(''),
    },
    custom: [],
  },
  records: [{ type: 0xc0, data: hex('01 02') }],
};

/** Mends the checksum of the `length` bytes at `start`. */
function resealed(image: Buffer, start: number, length: number) {
  const sum = image.subarray(start, start + length - 1).reduce((total, byte) => total + byte, 0);
  image[start + length - 1] = -sum & 0xff;
  return image;
}

const changed = (at: number, byte: number) => Buffer.from(IMAGE).fill(byte, at, at + 1);

describe('an image', () => {
  test('is read from and written to these very bytes', () => {
    expect(decodeFru(IMAGE)).toEqual(CONTENT);
    expect(encodeFru(CONTENT)).toEqual(IMAGE);
  });

  test.each([
    ['the header has a wrong checksum', changed(7, 0)],
    ['the header has format version 0, not 1', Buffer.alloc(256)],
    ['the header has a wrong checksum', Buffer.alloc(256, 0xff)],
    ['the header runs past the end of the image', Buffer.alloc(0)],
    ['the chassis area has a wrong checksum', changed(12, 0)],
    ['the board area has no length', changed(25, 0)],
    ['the product area runs past the end of the image', IMAGE.subarray(0, 60)],
    ['the fields of the chassis area run past its end', resealed(changed(11, 0xff), 8, 16)],
    ['the fields of the chassis area run past its end', resealed(changed(17, 0), 8, 16)],
    ['record 1 has a wrong checksum', changed(78, 9)],
  ])('is refused when %s', (reason, image) => {
    expect(() => decodeFru(image)).toThrow(new FruError(reason));
  });

  test('keeps an internal use area', () => {
    const internal = hex('01 aa bb cc dd ee ff 00');
    expect(decodeFru(encodeFru({ ...CONTENT, internal }))).toEqual({ ...CONTENT, internal });
  });

  test('in another language has UTF-16 names, but an English serial number', () => {
    const fields = { name: latin1('電源'), serialNumber: latin1('S1') };
    const image = encodeFru({ product: { code: 58, fields, custom: [] } });

    expect(image.subarray(11, 22)).toEqual(hex('c0 c4 fb96 906e c0 c0 c2 5331'));
    expect(decodeFru(image).product?.fields.name).toEqual({ text: '電源', encoding: 'utf16' });
  });

  test('that the offsets cannot reach is refused', () => {
    const custom = Array.from({ length: 40 }, () => latin1('x'.repeat(63)));
    expect(() => encodeFru({ board: { code: 0, fields: {}, custom } })).toThrow(/too large/);
  });

  test('with any bytes changed is read or refused, and what is read can be written', () => {
    const edits = fc.array(fc.tuple(fc.nat(IMAGE.length - 1), fc.nat(255)), { maxLength: 6 });

    fc.assert(
      fc.property(edits, fc.nat(20), (changes, cut) => {
        const image = Buffer.from(IMAGE);
        for (const [at, byte] of changes) image[at] = byte;
        // With good checksums the damage reaches the parser's depths.
        for (const [start, length] of [
          [0, 8],
          [8, 16],
          [24, 24],
          [48, 24],
        ])
          resealed(image, start, length);

        try {
          const content = decodeFru(image.subarray(0, image.length - Math.max(cut - 15, 0)));
          expect(decodeFru(encodeFru(content)).board?.madeAt).toBe(content.board?.madeAt);
        } catch (error) {
          if (!(error instanceof FruError)) throw error;
        }
      }),
      cases(1500),
    );
  });
});

describe('a field', () => {
  test.each([
    ['a single character, whose type and length would end the area', latin1('A'), 'c2 41 20'],
    ['what Latin-1 lacks', latin1('a€😀'), 'c3 61 3f 3f'],
    ['text too long for it', latin1('a'.repeat(80)), `ff${'61'.repeat(63)}`],
    ['an odd number of BCD digits', { text: '1-2', encoding: 'bcd-plus' }, '42 1b 2a'],
    ['text that its packing lacks', { text: 'ab', encoding: 'six-bit' }, 'c2 61 62'],
  ] as const)('holds %s', (_what, field, bytes) => {
    expect(encodeField(field, false)).toEqual(hex(bytes));
  });

  test('is read without padding, zeros or half a character', () => {
    expect(decodeField(0xc5, hex('61 00 62 20 00'), false).text).toBe('a b');
    expect(decodeField(0xc4, hex('61 00 3d d8'), true).text).toBe('a\ufffd');
  });

  test.each([
    ['six-bit', /^[ -_]{0,83}[!-_]$/],
    ['bcd-plus', /^[0-9 .-]{0,125}[0-9]$/],
    ['latin1', /^[ -~]{0,62}[!-~]$/],
  ] as const)('in %s comes back as it went', (encoding, pattern) => {
    fc.assert(
      fc.property(fc.stringMatching(pattern), (text) => {
        const bytes = encodeField({ text, encoding }, false);
        expect(decodeField(bytes[0], bytes.subarray(1), false)).toEqual({ text, encoding });
      }),
    );
  });
});
