// What needs no device. test/drivers runs the link itself.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '@pilotlight/service';
import { defer, tempDir } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BT, KCS } from '../src/device-kinds.ts';
import { DeviceLink } from '../src/device-link.ts';
import { fitted } from '../src/link.ts';

const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

test.each([
  ['KCS', KCS, '2a 43 01 02', '2e 43 80 07'],
  ['BT', BT, '05 2a 99 43 01 02', '05 2e 99 43 80 07'],
])('%s keeps the LUN and the command in its response', (_name, kind, asked, answered) => {
  const request = kind.parse(bytes(asked));

  expect(request).toMatchObject({ netFn: 0x0a, lun: 2, command: 0x43, data: bytes('01 02') });
  expect(request.frame({ completion: 0x80, data: bytes('07') })).toEqual(bytes(answered));
});

test.each(['', '02 18 00', '04 18 00 01', '03 18 00 01 ff'])('"%s" is no BT request', (hex) => {
  expect(BT.parse(bytes(hex))).toBeUndefined();
});

test.each([
  ['KCS', KCS, '18 01', 272],
  ['BT', BT, '03 18 00 01', 64],
])(
  "a %s response is whole and fits the host's buffer, or is refused",
  (_name, kind, asked, room) => {
    const frameOf = (length) =>
      kind
        .parse(bytes(asked))
        .frame(fitted({ completion: 0, data: Buffer.alloc(length) }, kind.maxResponseDataBytes));

    expect(frameOf(kind.maxResponseDataBytes)).toHaveLength(room);
    expect(frameOf(kind.maxResponseDataBytes + 1).at(-1)).toBe(0xca);
    fc.assert(fc.property(fc.uint8Array(), (noise) => void kind.parse(Buffer.from(noise))));
  },
);

test.each([
  ['absent', 'No such file or directory'],
  ['file', 'it is not a character device'],
])(
  'a device that is %s is named, is not written, and raises no attention',
  async (name, reason) => {
    const folder = tempDir({ file: 'kept' });
    const logged = [];
    const log = { error: (text) => logged.push(text) };
    const link = new DeviceLink(join(folder, name), KCS, async () => undefined, {
      clock: systemClock,
      log,
    });
    defer(() => link.close());

    await expect.poll(() => logged).toEqual([`${join(folder, name)}: ${reason}`]);
    expect(await link.setAttention(true)).toBe(false);
    expect(readFileSync(join(folder, 'file'), 'utf8')).toBe('kept');
  },
);
