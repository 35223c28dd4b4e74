import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BusError, constant, parseSignature, Variant } from '../src/index.ts';
import { decodeValues, Reader } from '../src/wire/decoder.ts';
import { encodeValues } from '../src/wire/encoder.ts';
import { Framer } from '../src/wire/framer.ts';
import { encodeMessage, Message, MessageType } from '../src/wire/message.ts';
import { Writer } from '../src/wire/writer.ts';

const hex = (text) => Buffer.from(text.replaceAll(/\s/g, ''), 'hex');

function encode(signature, values) {
  const writer = new Writer();
  encodeValues(writer, signature, values);
  return writer.finish();
}

const decode = (signature, bytes, littleEndian = true) =>
  decodeValues(new Reader(bytes, littleEndian), signature);

describe('literal bytes', () => {
  test.each([
    ['yb', [7, true], '07 000000 01000000'],
    ['ynq', [1, -2, 0xbeef], '01 00 feff efbe'],
    ['iu', [-1, 0xdeadbeef], 'ffffffff efbeadde'],
    ['yxt', [1, -2n, 2n ** 64n - 1n], '01 00000000000000 feffffffffffffff ffffffffffffffff'],
    ['d', [1.5], '000000000000f83f'],
    ['sog', ['é€', '/a', 'as'], '05000000 c3a9e282ac00 0000 02000000 2f6100 02 617300'],
    ['ay', [hex('010203')], '03000000 010203'],
    // The padding before the first element is there even when there is no element.
    ['ax', [[]], '00000000 00000000'],
    [
      'a(yy)',
      [
        [
          [1, 2],
          [3, 4],
        ],
      ],
      '0a000000 00000000 0102 000000000000 0304',
    ],
    ['a{sv}', [{ A: new Variant('q', 5) }], '0c000000 00000000 01000000 4100 017100 00 0500'],
    ['a{yb}', [{ 3: true }], '08000000 00000000 03 000000 01000000'],
  ])('%s', (signature, values, bytes) => {
    expect(encode(signature, values)).toEqual(hex(bytes));
    expect(decode(signature, hex(bytes))).toEqual(values);
  });

  test('big-endian values', () => {
    const bytes = hex('fffe 0000 00000002 686900 0000000000 3ff8000000000000 0000000000000005');
    expect(decode('nsdt', bytes, false)).toEqual([-2, 'hi', 1.5, 5n]);
  });

  test('a whole message', () => {
    const bytes = hex(`6c010001 01000000 09000000 27000000
      01016f00 02000000 2f6100 0000000000
      03017300 01000000 4d00 000000000000
      08016700 017900 00
      2a`);
    const call = { type: MessageType.METHOD_CALL, path: '/a', member: 'M', signature: 'y' };

    expect(encodeMessage({ ...call, body: [42] }, 9)).toEqual(bytes);
    expect(new Message(bytes)).toMatchObject({ ...call, serial: 9, interface: '' });
    expect(new Message(bytes).body).toEqual([42]);
  });

  test("agrees with dbus-next's marshaller", () => {
    const marshall = createRequire(import.meta.url)('dbus-next/lib/marshall.js');
    const theirs = marshall('ya{sa{sas}}d', [
      1,
      [
        ['/p', [['s.A', ['x', 'yz']]]],
        ['/q', []],
      ],
      0.25,
    ]);

    expect(encode('ya{sa{sas}}d', [1, { '/p': { 's.A': ['x', 'yz'] }, '/q': {} }, 0.25])).toEqual(
      theirs,
    );
  });
});

describe('what a bus would drop the connection for is refused', () => {
  const nested = (depth) =>
    depth === 0 ? new Variant('y', 1) : new Variant('v', nested(depth - 1));

  test.each([
    ['y', 256],
    ['n', 1.5],
    ['u', -1],
    ['t', 1],
    ['x', 2n ** 63n],
    ['b', 1],
    ['s', 'a\0b'],
    ['o', '/a/'],
    ['o', 'a'],
    ['g', 'a'],
    ['h', 0],
    ['v', 'bare'],
    ['v', new Variant('ss', 'a')],
    ['v', nested(64)],
    ['as', 'text'],
    ['(yy)', [1]],
    ['a{ss}', null],
    ['a{ys}', { x: 'a' }],
    ['ay', Buffer.alloc(32 * 1024 * 1024)],
  ])('%s, case %#', (signature, value) => {
    expect(() => encode(signature, [value])).toThrow(BusError);
  });

  test.each([
    { path: '/a b' },
    { path: '/org/freedesktop/DBus/Local' },
    { member: 'a.b' },
    { interface: 'one' },
    { destination: 'a..b' },
    { member: 'm'.repeat(256) },
  ])('header %o', (fields) => {
    expect(() => encodeMessage({ type: 1, path: '/', member: 'M', ...fields }, 1)).toThrow(
      /Invalid/,
    );
  });

  test.each(['a', '()', '(s', 's)', '{ss}', 'a{vs}', 'a{s}', 'a{sss}', 'z', `${'a'.repeat(33)}y`])(
    'signature %s',
    (signature) => expect(() => parseSignature(signature)).toThrow(/Signature/),
  );
});

