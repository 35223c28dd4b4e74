// The keys of an hwmon conf file. Each reader throws the reason why a value will not do.

import { isObjectPath } from '@pilotlight/bus';
import { INVENTORY_PATH } from '@pilotlight/interfaces/inventory';

const MAX_LABEL_LENGTH = 128;
const MAX_ERRNO = 4095;

function number(text: string): number {
  const value = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  if (!Number.isFinite(value)) throw new Error(`"${text}" is not a number`);
  return value;
}

function positive(text: string): number {
  if (number(text) < 0) throw new Error('must not be negative');
  return number(text);
}

const whole =
  (min: number, max: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new Error(`"${text}" is not a whole number from ${min} to ${max}`);
  };

const count = whole(0, 2 ** 32 - 1);

function word(text: string): string {
  if (/^\w+$/.test(text) && text.length <= MAX_LABEL_LENGTH) return text;
  throw new Error(`"${text}" is not up to ${MAX_LABEL_LENGTH} letters, digits and _`);
}

const oneOf =
  <const Choice extends string>(...choices: Choice[]) =>
  (text: string): Choice => {
    const choice = choices.find((name) => name.toLowerCase() === text.toLowerCase());
    if (choice === undefined) throw new Error(`"${text}" is not one of ${choices.join(', ')}`);
    return choice;
  };

const flag = (text: string): boolean => oneOf('true', 'false')(text) === 'true';

const errnos = (text: string): number[] =>
  text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(whole(1, MAX_ERRNO));

function part(text: string): string {
  const path = `${INVENTORY_PATH}/${text.replace(INVENTORY_PATH, '').replace(/^\//, '')}`;
  if (!isObjectPath(path)) throw new Error(`"${text}" is not an inventory path`);
  return path;
}

/** Keys that may be given for the whole chip and for one channel. */
const SHARED_KEYS = { REMOVERCS: errnos, INVENTORY: part, HOST_POWERED: flag };

export const DEVICE_KEYS = {
  ...SHARED_KEYS,
  INTERVAL: whole(0, Number.MAX_SAFE_INTEGER),
  TARGET_MODE: oneOf('RPM', 'PWM'),
  CHASSIS: part,
};

/** Keys that belong to a sensor's identity, and so follow MODE. */
export const NAMED_KEYS = {
  LABEL: word,
  WARNLO: number,
  WARNHI: number,
  CRITLO: number,
  CRITHI: number,
  HYSTERESIS: positive,
  ACCURACY: positive,
  PRIORITY: count,
  INVENTORY: part,
};

export const CHANNEL_KEYS = {
  ...SHARED_KEYS,
  ...NAMED_KEYS,
  GAIN: number,
  OFFSET: number,
  MINVALUE: number,
  MAXVALUE: number,
  MODE: word,
  PWM_TARGET: count,
  ENABLE: count,
  GPIOCHIP: count,
  GPIO: count,
  ASYNC_READ_TIMEOUT: whole(1, 600_000),
  AVERAGE: flag,
};

type Read<Keys extends Record<string, (text: string) => unknown>> = {
  [Key in keyof Keys]?: ReturnType<Keys[Key]>;
};

export type DeviceSettings = Read<typeof DEVICE_KEYS>;
export type ChannelSettings = Read<typeof CHANNEL_KEYS>;
