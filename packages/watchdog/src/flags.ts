// The flags of upstream's phosphor-watchdog.

import { type FlagValues, flag, messageOf, UserError } from '@pilotlight/service';
import {
  type Action,
  DEFAULT_INTERVAL_MS,
  type Fallback,
  parseAction,
  parseBusName,
  parsePath,
  parseUnit,
  type Settings,
} from './settings.ts';

export const FLAGS = {
  path: flag.string('Object path of the watchdog', { short: 'p' }),
  service: flag.string('Bus name to take', { short: 's' }),
  continue: flag.boolean('Keep running after a timeout', { short: 'c' }),
  target: flag.string('Unit to start for every action but None', { short: 't' }),
  action_target: flag.list('ACTION=UNIT: the unit for one action', { short: 'a' }),
  fallback_action: flag.string('Action of the timer that runs after a timeout', { short: 'f' }),
  fallback_interval: flag.integer('Milliseconds of that timer', { short: 'i', min: 1 }),
  fallback_always: flag.boolean('Run that timer whenever the watchdog is disabled', { short: 'e' }),
  min_interval: flag.integer('Least interval in milliseconds', { short: 'm' }),
  default_interval: flag.integer('Interval at start in milliseconds', { short: 'd' }),
  watch_postcodes: flag.boolean('Reload the timer at every POST code', { short: 'w' }),
};

/** Not upstream's, and so no reason to run as upstream's bare timer. */
export const OWN_FLAGS = {
  'await-enable': flag.boolean('Time a boot only when obmc-enable-host-watchdog says so'),
};

export type Given = FlagValues<typeof FLAGS>;

export function hasAnyFlag(given: Given): boolean {
  return Object.keys(FLAGS)
    .flatMap((name) => given[name as keyof Given])
    .some((value) => value !== undefined && value !== false);
}

function read<T>(name: keyof Given, text: string | undefined, parse: (text: string) => T): T {
  if (text === undefined) throw new UserError(`--${name} is required with these flags`);
  try {
    return parse(text);
  } catch (error) {
    throw new UserError(`--${name}: ${messageOf(error)}`);
  }
}

function parsePair(text: string): [Action, string] {
  const split = text.indexOf('=');
  if (split < 0) throw new Error(`"${text}" is not ACTION=UNIT`);
  return [parseAction(text.slice(0, split)), parseUnit(text.slice(split + 1))];
}

function unitsOf(given: Given): Settings['units'] {
  const unit = given.target === undefined ? undefined : read('target', given.target, parseUnit);
  const units: Settings['units'] = { HardReset: unit, PowerOff: unit, PowerCycle: unit };

  for (const pair of given.action_target) {
    const [action, ownUnit] = read('action_target', pair, parsePair);
    if (units[action]) throw new UserError(`--action_target: ${action} has a unit already`);
    units[action] = ownUnit;
  }
  return units;
}

function fallbackOf(given: Given): Fallback | undefined {
  const { fallback_action: action, fallback_interval: intervalMs, fallback_always: always } = given;
  if (action === undefined && intervalMs === undefined && !always) return undefined;

  if (intervalMs === undefined) {
    throw new UserError('--fallback_interval is required with these flags');
  }
  return { action: read('fallback_action', action, parseAction), intervalMs, always };
}

export function settingsFromFlags(given: Given): Settings {
  return {
    path: read('path', given.path, parsePath),
    service: read('service', given.service, parseBusName),
    intervalMs: given.default_interval ?? DEFAULT_INTERVAL_MS,
    minIntervalMs: given.min_interval ?? 0,
    units: unitsOf(given),
    fallback: fallbackOf(given),
  };
}