describe('properties', () => {
  const text = fc.string({ unit: 'binary', maxLength: 60 }).filter((one) => !one.includes('\0'));
  const leaves = [
    ['b', fc.boolean()],
    ['n', fc.integer({ min: -32768, max: 32767 })],
    ['u', fc.nat(2 ** 32 - 1)],
    ['x', fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })],
    ['d', fc.double()],
    ['s', text],
    ['ay', fc.uint8Array().map((bytes) => Buffer.from(bytes))],
  ];

  const few = { maxLength: 3, maxKeys: 3 };
  const { type } = fc.letrec((tie) => ({
    type: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...leaves),
      tie('type').map(([inner, value]) => [`a${inner}`, fc.array(value, few)]),
      tie('type').map(([inner, value]) => [`a{s${inner}}`, fc.dictionary(text, value, few)]),
      tie('type').map(([inner, value]) => ['v', value.map((one) => new Variant(inner, one))]),
      tie('type').map(([inner, value]) => [`(y${inner})`, fc.tuple(fc.nat(255), value)]),
    ),
  }));
  const typedValue = type.chain(([signature, value]) => fc.tuple(fc.constant(signature), value));
  const signalOf = ([signature, value]) =>
    encodeMessage({ type: 4, path: '/', member: 'S', signature, body: [value] }, 1);

  test('messages survive being cut into any chunks', () => {
    fc.assert(
      fc.property(fc.array(typedValue, few), fc.integer({ min: 1, max: 90 }), (values, size) => {
        const stream = Buffer.concat(values.map(signalOf));
        const received = [];
        const framer = new Framer((message) => received.push(message));

        const reused = Buffer.alloc(size);
        for (let at = 0; at < stream.length; at += size) {
          framer.push(reused, stream.copy(reused, 0, at));
        }
        reused.fill(0);
        expect(received.map(({ signature, body }) => [signature, body[0]])).toEqual(values);
      }),
    );
  });

  test('damaged messages decode or fail with a named error', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });

    fc.assert(
      fc.property(typedValue, damage, (value, edits) => {
        const bytes = Buffer.from(signalOf(value));
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        try {
          new Framer((message) => message.body).push(bytes);
        } catch (error) {
          expect(error).toBeInstanceOf(BusError);
        }
      }),
    );
  });

  test('keys that take turns in the cache of names stay what they were', () => {
    const keys = fc.uniqueArray(fc.string({ unit: fc.constantFrom(...'aAé\u00c3\u00a9') }), {
      size: 'large',
    });

    fc.assert(
      fc.property(keys, (names) => {
        const [decoded] = decode(
          'a{sy}',
          encode('a{sy}', [new Map(names.map((name) => [name, 0]))]),
        );
        expect(Object.keys(decoded)).toEqual(names);
      }),
    );
  });

  test('a key named __proto__ is an ordinary key', () => {
    const [decoded] = decode('a{ss}', encode('a{ss}', [new Map([['__proto__', 'x']])]));
    expect(Object.entries(decoded)).toEqual([['__proto__', 'x']]);
  });
});

test('a constant has the bytes of an ordinary dictionary, wherever it falls, and cannot change', () => {
  const names = fc.stringMatching(/^[a-z]{0,9}$/);

  fc.assert(
    fc.property(fc.dictionary(names, fc.array(names)), fc.array(names), (owners, paths) => {
      const treeOf = (value) => [Object.fromEntries(paths.map((path) => [path, value]))];
      const expected = encode('a{sa{sas}}', treeOf(owners));

      expect(encode('a{sa{sas}}', treeOf(constant(structuredClone(owners))))).toEqual(expected);
    }),
  );
  const list = constant(['a', 'bc']);
  expect(encode('asyas', [list, 1, list])).toEqual(encode('asyas', [[...list], 1, [...list]]));
  expect(() => constant({ service: ['a'] }).service.push('b')).toThrow(TypeError);
});
