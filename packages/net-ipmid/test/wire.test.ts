import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CIPHER_SUITES } from '../src/ciphers.ts';
import { ReplayWindow } from '../src/replay-window.ts';
import { startBench } from './bench.ts';
import { hex, Login, openSession, packet, requestMessage, statusOf } from './client.ts';

const PING = '0600ff06 000011be 80 2a 00 00';
const CAPABILITIES = '0600ff07 00 00000000 00000000 09 2018c8 810038 8e04 b5';

describe('outside a session', () => {
  test.each([
    ['a presence ping', PING, '0600ff06 000011be 40 2a 00 10 000011be 00000000 81 00 000000000000'],
    [
      'authentication capabilities, in the format of IPMI 1.5',
      CAPABILITIES,
      '0600ff07 00 00000000 00000000 10 811c63 200038 00 01800402 00000000 21',
    ],
    [
      'the cipher suites',
      '0600ff07 06 00 00000000 00000000 0a00 2018c8 810454 0e0080 99',
      '0600ff07 06 00 00000000 00000000 1300 811c63 200454 00 01 c011034481 c003014181 68',
    ],
    [
      'any other command, with "insufficient privilege"',
      '0600ff07 00 00000000 00000000 08 2000e0 810002 00 7d',
      '0600ff07 00 00000000 00000000 08 81047b 200002 d4 0a',
    ],
  ])('answers %s', async (_, request, response) => {
    const { socket, ipmid } = startBench();
    expect((await socket().ask(hex(request))).toString('hex')).toBe(response.replaceAll(' ', ''));
    expect(ipmid.execute).not.toHaveBeenCalled();
  });

  test('drops a wrong checksum, a cut-off packet and an oversized one', async () => {
    const { send } = startBench().socket();
    const good = hex(CAPABILITIES);
    const bad = [
      hex(CAPABILITIES.replace(/b5$/, 'b6')),
      good.subarray(0, -1),
      Buffer.concat([good], 1025),
    ];
    for (const datagram of bad) expect(await send(datagram)).toEqual([]);
  });

  test('says nothing while the channel is off', async () => {
    const { socket, settings } = startBench();
    settings.access.enabled = false;
    for (const datagram of [hex(PING), hex(CAPABILITIES), openSession(17)]) {
      expect(await socket().send(datagram)).toEqual([]);
    }
  });
});

test('only the configured suites open a session, and never one that does not encrypt', async () => {
  const statuses = async (suites) => {
    const { ask } = startBench(suites).socket();
    const replies = [];
    for (const suite of [0, 1, 2, 3, 17]) replies.push(statusOf(await ask(openSession(suite))));
    return replies;
  };
  expect(await statuses(CIPHER_SUITES)).toEqual([0x11, 0x11, 0x11, 0, 0]);
  expect(await statuses(CIPHER_SUITES.slice(0, 1))).toEqual([0x11, 0x11, 0x11, 0x11, 0]);
});

test('the replay window takes each number once, up to 31 late, also across the wrap', () => {
  const steps = fc.array(fc.integer({ min: -40, max: 40 }), { maxLength: 100 });

  fc.assert(
    fc.property(fc.constantFrom(1000, 2 ** 31 - 50, 2 ** 32 - 50), steps, (first, offsets) => {
      const window = new ReplayWindow();
      const seen = new Set([first]);
      expect(window.accept(first)).toBe(true);

      for (const offset of offsets) {
        const number = Math.max(...seen) + offset;
        const isFresh = offset > -32 && !seen.has(number);
        expect(window.accept(number >>> 0)).toBe(isFresh);
        if (isFresh) seen.add(number);
      }
    }),
  );
});

describe('fuzzing', () => {
  const noise = fc.uint8Array({ maxLength: 80, size: 'max' }).map((bytes) => Buffer.from(bytes));
  const edits = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { maxLength: 3 });

  function mutated(datagram: Buffer, changes: number[][], cut: number) {
    const copy = Buffer.from(datagram);
    for (const [position, mask] of changes) copy[position % copy.length] ^= mask;
    return copy.subarray(0, copy.length - cut);
  }

  test('no damaged packet crashes the server, runs a command or ends a session', async () => {
    const { socket, logIn, ipmid } = startBench();
    const session = await logIn();
    const { send, ask } = socket();

    await fc.assert(
      fc.asyncProperty(edits, fc.nat(4), noise, async (changes, cut, junk) => {
        const login = new Login('root', 'wrong');
        const rakp1 = login.rakp1(await ask(openSession(17)));
        const unsigned = packet(0, requestMessage(0, 2, [0]), session.login.id, 99);
        const seeds = [
          hex(PING),
          hex(CAPABILITIES),
          openSession(3),
          rakp1,
          login.rakp3(junk),
          unsigned,
        ];

        await Promise.all([
          ...seeds.map((seed) => send(mutated(seed, changes, cut))),
          ...[0, 0x10, 0x12, 0x14].map((type) => send(packet(type, junk))),
          send(junk),
        ]);
      }),
    );
    expect(ipmid.execute).not.toHaveBeenCalled();
    expect(await session.command(6, 1)).toEqual([0, 4]);
  });

  test('nor does anything that a session signs crash it', async () => {
    const code = fc.constantFrom(0x38, 0x3b, 0x3c, 0x3d, 0x48, 0x49, 0x4a, 0x4b, 0x4e, 0x4f, 0x54);
    const data = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(1, 0xfe)), { maxLength: 7 });

    await fc.assert(
      fc.asyncProperty(noise, code, data, async (junk, number, bytes) => {
        // A session of its own, because a case may lower its privilege or close it.
        const { login, send, command } = await startBench().logIn();
        await command(6, 0x48, 1, 1, 0xc0, 0, 0, 0);

        const sealed = [login.sign(0xc0, junk), login.seal(0, junk), login.seal(1, junk)];
        await Promise.all(sealed.map(send));
        expect((await command(6, number, ...bytes))[0]).not.toBe(0xff);
      }),
    );
  });
});
