import { POST_CODE_PATH, PostCode } from '@pilotlight/interfaces/state';
import type { ServiceContext, StartReport } from '@pilotlight/service';
import { reportExpiry, startUnit } from './expiry.ts';
import { type FLAGS, settingsFromFlags } from './flags.ts';
import { type Expiry, Timer } from './timer.ts';
import { WatchdogObject } from './watchdog-object.ts';

/** Upstream's daemon: a bare timer, which systemd units start, enable and stop. */
export async function startStandalone(context: ServiceContext<typeof FLAGS>): Promise<StartReport> {
  const { bus, mapper, clock, flags, onStop } = context;
  const settings = settingsFromFlags(flags);

  async function expire(expiry: Expiry): Promise<void> {
    const unit = settings.units[expiry.action];
    // Or else a fallback could act again while this process is ending.
    if (!flags.continue) timer.close();
    reportExpiry(context, expiry, expiry.action);
    object.announceTimeout(expiry.action);

    if (unit) await startUnit(context, unit);
    if (!flags.continue) context.finish();
  }

  const timer = new Timer(settings, {
    clock,
    onExpiry: (expiry) => void expire(expiry),
    onChange: () => object.publish(),
  });
  const object: WatchdogObject = new WatchdogObject(bus, settings.path, timer);
  onStop(() => timer.close());

  if (flags.watch_postcodes) {
    await mapper.client(PostCode, POST_CODE_PATH).onChange(() => timer.reload());
  }
  // A fallback that always runs does so from the start.
  timer.disable();
  return { busNames: [settings.service] };
}
