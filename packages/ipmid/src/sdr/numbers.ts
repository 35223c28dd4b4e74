// Which sensor has which number.

import { sensorKey } from '@pilotlight/ipmi/sdr';

/** Logical unit 2 is the host's message queue. */
const LUNS = [0, 1, 3];

/** 0xff is reserved on each logical unit. */
const NUMBERS_PER_LUN = 0xff;

/** The numbers below this are kept for the sensors that every BMC has. */
const FIRST_KEY = 0x10;

/** In the order in which they are given out. Old clients know only the first logical unit. */
export const ANALOG_KEYS: readonly number[] = LUNS.flatMap((lun) =>
  Array.from({ length: NUMBERS_PER_LUN }, (_, number) => sensorKey(lun, number)),
).filter((key) => key >= FIRST_KEY);

/** By the sensor's object path. */
export type Numbers = Readonly<Record<string, number>>;

/**
 * Gives each new sensor a key, as long as there are any. A sensor that has gone keeps its key, so
 * that it has the same one when it returns, until no other is left.
 */
export function withNumbersFor(known: Numbers, paths: readonly string[]): Numbers {
  const numbers = new Map(Object.entries(known));
  const used = new Set(numbers.values());
  const present = new Set(paths);

  const unused = ANALOG_KEYS.filter((key) => !used.has(key)).map((key) => ['', key] as const);
  const abandoned = [...numbers].filter(([path]) => !present.has(path));
  const offers = [...unused, ...abandoned];

  for (const [index, path] of paths.filter((path) => !numbers.has(path)).entries()) {
    const offer = offers[index];
    if (!offer) break;

    const [formerOwner, key] = offer;
    numbers.delete(formerOwner);
    numbers.set(path, key);
  }
  return Object.fromEntries(numbers);
}
