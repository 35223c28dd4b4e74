// The environment file of upstream's phosphor-watchdog@ unit.

import { WATCHDOG_PATH, WATCHDOG_SERVICE } from '@pilotlight/interfaces/watchdog';
import { flag, messageOf } from '@pilotlight/service';
import {
  type Checked,
  ConfigError,
  ConfigIssue,
  type EnvEntry,
} from '@pilotlight/service/config/text';
import {
  DEFAULT_INTERVAL_MS,
  parseAction,
  parseBusName,
  parsePath,
  parseUnit,
  type Settings,
} from './settings.ts';

export interface Config extends Settings {
  /** The unit to start when a boot takes too long. Without one, boots are not timed. */
  bootTarget?: string;
  /** What to do about a host that has given no sign of life since it started. */
  silentHost: 'timeout' | 'ignore';
}

const milliseconds =
  (min: number) =>
  (text: string): number =>
    flag.integer('', { min, default: min }).read([text]);

const PARSERS = {
  DEVPATH: parsePath,
  SERVICE: parseBusName,
  TARGET: parseUnit,
  TIMEOUT_IN_MSEC: milliseconds(1),
  MIN_INTERVAL: milliseconds(0),
  UNIT_HARD_RESET: parseUnit,
  UNIT_POWER_OFF: parseUnit,
  UNIT_POWER_CYCLE: parseUnit,
  FALLBACK_ACTION: parseAction,
  FALLBACK_INTERVAL: milliseconds(1),
  SILENT_HOST: (text: string) => flag.choice('', ['timeout', 'ignore']).read([text]),
};

type Key = keyof typeof PARSERS;
type Assigned = { [K in Key]?: ReturnType<(typeof PARSERS)[K]> };

const isKey = (key: string): key is Key => Object.hasOwn(PARSERS, key);

export function configOf(assigned: Assigned): Config {
  const { FALLBACK_ACTION: action, FALLBACK_INTERVAL: intervalMs } = assigned;

  return {
    path: assigned.DEVPATH ?? WATCHDOG_PATH,
    service: assigned.SERVICE ?? WATCHDOG_SERVICE,
    bootTarget: assigned.TARGET,
    silentHost: assigned.SILENT_HOST ?? 'timeout',
    intervalMs: assigned.TIMEOUT_IN_MSEC ?? DEFAULT_INTERVAL_MS,
    minIntervalMs: assigned.MIN_INTERVAL ?? 0,
    // A host that has hung cannot shut down, so none of these waits for it.
    units: {
      HardReset: assigned.UNIT_HARD_RESET ?? 'obmc-host-force-warm-reboot@0.target',
      PowerOff: assigned.UNIT_POWER_OFF ?? 'obmc-chassis-hard-poweroff@0.target',
      PowerCycle: assigned.UNIT_POWER_CYCLE ?? 'obmc-chassis-powercycle@0.target',
    },
    fallback: action && intervalMs ? { action, intervalMs, always: false } : undefined,
  };
}

/** Throws ConfigError. */
export function checkConfig(entries: readonly EnvEntry[], file: string): Checked<Config> {
  const faults: ConfigIssue[] = [];
  const warnings: ConfigIssue[] = [];
  const assigned: Assigned = {};
  const latest = new Map(entries.map((entry) => [entry.key.toUpperCase(), entry]));

  for (const [name, { key, value, line }] of latest) {
    try {
      if (!isKey(name)) warnings.push(new ConfigIssue(file, line, key, 'unknown key, ignored'));
      else if (value !== '') Object.assign(assigned, { [name]: PARSERS[name](value) });
    } catch (error) {
      faults.push(new ConfigIssue(file, line, key, messageOf(error)));
    }
  }

  const [half, otherHalf] = ['FALLBACK_ACTION', 'FALLBACK_INTERVAL']
    .map((name) => latest.get(name))
    .filter((entry) => entry?.value);
  if (half && !otherHalf) {
    const reason = 'a fallback needs both FALLBACK_ACTION and FALLBACK_INTERVAL';
    faults.push(new ConfigIssue(file, half.line, half.key, reason));
  }

  if (entries.length === 0) {
    warnings.push(new ConfigIssue(file, 1, undefined, 'nothing is set, so boots are not timed'));
  }

  if (faults.length > 0) throw new ConfigError(...faults, ...warnings);
  return { value: configOf(assigned), warnings };
}
