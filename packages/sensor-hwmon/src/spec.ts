// A channel's settings in the units that D-Bus shows.

import type { ChannelSettings } from '@pilotlight/hwmon/conf';
import type { Channel } from '@pilotlight/hwmon/kinds';
import type { Thresholds } from './alarms.ts';

export interface SensorSpec {
  /** Such as `temperature/cpu0`. */
  name: string;
  channel: Channel;
  settings: ChannelSettings;
  thresholds: Thresholds;
  hysteresis: number;
}

export function specOf(channel: Channel, settings: ChannelSettings): SensorSpec {
  // As upstream has it, thresholds are scaled but take no gain or offset.
  const scaled = (count = Number.NaN): number => count / channel.kind.perUnit;

  return {
    name: `${channel.kind.name}/${settings.LABEL}`,
    channel,
    settings,
    thresholds: {
      WarningLow: scaled(settings.WARNLO),
      WarningHigh: scaled(settings.WARNHI),
      CriticalLow: scaled(settings.CRITLO),
      CriticalHigh: scaled(settings.CRITHI),
    },
    hysteresis: scaled(settings.HYSTERESIS ?? 0),
  };
}

/** More digits than any sensor has, and few enough to drop what a gain's rounding adds. */
const SIGNIFICANT_DIGITS = 15;

export function toReading({ channel, settings }: SensorSpec, count: number): number {
  const { GAIN = 1, OFFSET = 0 } = settings;
  const value = (count * GAIN + OFFSET) / channel.kind.perUnit;
  return GAIN === 1 ? value : Number(value.toPrecision(SIGNIFICANT_DIGITS));
}

/** The event data that blames the sensor's part. */
export function calloutOf({ settings }: SensorSpec): Record<string, string> {
  return settings.INVENTORY ? { CALLOUT_INVENTORY_PATH: settings.INVENTORY } : {};
}
