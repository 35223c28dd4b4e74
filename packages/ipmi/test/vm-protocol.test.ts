import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  encodeControl,
  encodeRequest,
  encodeResponse,
  MAX_FRAME_BYTES,
  VmDecoder,
  type VmMessage,
} from '../src/vm-protocol.ts';

const bytes = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));
const decode = (text: string) => new VmDecoder().push(bytes(text));

const GET_DEVICE_ID = '00 18 01 e7 a0';

test("QEMU's greeting and first request", () => {
  expect(decode(`ff 01 a1 08 3f a1 ${GET_DEVICE_ID}`)).toEqual([
    { kind: 'control', code: 0xff, data: bytes('01') },
    { kind: 'control', code: 0x08, data: bytes('3f') },
    { kind: 'message', seq: 0, netFn: 6, lun: 0, command: 1, data: bytes('') },
  ]);
  expect(encodeControl(0x02)).toEqual(bytes('02 a1'));
});

test('a checksum is escaped like any other byte', () => {
  const wire = '06 18 30 08 aa ba a0';
  const request = decode(wire)[0] as VmMessage;

  expect(request).toMatchObject({ seq: 6, command: 0x30, data: bytes('08') });
  expect(encodeRequest(6, request)).toEqual(bytes(wire));
  expect(encodeResponse(request, { completion: 0, data: bytes('') })).toEqual(
    bytes('06 1c 30 00 ae a0'),
  );
});

test.each([
  ['a wrong checksum', '00 18 01 e8 a0'],
  ['a short message', '00 00 a0'],
  ['an empty control', 'a1'],
  ['an unfinished escape', '00 18 01 e7 aa a0'],
  ['a message past the limit', `${'00'.repeat(MAX_FRAME_BYTES + 1)} a0`],
])('%s is dropped, and the next frame is not', (_, damaged) => {
  expect(decode(`${damaged} ${GET_DEVICE_ID}`)).toEqual(decode(GET_DEVICE_ID));
});

test('any request comes through, after any noise and cut anywhere', () => {
  const message = fc.record({
    seq: fc.nat(255),
    netFn: fc.nat(63),
    lun: fc.nat(3),
    command: fc.nat(255),
    data: fc.uint8Array({ maxLength: MAX_FRAME_BYTES - 4, size: 'max' }),
  });
  const noise = fc.uint8Array({ maxLength: 1000, size: 'max' });

  fc.assert(
    fc.property(message, noise, fc.nat(300), (request, before, cut) => {
      const decoder = new VmDecoder();
      decoder.push(Uint8Array.of(...before, 0xa0));

      const wire = encodeRequest(request.seq, request);
      const frames = [wire.subarray(0, cut), wire.subarray(cut)].flatMap((one) =>
        decoder.push(one),
      );
      expect(frames).toEqual([{ kind: 'message', ...request }]);
    }),
  );
});
