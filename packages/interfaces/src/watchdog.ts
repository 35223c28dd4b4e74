import { defineInterface, t, writable } from '@pilotlight/bus';

const WATCHDOG = 'xyz.openbmc_project.State.Watchdog';

export const WATCHDOG_SERVICE = 'xyz.openbmc_project.Watchdog';
export const WATCHDOG_PATH = '/xyz/openbmc_project/watchdog/host0';

/** The event that an expiry logs, with ACTION, TIMER_USE and INTERVAL_MS as its data. */
export const WATCHDOG_TIMEOUT_EVENT = `${WATCHDOG}.Error.Timeout`;

export const WatchdogAction = t.enum(`${WATCHDOG}.Action`, [
  'None',
  'HardReset',
  'PowerOff',
  'PowerCycle',
]);

export const TimerUse = t.enum(`${WATCHDOG}.TimerUse`, [
  'Reserved',
  'BIOSFRB2',
  'BIOSPOST',
  'OSLoad',
  'SMSOS',
  'OEM',
]);

export const Watchdog = defineInterface(WATCHDOG, {
  properties: {
    Initialized: writable(t.boolean),
    Enabled: writable(t.boolean),
    LogTimeout: writable(t.boolean),
    ExpireAction: writable(WatchdogAction),
    Interval: writable(t.uint64), // milliseconds
    TimeRemaining: writable(t.uint64), // milliseconds
    CurrentTimerUse: writable(TimerUse),
    ExpiredTimerUse: writable(TimerUse),
  },
  methods: {
    ResetTimeRemaining: { in: { EnableWatchdog: t.boolean } },
  },
});

/** Upstream's definition puts Timeout on State.Watchdog, but its daemon sends it on this name. */
export const WatchdogExpiry = defineInterface('xyz.openbmc_project.Watchdog', {
  signals: { Timeout: { Action: WatchdogAction } },
});

/** What IPMI's watchdog has beyond State.Watchdog, on the same object. */
export const IpmiWatchdog = defineInterface('org.pilotlight.IpmiWatchdog', {
  properties: {
    /** Every use under which the timer has expired since that use was last cleared. */
    ExpiredUses: t.array(TimerUse),
  },
  methods: {
    ClearExpiredUses: { in: { uses: t.array(TimerUse) } },
  },
});

export const BOOT_WATCH_PATH = '/org/pilotlight/watchdog';

/** Served with `--await-enable`, for obmc-enable-host-watchdog. */
export const BootWatchControl = defineInterface('org.pilotlight.BootWatch', {
  /** Times the boot that is under way, or else the next. */
  methods: { TimeBoot: {} },
});
