import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeBootFlags, encodeBootFlags } from '../src/boot-flags.ts';
import { bootProgressRequest, osBootRequest } from '../src/host-sensors.ts';
import {
  bit,
  bits,
  bytes,
  constant,
  decode,
  encode,
  guidBytes,
  maskOf,
  oneOf,
  optional,
  repeated,
  reserved,
  rest,
  signed,
  struct,
  u8,
  u16le,
  u32le,
} from '../src/index.ts';
import { bytesOf, hexOf } from './hex.ts';

const failsWith = (completion: number) => expect.objectContaining({ completion });

describe('fields', () => {
  const Sample = struct({
    flag: bit,
    small: bits(3),
    negative: signed(4),
    word: u16le,
    _: reserved(4, 0xf),
    across: bits(12),
    large: u32le,
    colour: oneOf(4, { Red: 1, Green: 2 }),
    days: maskOf(4, { Monday: 0, Thursday: 3 }),
    _magic: constant(8, 0x5a),
  });
  const wire = 'eb 34 12 cf ab ef be ad de 92 5a';
  const value = {
    flag: true,
    small: 5,
    negative: -2,
    word: 0x1234,
    across: 0xabc,
    large: 0xdead_beef,
    colour: 'Green',
    days: ['Monday', 'Thursday'],
  } as const;

  test('are packed from the least significant bit up', () => {
    expect(hexOf(encode(Sample, value))).toBe(wire);
    expect(decode(Sample, bytesOf(wire))).toEqual(value);
  });

  test.each([
    ['a byte too few', wire.slice(0, -3), 0xc7],
    ['a byte too many', `${wire} 00`, 0xc7],
    ['a number without a name', wire.replace('92', '93'), 0xcc],
    ['a wrong constant', wire.replace('5a', '5b'), 0xcc],
  ])('refuse %s', (_, text, completion) => {
    expect(() => decode(Sample, bytesOf(text))).toThrow(failsWith(completion));
  });

  test.each([{ small: 8 }, { small: -1 }, { word: 1.5 }, { negative: 8 }, { large: Number.NaN }])(
    'are never cut to fit: %o',
    (change) => {
      expect(() => encode(Sample, { ...value, ...change })).toThrow(RangeError);
    },
  );

  test('may be optional, repeated or bounded', () => {
    const Tail = struct({ first: u8, second: optional(u16le) });
    expect(decode(Tail, bytesOf('01'))).toEqual({ first: 1 });
    expect(decode(Tail, bytesOf('01 02 03'))).toEqual({ first: 1, second: 0x0302 });
    expect(() => decode(Tail, bytesOf('01 02'))).toThrow(failsWith(0xc7));

    expect(decode(repeated(u16le), bytesOf('01 00 02 00'))).toEqual([1, 2]);
    expect(() => decode(rest(1, 2), bytesOf(''))).toThrow(failsWith(0xc7));
    expect(() => decode(rest(1, 2), bytesOf('01 02 03'))).toThrow(failsWith(0xc7));
    expect(() => encode(bytes(2), bytesOf('01'))).toThrow(RangeError);
    expect(() => encode(bits(3), 1)).toThrow(RangeError);
  });

  test('of any widths agree with one long little-endian number', () => {
    const anyField = fc
      .integer({ min: 1, max: 32 })
      .chain((width) => fc.tuple(fc.constant(width), fc.integer({ min: 0, max: 2 ** width - 1 })));

    fc.assert(
      fc.property(fc.array(anyField, { minLength: 1 }), (fields) => {
        const width = fields.reduce((sum, [size]) => sum + size, 0);
        const layout = Object.fromEntries(fields.map(([size], index) => [`f${index}`, bits(size)]));
        const values = Object.fromEntries(fields.map(([, number], index) => [`f${index}`, number]));
        const codec = struct({ ...layout, _: reserved(-width & 7) });

        const whole = fields.reduceRight((sum, [size, n]) => (sum << BigInt(size)) | BigInt(n), 0n);
        const expected = bytesOf(
          whole.toString(16).padStart(2 * Math.ceil(width / 8), '0'),
        ).reverse();
        expect(hexOf(encode(codec, values))).toBe(hexOf(expected));
        expect(decode(codec, expected)).toEqual(values);
      }),
    );
  });
});

describe('boot flags', () => {
  test.each([
    ['80 04 00 00 00', { Enabled: true, OneTime: true, BootSource: 'Network', BootType: 'Legacy' }],
    ['e0 08 00 00 00', { Enabled: true, OneTime: false, BootSource: 'Disk', BootType: 'EFI' }],
    ['80 14 00 00 00', { BootSource: 'ExternalMedia', BootMode: 'Regular', OtherFlags: 0 }],
    ['80 18 00 00 00', { BootSource: 'Default', BootMode: 'Setup' }],
    ['80 0c 00 00 00', { BootSource: 'Default', BootMode: 'Safe' }],
    ['80 bc 00 00 00', { BootSource: 'RemovableMedia', CMOSClear: true }],
    ['80 10 02 00 00', { BootSource: 'Default', BootMode: 'Regular', OtherFlags: 0x0210 }],
    ['00 00 00 00 00', { Enabled: false, OneTime: false }],
  ])('%s', (text, meaning) => {
    const override = decodeBootFlags(bytesOf(text));
    expect(override).toMatchObject(meaning);
    expect(hexOf(encodeBootFlags(override))).toBe(text);
  });

  test('that are valid come back bit for bit', () => {
    const others = fc.uint8Array({ minLength: 4, maxLength: 4 });
    fc.assert(
      fc.property(fc.constantFrom(0x80, 0xa0, 0xc0, 0xe0), others, (first, more) => {
        const flags = Uint8Array.of(first, ...more);
        expect(encodeBootFlags(decodeBootFlags(flags))).toEqual(flags);
      }),
    );
  });
});

test("the host's reports are the bytes that petitboot and hostboot send", () => {
  expect(hexOf(osBootRequest('BootComplete').data)).toBe('01 a9 00 40 00 00 00 00 00 00');
  expect(hexOf(bootProgressRequest('PCIInit').data)).toBe('02 a9 00 04 00 00 00 00 07 00');
});

test('a GUID goes last byte first', () => {
  expect(hexOf(guidBytes('00112233-4455-6677-8899-aabbccddeeff'))).toBe(
    'ff ee dd cc bb aa 99 88 77 66 55 44 33 22 11 00',
  );
});
