import { TooManyResources, Unavailable } from '@pilotlight/interfaces/errors';
import { describe, expect, test } from 'vitest';
import { BUSY_PAUSE_MS, MAX_WAITING_PACKETS, PROBE_LIMIT_MS } from '../src/sol/link.ts';
import { IDLE_LIMIT_MS, startBench } from './bench.ts';

const ACTIVATE = [6, 0x48, 1, 1, 0xc0, 0, 0, 0];
const DEACTIVATE = [6, 0x49, 1, 1, 0, 0, 0, 0];
const ACTIVATED = [0, 0, 0, 0, 0, 0xff, 0, 0xff, 0, 0x6f, 0x02, 0xff, 0xff];

const NACK = 0x40;
const ACCUMULATE_MS = 10;
const RETRY_MS = 500;

/** Sequence number, acknowledged number, accepted count, flags and characters. */
const sol = (header: number[], text = '') => Buffer.from([...header, ...Buffer.from(text)]);

async function activated() {
  const bench = startBench();
  const session = await bench.logIn('op');
  expect(await session.command(...ACTIVATE)).toEqual(ACTIVATED);

  return {
    ...bench,
    session,
    say: (header: number[], text = '') => session.exchange(1, sol(header, text)),
    after(ms: number) {
      bench.clock.advance(ms);
      return session.received();
    },
    print(text: string) {
      bench.host.print(text);
      return session.received();
    },
  };
}

describe("the host's output", () => {
  test('accumulates briefly, and goes at once when it reaches the threshold', async () => {
    const { print, after, say } = await activated();
    expect([await print('a'), await print('b')]).toEqual([[], []]);
    expect(await after(ACCUMULATE_MS)).toEqual([sol([1, 0, 0, 0], 'ab')]);

    await say([0, 1, 2, 0]);
    expect(await print('x'.repeat(96))).toEqual([sol([2, 0, 0, 0], 'x'.repeat(96))]);
  });

  test('comes whole and in order through partial acknowledgements, numbered 1 to 15', async () => {
    const { print, say, settings } = await activated();
    settings.sol.Threshold = 1;
    const text = Array.from({ length: 1000 }, (_, n) => n).join(' ');

    let seen = '';
    const numbers = [];
    for (let [next] = await print(text); next; ) {
      const taken = next.subarray(4, numbers.length % 2 ? 100 : undefined);
      expect(next.length).toBeLessThanOrEqual(255);
      seen += taken;
      numbers.push(next[0]);
      [next] = await say([0, next[0], taken.length, 0]);
    }
    expect(seen).toBe(text);
    expect(numbers.slice(13, 17)).toEqual([14, 15, 1, 2]);
  });

  test('is sent again until the retries are spent, and then the next follows', async () => {
    const { print, after, say } = await activated();
    const [first] = await print('a'.repeat(251) + 'b'.repeat(100));

    expect(await say([0, 9, 251, 0])).toEqual([]);
    expect(await after(7 * RETRY_MS)).toEqual(Array(7).fill(first));
    expect(await after(RETRY_MS)).toEqual([sol([2, 0, 0, 0], 'b'.repeat(100))]);
  });

  test('is suspended by a refusal until the client resumes, and can be flushed', async () => {
    const { print, after, say } = await activated();
    await print('a'.repeat(100));

    expect([await say([0, 1, 0, NACK]), await after(20 * RETRY_MS)]).toEqual([[], []]);
    expect(await say([0, 1, 0, 0])).toEqual([sol([2, 0, 0, 0], 'a'.repeat(100))]);

    await print('b'.repeat(500));
    expect([await say([0, 2, 100, 0x01]), await after(RETRY_MS)]).toEqual([[], []]);
  });
});

