// IPMI 2.0, section 27. The watchdog service runs the timer.

import { unlessAbsent } from '@pilotlight/bus';
import { IpmiWatchdog, WATCHDOG_PATH, Watchdog } from '@pilotlight/interfaces/watchdog';
import {
  bit,
  type Command,
  command,
  constant,
  type Decoded,
  IpmiError,
  maskOf,
  NetFn,
  oneOf,
  Privilege,
  reserved,
  struct,
  u8,
  u16le,
} from '@pilotlight/ipmi';
import { SerialQueue } from '@pilotlight/service';
import type { Context } from '../context.ts';

const NOT_INITIALIZED = 0x80;
const TICK_MS = 100;
const MAX_TICKS = 0xffff;

const USES = { BIOSFRB2: 1, BIOSPOST: 2, OSLoad: 3, SMSOS: 4, OEM: 5 } as const;

export const TIMER_USES = { Reserved: 0, ...USES } as const;
export const TIMER_ACTIONS = { None: 0, HardReset: 1, PowerOff: 2, PowerCycle: 3 } as const;

const timerFields = {
  use: oneOf(3, TIMER_USES),
  _: reserved(3),
  /** In a request: a timer that runs is to go on running. */
  running: bit,
  dontLog: bit,
  action: oneOf(3, TIMER_ACTIONS),
  __: reserved(1),
  // Nothing would raise a pre-timeout interrupt, so a request for one is refused.
  _interrupt: constant(3, 0),
  ___: reserved(1),
  preTimeoutSeconds: u8,
  /** In a request: the flags to clear. */
  expired: maskOf(8, USES),
  ticks: u16le,
};

const TimerSettings = struct(timerFields);

const toTicks = (milliseconds: bigint): number =>
  Math.min(Math.ceil(Number(milliseconds) / TICK_MS), MAX_TICKS);

export function watchdogCommands({ mapper }: Context): Command[] {
  const timer = mapper.client(Watchdog, WATCHDOG_PATH);
  // Upstream's daemon lacks this interface, and remembers only its latest expiry.
  const flags = mapper.client(IpmiWatchdog, WATCHDOG_PATH);

  // A Set is several writes, and no other command may come between them.
  const turns = new SerialQueue();

  // Without an interrupt it has no effect, but firmware that sends it expects it back.
  let preTimeoutSeconds = 0;

  async function configure(wanted: Decoded<typeof TimerSettings>): Promise<void> {
    const interval = BigInt(wanted.ticks * TICK_MS);

    // First, so that the old countdown cannot run out under the new action.
    if (wanted.running) await timer.set('TimeRemaining', interval);
    else await timer.set('Enabled', false);

    const [latest] = await Promise.all([
      timer.get('ExpiredTimerUse'),
      timer.set('Interval', interval),
      timer.set('CurrentTimerUse', wanted.use),
      timer.set('ExpireAction', wanted.action),
      timer.set('LogTimeout', !wanted.dontLog),
      timer.set('Initialized', true),
      unlessAbsent(flags.call('ClearExpiredUses', { uses: wanted.expired })),
    ]);
    if (wanted.expired.some((use) => use === latest)) {
      await timer.set('ExpiredTimerUse', 'Reserved');
    }
    preTimeoutSeconds = wanted.preTimeoutSeconds;
  }

  return [
    command({
      name: 'Reset Watchdog Timer',
      netFn: NetFn.App,
      code: 0x22,
      privilege: Privilege.Operator,
      handle: () =>
        turns.run(async () => {
          if (!(await timer.get('Initialized'))) throw new IpmiError(NOT_INITIALIZED);
          await timer.call('ResetTimeRemaining', { EnableWatchdog: true });
        }),
    }),

    command({
      name: 'Set Watchdog Timer',
      netFn: NetFn.App,
      code: 0x24,
      privilege: Privilege.Operator,
      request: TimerSettings,
      handle: (wanted) => turns.run(() => configure(wanted)),
    }),

    command({
      name: 'Get Watchdog Timer',
      netFn: NetFn.App,
      code: 0x25,
      privilege: Privilege.User,
      response: struct({ ...timerFields, ticksLeft: u16le }),
      async handle() {
        const [state, expired = [state.ExpiredTimerUse]] = await turns.run(() =>
          Promise.all([timer.getAll(), unlessAbsent(flags.get('ExpiredUses'))]),
        );
        const use = state.CurrentTimerUse;
        const hasRunOut = use !== 'Reserved' && use === state.ExpiredTimerUse;

        return {
          use,
          running: state.Enabled,
          dontLog: !state.LogTimeout,
          action: state.ExpireAction,
          preTimeoutSeconds,
          expired: expired.filter((flag) => flag !== 'Reserved'),
          ticks: toTicks(state.Interval),
          ticksLeft: toTicks(state.Enabled || hasRunOut ? state.TimeRemaining : state.Interval),
        };
      },
    }),
  ];
}
