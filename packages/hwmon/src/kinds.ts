import type { Infer } from '@pilotlight/bus';
import type { SensorUnit } from '@pilotlight/interfaces/sensor';

export const HWMON_CLASS = '/sys/class/hwmon';

export interface Kind {
  /** The folder below the sensors' root. */
  name: string;
  unit: Infer<typeof SensorUnit>;
  /** How many of sysfs's counts make one unit. */
  perUnit: number;
}

/** By the word that sysfs file names start with. */
export const KINDS = {
  temp: { name: 'temperature', unit: 'DegreesC', perUnit: 1e3 },
  in: { name: 'voltage', unit: 'Volts', perUnit: 1e3 },
  curr: { name: 'current', unit: 'Amperes', perUnit: 1e3 },
  power: { name: 'power', unit: 'Watts', perUnit: 1e6 },
  energy: { name: 'energy', unit: 'Joules', perUnit: 1e6 },
  fan: { name: 'fan_tach', unit: 'RPMS', perUnit: 1 },
  humidity: { name: 'humidity', unit: 'PercentRH', perUnit: 1e3 },
  freq: { name: 'frequency', unit: 'Hertz', perUnit: 1 },
} as const satisfies Record<string, Kind>;

/** One input of a chip, such as `temp1`. */
export interface Channel {
  id: string;
  type: keyof typeof KINDS;
  /** The digits; in a conf file, perhaps what a MODE file holds instead. */
  number: string;
  kind: Kind;
}

export const CHANNEL_PATTERN = `(${Object.keys(KINDS).join('|')})(\\w+)`;
const CHANNEL = new RegExp(`^${CHANNEL_PATTERN}$`);

export function parseChannel(id: string): Channel | undefined {
  const [, written, number] = CHANNEL.exec(id) ?? [];
  const type = written as Channel['type'];
  return number === undefined ? undefined : { id, type, number, kind: KINDS[type] };
}
