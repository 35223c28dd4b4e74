import { WATCHDOG_TIMEOUT_EVENT } from '@pilotlight/interfaces/watchdog';
import { messageOf, type ServiceContext, Systemd } from '@pilotlight/service';
import type { Expiry } from './timer.ts';

/** `action` is what is done about it, which for a boot that timed out is no IPMI action. */
export function reportExpiry(
  { events, log }: ServiceContext,
  { use, intervalMs, logTimeout }: Expiry,
  action: string,
): void {
  log.warn({ action, use, intervalMs }, 'The host watchdog has timed out');
  if (!logTimeout) return;

  events.record({
    message: WATCHDOG_TIMEOUT_EVENT,
    severity: action === 'None' ? 'Warning' : 'Error',
    data: { ACTION: action, TIMER_USE: use, INTERVAL_MS: String(intervalMs) },
  });
}

export async function startUnit({ bus, log }: ServiceContext, unit: string): Promise<void> {
  try {
    await new Systemd(bus).startUnit(unit);
  } catch (error) {
    log.error(`Cannot start ${unit}: ${messageOf(error)}`);
  }
}
