import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { OLD_WATCHDOG_PATH, OldWatchdog } from '@pilotlight/interfaces/legacy-control';
import { WATCHDOG_PATH, Watchdog, WatchdogExpiry } from '@pilotlight/interfaces/watchdog';
import type { Today } from './today.ts';
import { facet, View } from './view.ts';

export async function serveWatchdog({ bus, mapper }: Today): Promise<void> {
  const timer = mapper.client(Watchdog, WATCHDOG_PATH);

  const view = new View(
    bus,
    facet(OldWatchdog, {
      methods: {
        start: () => timer.call('ResetTimeRemaining', { EnableWatchdog: true }),
        poke: () => timer.call('ResetTimeRemaining', { EnableWatchdog: false }),
        stop: () => timer.set('Enabled', false),
        set({ intervalMs }) {
          if (intervalMs <= 0) throw InvalidArgument('The interval is at least 1 millisecond');
          return timer.set('Interval', BigInt(intervalMs));
        },
      },
    }),
  ).show(OLD_WATCHDOG_PATH);

  await mapper
    .client(WatchdogExpiry, WATCHDOG_PATH)
    .on('Timeout', () => view.emit(OLD_WATCHDOG_PATH, OldWatchdog, 'WatchdogError', {}));
}
