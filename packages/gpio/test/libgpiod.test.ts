// What needs no kernel. test/drivers runs the back end itself.

import { systemClock } from '@pilotlight/service';
import { describe, expect, test } from 'vitest';
import { debounced } from '../src/libgpiod/debounce.ts';
import { wasStartedAs } from '../src/libgpiod/holders.ts';
import { addressIn, dialectOf } from '../src/libgpiod/tools.ts';

const VERSION_1 = `gpiochip0 - 256 lines:
\tline   0: "power-good" unused input active-high
\tline   1:      unnamed      "reset"  output  active-high [used]
\tline 100:       "twin"       unused   input  active-high
gpiochip12 - 8 lines:
\tline   3:      "reset"    "gpioset"  output  active-high [used]
\tline   4:       "twin"       unused   input  active-high
`;

const VERSION_2 = `gpiochip0 - 256 lines:
\tline   0:\t"power-good"    \tinput
\tline   1:\tunnamed         \toutput consumer="reset"
\tline 100:\t"twin"          \tinput
gpiochip12 - 8 lines:
\tline   3:\t"reset"         \toutput consumer="gpioset"
\tline   4:\t"twin"          \tinput
`;

describe.each([
  [1, VERSION_1],
  [2, VERSION_2],
])("in version %i's listing", (_version, listing) => {
  test("a line is found by its own name, not by its consumer's", () => {
    expect(addressIn(listing, 'power-good')).toEqual({ chip: 'gpiochip0', offset: 0 });
    expect(addressIn(listing, 'reset')).toEqual({ chip: 'gpiochip12', offset: 3 });
  });

  test.each([
    ['power', 'no line of that name'],
    ['unnamed', 'no line of that name'],
    ['twin', 'gpiochip0 100 and gpiochip12 4'],
  ])('%s is refused', (name, reason) => {
    expect(() => addressIn(listing, name)).toThrow(reason);
  });
});

test("version 2's command lines are those that its tools have taken", () => {
  const { get, monitor, hold } = dialectOf('gpioinfo (libgpiod) v2.2.4\nCopyright');
  const commands = [
    get('gpiochip1', [0, 7]),
    monitor('gpiochip1', [0, 7]),
    hold({ chip: 'gpiochip0', offset: 4 }, true),
  ];

  expect(commands.map((words) => words.join(' '))).toEqual([
    'gpioget --numeric --chip=gpiochip1 0 7',
    'gpiomon --format=%o:%e --chip=gpiochip1 0 7',
    'gpioset --daemonize --chip=gpiochip0 4=1',
  ]);
});

test.each([
  ['1.6.3', 'gpioset --mode=signal --background gpiochip0 4=1 '],
  ['2.2.4', 'gpioset --daemonize --chip=gpiochip0 4 1 '],
])('a holder of version %s is known by what /proc shows of it', (version, shown) => {
  const { hold } = dialectOf(`gpioinfo (libgpiod) v${version}`);
  const holds = (offset, isHigh) =>
    wasStartedAs(shown.replaceAll(' ', '\0'), hold({ chip: 'gpiochip0', offset }, isHigh));

  expect([holds(4, true), holds(4, false), holds(41, true)]).toEqual([true, false, false]);
});

test('a version that is not known is not guessed at', () => {
  expect(() => dialectOf('gpioinfo (libgpiod) v3.0\nCopyright')).toThrow(
    'not "gpioinfo (libgpiod) v3.0"',
  );
});

test('a contact that bounces makes one change, and a glitch none', () => {
  const timers = new Set<() => void>();
  const after = (_delayMs, callback) => {
    timers.add(callback);
    return () => timers.delete(callback);
  };
  const told = [];
  const see = debounced({ ...systemClock, after }, 20, (level) => told.push(level));

  function settleAfter(...levels) {
    for (const level of levels) see(level);
    for (const expire of timers) expire();
    timers.clear();
    return told.splice(0);
  }

  expect(settleAfter(true)).toEqual([true]);
  expect(settleAfter(false, true, false, true, false)).toEqual([false]);
  expect(settleAfter(true, false)).toEqual([]);
  expect(settleAfter(true, undefined)).toEqual([undefined]);
});
