import type { Infer } from '@pilotlight/bus';
import type { LedAction } from '@pilotlight/interfaces/led';

export type Action = Infer<typeof LedAction>;

export interface LedState {
  action: Action;
  /** Percent of the period. Like the period, it matters only to Blink. */
  dutyOn: number;
  periodMs: number;
}

export interface Member extends LedState {
  led: string;
  /** The action that wins when groups disagree on this LED. Absent if groups have priorities. */
  priority?: Action;
}

export interface Group {
  name: string;
  /** The highest wins. */
  priority?: number;
  members: Member[];
}

export const BMC_BOOTED = 'bmc_booted';
export const POWER_ON = 'power_on';

/** Every board has these. They tell the machine's state, so they are never stored. */
export const STATE_GROUPS: readonly string[] = [BMC_BOOTED, POWER_ON];

export const OFF: LedState = { action: 'Off', dutyOn: 50, periodMs: 0 };

/** Settles what priorities leave open, so that the order of assertions never matters. */
const PROMINENCE: readonly Action[] = ['Off', 'On', 'Blink'];

function rankOf(group: Group, { action, priority }: Member): number {
  return group.priority ?? (action === priority ? PROMINENCE.length : PROMINENCE.indexOf(action));
}

/** What each LED of the config shows while these groups are asserted. */
export function ledStates(
  groups: readonly Group[],
  isAsserted: (group: string) => boolean,
): Map<string, LedState> {
  const states = new Map<string, LedState>();
  const ranks = new Map<string, number>();

  for (const group of groups) {
    for (const member of group.members) {
      const { led, action, dutyOn, periodMs } = member;
      const rank = rankOf(group, member);

      if (isAsserted(group.name) && rank > (ranks.get(led) ?? Number.NEGATIVE_INFINITY)) {
        ranks.set(led, rank);
        states.set(led, action === 'Blink' ? { action, dutyOn, periodMs } : { ...OFF, action });
      } else if (!states.has(led)) {
        states.set(led, OFF);
      }
    }
  }
  return states;
}
