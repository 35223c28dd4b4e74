import type { Infer } from '@pilotlight/bus';
import { type TimerUse, WatchdogAction } from '@pilotlight/interfaces/watchdog';

export type Action = Infer<typeof WatchdogAction>;
export type Use = Infer<typeof TimerUse>;

export const DEFAULT_INTERVAL_MS = 30_000;

/** What keeps timing after an expiry, in case the action did not bring the host back. */
export interface Fallback {
  action: Action;
  intervalMs: number;
  /** It also runs whenever the watchdog is disabled. */
  always: boolean;
}

/** What upstream's flags and its environment files have in common. */
export interface Settings {
  path: string;
  service: string;
  intervalMs: number;
  minIntervalMs: number;
  /** The systemd unit that carries out each action. */
  units: Partial<Record<Action, string>>;
  fallback?: Fallback;
}

/** Takes an action's full name, as upstream does, or only its last word. */
export function parseAction(text: string): Action {
  const word = text.toLowerCase().replace(`${WatchdogAction.prefix.toLowerCase()}.`, '');
  const action = WatchdogAction.members.find((member) => member.toLowerCase() === word);
  if (action) return action;
  throw new Error(`"${text}" is not one of ${WatchdogAction.members.join(', ')}`);
}

const MAX_NAME_LENGTH = 255;

function nameParser(pattern: RegExp, what: string): (text: string) => string {
  return (text) => {
    if (text.length > MAX_NAME_LENGTH) throw new Error(`longer than ${MAX_NAME_LENGTH} characters`);
    if (pattern.test(text)) return text;
    throw new Error(`"${text}" is not ${what}`);
  };
}

export const parsePath = nameParser(/^(\/\w+)+$/, 'a D-Bus object path');
export const parseBusName = nameParser(/^[a-z_-][\w-]*(\.[a-z_-][\w-]*)+$/i, 'a D-Bus name');
export const parseUnit = nameParser(/^[\w:.@\\-]+\.[a-z]+$/, 'the name of a systemd unit');
