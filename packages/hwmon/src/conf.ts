// The conf files of OpenBMC's phosphor-hwmon: one for each chip.

import { messageOf } from '@pilotlight/service';
import {
  type Checked,
  ConfigError,
  ConfigIssue,
  type EnvEntry,
  readEnvFile,
} from '@pilotlight/service/config/text';
import {
  CHANNEL_KEYS,
  type ChannelSettings,
  DEVICE_KEYS,
  type DeviceSettings,
  NAMED_KEYS,
} from './keys.ts';
import { CHANNEL_PATTERN, type Channel, parseChannel } from './kinds.ts';

export type { ChannelSettings, DeviceSettings } from './keys.ts';

/** In a board folder: where its conf files are. */
export const BOARD_HWMON_FOLDER = 'hwmon';

export const SHORTEST_INTERVAL_US = 10_000;
const MAX_ISSUES_SHOWN = 20;

/** Values are in the file's own units. */
export interface Conf {
  device: DeviceSettings;
  channels: Record<string, ChannelSettings>;
}

type Readers = Record<string, (text: string) => unknown>;

const CHANNEL_KEY = new RegExp(
  `^(${Object.keys(CHANNEL_KEYS).join('|')})_${CHANNEL_PATTERN}$`,
  'i',
);

/** Pairs of keys whose first should not be above the second. */
const ORDERED = [
  ['CRITLO', 'WARNLO'],
  ['WARNLO', 'WARNHI'],
  ['WARNHI', 'CRITHI'],
  ['CRITLO', 'CRITHI'],
  ['MINVALUE', 'MAXVALUE'],
] as const;

/** The channels that have a name. */
export function labelled(conf: Conf): { channel: Channel; settings: ChannelSettings }[] {
  return Object.entries(conf.channels).flatMap(([id, settings]) => {
    const channel = parseChannel(id);
    return channel && settings.LABEL ? [{ channel, settings }] : [];
  });
}

/** What is allowed, but probably not meant: the key, and why. */
function* doubts(conf: Conf): Generator<[key: string, reason: string]> {
  if ((conf.device.INTERVAL ?? SHORTEST_INTERVAL_US) < SHORTEST_INTERVAL_US) {
    yield ['INTERVAL', `this is in microseconds; raised to ${SHORTEST_INTERVAL_US}`];
  }

  const hasAliases = Object.values(conf.channels).some(({ MODE }) => MODE);
  const names = new Map<string, string>();
  for (const { channel, settings } of labelled(conf)) {
    if (!hasAliases && !/^\d+$/.test(channel.number)) {
      yield [
        `LABEL_${channel.id}`,
        `no chip has such a channel; expected ${channel.type}1 or the like`,
      ];
    }

    const name = `${channel.type} ${settings.LABEL}`;
    if (names.has(name)) yield [`LABEL_${channel.id}`, `${names.get(name)} has this label too`];
    names.set(name, channel.id);
  }

  for (const [id, settings] of Object.entries(conf.channels)) {
    if (!settings.LABEL && !settings.MODE) {
      yield [`${Object.keys(settings)[0]}_${id}`, `ignored, as there is no LABEL_${id}`];
    }
    if ((settings.GPIO === undefined) !== (settings.GPIOCHIP === undefined)) {
      const given = settings.GPIO === undefined ? 'GPIOCHIP' : 'GPIO';
      yield [`${given}_${id}`, 'ignored: GPIO and GPIOCHIP go together'];
    }
    for (const [low, high] of ORDERED) {
      const isInverted = (settings[low] ?? -Infinity) > (settings[high] ?? Infinity);
      if (isInverted) yield [`${low}_${id}`, `this is above ${high}_${id}`];
    }
  }
}

/** Throws ConfigError. */
export function parseConf(entries: readonly EnvEntry[], file: string): Checked<Conf> {
  const conf: Conf = { device: {}, channels: {} };
  const lines = new Map<string, number>();
  const faults: ConfigIssue[] = [];
  const warnings: ConfigIssue[] = [];

  for (const { key, value, line } of entries) {
    const [, prefix, type, number] = CHANNEL_KEY.exec(key) ?? [];
    const id = type && `${type.toLowerCase()}${number}`;
    const name = (prefix ?? key).toUpperCase();
    const read = ((id ? CHANNEL_KEYS : DEVICE_KEYS) as Readers)[name];

    if (!read) warnings.push(new ConfigIssue(file, line, key, 'unknown key, ignored'));
    if (!read || value.trim() === '') continue;
    try {
      const setting = { [name]: read(value.trim()) };
      if (id) conf.channels[id] = { ...conf.channels[id], ...setting };
      else Object.assign(conf.device, setting);
      lines.set(id ? `${name}_${id}` : name, line);
    } catch (error) {
      faults.push(new ConfigIssue(file, line, key, messageOf(error)));
    }
  }
  if (faults.length > 0) throw new ConfigError(...faults.slice(0, MAX_ISSUES_SHOWN));

  for (const [key, why] of doubts(conf))
    warnings.push(new ConfigIssue(file, lines.get(key), key, why));
  return { value: conf, warnings: warnings.slice(0, MAX_ISSUES_SHOWN) };
}

export async function readConf(file: string): Promise<Checked<Conf>> {
  return parseConf(await readEnvFile(file), file);
}

/** A channel's settings, with the chip's. `alias` is what its MODE file holds, if it has one. */
export function settingsOf(conf: Conf, channel: Channel, alias = channel.number): ChannelSettings {
  const keys = (id: string, areNamed: boolean): ChannelSettings =>
    Object.fromEntries(
      Object.entries(conf.channels[id] ?? {}).filter(([key]) => key in NAMED_KEYS === areNamed),
    );

  const { INVENTORY, HOST_POWERED, REMOVERCS = [] } = conf.device;
  const own = { ...keys(channel.id, false), ...keys(channel.type + alias, true) };
  return { INVENTORY, HOST_POWERED, ...own, REMOVERCS: [...REMOVERCS, ...(own.REMOVERCS ?? [])] };
}
