import type { EnumType } from '@pilotlight/bus';

/** A setting's value as it is stored and printed. */
export type Plain = boolean | number | string;

/** The values that a setting can have, and their forms on D-Bus and on a command line. */
export interface Kind<OnBus = unknown> {
  /** What is allowed, in words that follow "expected". */
  readonly expected: string;
  accepts(value: unknown): boolean;
  /** A user's text as a value, which `accepts` may still refuse. */
  parse(text: string): Plain;
  toBus(value: Plain): OnBus;
  fromBus(value: OnBus): Plain;
}

const same = <T extends Plain>(): Pick<Kind<T>, 'toBus' | 'fromBus'> => ({
  toBus: (value) => value as T,
  fromBus: (value) => value,
});

export const onOff: Kind<boolean> = {
  ...same(),
  expected: 'true or false',
  accepts: (value) => typeof value === 'boolean',
  parse(text) {
    if (/^(true|on|yes|1)$/i.test(text)) return true;
    return /^(false|off|no|0)$/i.test(text) ? false : text;
  },
};

export const wholeNumber = (max: number): Kind<number> => ({
  ...same(),
  expected: `a whole number from 0 to ${max}`,
  accepts: (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= max,
  parse: (text) => (/^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : text),
});

export const wideNumber = (max: number): Kind<bigint> => ({
  ...wholeNumber(max),
  toBus: BigInt,
  fromBus: Number,
});

/** The members of an enumeration, but for those that this BMC could not act on. */
export function memberOf<Member extends string>(
  type: EnumType<Member>,
  ...refused: NoInfer<Member>[]
): Kind<Member> {
  const members = type.members.filter((member) => !refused.includes(member));
  return {
    ...same(),
    expected: `one of ${members.join(', ')}`,
    accepts: (value) => members.includes(value as Member),
    parse(text) {
      const name = text.replace(`${type.prefix}.`, '').toLowerCase();
      return members.find((member) => member.toLowerCase() === name) ?? text;
    },
  };
}

export const hexBytes = (maxBytes: number): Kind<Buffer> => ({
  expected: `up to ${maxBytes} bytes, in hex`,
  accepts: (value) =>
    typeof value === 'string' && value.length <= 2 * maxBytes && /^([\da-f]{2})*$/.test(value),
  parse: (text) => text.toLowerCase().replaceAll(/\s/g, ''),
  toBus: (value) => Buffer.from(String(value), 'hex'),
  fromBus: (value) => value.toString('hex'),
});
