// Gives a channel its settings: from a conf file, or else from what the chip says about it.

import { join } from 'node:path';
import { type ChannelSettings, type Conf, settingsOf } from '@pilotlight/hwmon/conf';
import type { Channel } from '@pilotlight/hwmon/kinds';
import type { Chip } from './chip.ts';
import { type Reader, toCount } from './reader.ts';

const MAX_WORD_LENGTH = 60;

/** Drivers put values like these in limits that nobody has set: below -200 °C, or above 250 °C. */
const COLDEST = -200_000;
const HOTTEST = 250_000;

export const toWord = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^_|_$/g, '')
    .slice(0, MAX_WORD_LENGTH);

/** Undefined if its MODE file cannot be read just now. */
export async function configured(
  reader: Reader,
  chip: Chip,
  channel: Channel,
  conf: Conf,
): Promise<ChannelSettings | undefined> {
  const mode = conf.channels[channel.id]?.MODE;
  if (mode === undefined) return settingsOf(conf, channel);

  return reader.read(join(chip.folder, `${channel.id}_${mode}`)).then(
    (alias) => settingsOf(conf, channel, alias.trim()),
    () => undefined,
  );
}

/** `prefix` names the chip. */
export async function discovered(
  reader: Reader,
  chip: Chip,
  channel: Channel,
  prefix: string,
): Promise<ChannelSettings> {
  const attribute = async <T>(name: string, parse: (text: string) => T): Promise<T | undefined> => {
    const file = `${channel.id}_${name}`;
    if (!chip.files.has(file)) return undefined;
    return reader
      .read(join(chip.folder, file))
      .then(parse)
      .catch(() => undefined);
  };
  const limit = (name: string): Promise<number | undefined> =>
    attribute(name, (text) => {
      const count = toCount(text);
      const isAbsurd = channel.type === 'temp' && (count < COLDEST || count > HOTTEST);
      return count === 0 || isAbsurd ? undefined : count;
    });

  const [label, WARNLO, WARNHI, CRITLO, CRITHI] = await Promise.all([
    attribute('label', toWord),
    limit('min'),
    // A fan's maximum is how fast it can go, which is no fault.
    channel.type === 'fan' ? undefined : limit('max'),
    limit('lcrit'),
    limit('crit'),
  ]);
  return { LABEL: `${prefix}_${label || channel.id}`, WARNLO, WARNHI, CRITLO, CRITHI };
}