describe('what is typed', () => {
  test('reaches the host once, however often it is sent', async () => {
    const { say, host } = await activated();
    for (const _ of [1, 2]) expect(await say([1, 0, 0, 0], 'ls\r')).toEqual([sol([0, 1, 3, 0])]);
    await say([2, 0, 0, 0], 'ls\r');
    expect(host.write.mock.calls.map(String)).toEqual(['ls\r', 'ls\r']);
  });

  test('queues in order, up to a limit, if the client does not wait for acknowledgements', async () => {
    const { say, print, host, session } = await activated();
    let drain: () => void;
    host.write.mockReturnValueOnce(
      new Promise((resolve) => {
        drain = resolve;
      }),
    );

    const numbers = Array.from({ length: MAX_WAITING_PACKETS + 1 }, (_, n) => n);
    for (const n of numbers) expect(await say([(n % 15) + 1, 0, 0, 0], `${n}`)).toEqual([]);
    expect(await print('x'.repeat(100))).toEqual([]);
    drain();

    const taken = numbers.slice(0, -1);
    expect(await session.received()).toEqual([
      ...taken.map((n) => sol([0, (n % 15) + 1, `${n}`.length, 0])),
      sol([1, 0, 0, 0], 'x'.repeat(100)),
    ]);
    expect(host.write.mock.calls.map(Number)).toEqual(taken);
  });

  test('can be a break', async () => {
    const { say, host } = await activated();
    expect(await say([1, 0, 0, 0x10])).toEqual([sol([0, 1, 0, 0])]);
    expect(host.sendBreak).toHaveBeenCalledTimes(1);
  });

  test('is refused while the host takes no more, and flagged while it is away', async () => {
    const { say, after, host } = await activated();
    host.write.mockRejectedValueOnce(TooManyResources('')).mockRejectedValueOnce(Unavailable(''));

    expect([await say([1, 0, 0, 0], 'abc'), await say([1, 0, 0, 0], 'abc')]).toEqual([[], []]);
    expect(await after(BUSY_PAUSE_MS)).toEqual([sol([0, 1, 0, NACK])]);
    expect(await say([2, 0, 0, 0], 'abc')).toEqual([sol([0, 2, 3, NACK | 0x20])]);
  });

  test('is ignored from a session that has not activated the payload', async () => {
    const { logIn, host } = await activated();
    expect(await (await logIn()).exchange(1, sol([1, 0, 0, 0], 'reboot\r'))).toEqual([]);
    expect(host.write).not.toHaveBeenCalled();
  });
});

describe('the payload', () => {
  test('needs an operator, encryption and SOL to be on', async () => {
    const { logIn, settings } = startBench();
    const { command } = await logIn('op');

    expect(await (await logIn('viewer')).command(...ACTIVATE)).toEqual([0xd4]);
    expect(await command(6, 0x48, 1, 1, 0x40, 0, 0, 0)).toEqual([0x84]);
    expect(await command(6, 0x48, 1, 2, 0xc0, 0, 0, 0)).toEqual([0xcc]);
    settings.sol.Enable = false;
    expect(await command(...ACTIVATE)).toEqual([0x81]);
    settings.sol.Privilege = 4;
    expect(await command(...ACTIVATE)).toEqual([0xd4]);
  });

  test.each([
    ['is closed', ({ session }) => session.command(6, 0x3c, ...session.login.id)],
    ['expires', ({ clock }) => clock.advance(IDLE_LIMIT_MS)],
    ['is revoked', ({ server }) => server.revoke('op')],
  ])('is free once its session %s', async (_, end) => {
    const bench = await activated();
    await end(bench);

    const { command } = await bench.logIn();
    expect(await command(6, 0x4a, 1)).toEqual([0, 1, 0, 0]);
    expect(await command(...DEACTIVATE)).toEqual([0x80]);
    expect(await command(...ACTIVATE)).toEqual(ACTIVATED);
  });

  test('stays with a client that answers, and is taken from one that does not', async () => {
    const { logIn, session, say, clock } = await activated();
    const rival = await logIn();
    const rivalsAnswer = async () => [...(await rival.received())[0].subarray(6, -1)];

    await rival.command(...ACTIVATE);
    expect(await session.received()).toEqual([sol([1, 0, 0, 0])]);
    await say([0, 1, 0, 0]);
    expect(await rivalsAnswer()).toEqual([0x80]);

    await rival.command(...ACTIVATE);
    clock.advance(PROBE_LIMIT_MS);
    expect(await rivalsAnswer()).toEqual(ACTIVATED);
    expect(await rival.command(6, 0x4b, 1, 1)).toEqual([
      0,
      ...rival.login.id,
      1,
      ...Array(7).fill(0),
    ]);
  });

  test('can be taken by another, and its holder is told', async () => {
    const { logIn, session, print } = await activated();
    await print('x'.repeat(100));

    expect(await (await logIn('viewer')).command(...DEACTIVATE)).toEqual([0xd4]);
    expect(await (await logIn()).command(...DEACTIVATE)).toEqual([0]);
    expect(await session.received()).toEqual([sol([0, 0, 0, 0x10])]);
  });
});
