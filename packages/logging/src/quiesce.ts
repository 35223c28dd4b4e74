import { LOGGING_SETTINGS_PATH, LoggingSettings } from '@pilotlight/interfaces/logging';
import { HOST_PATH, Host, POWER_SEQUENCE_PATH, PowerSequence } from '@pilotlight/interfaces/state';
import { messageOf, type ServiceContext, Systemd } from '@pilotlight/service';
import * as z from 'zod';

const QUIESCE_TARGET = 'obmc-host-quiesce@0.target';

const SETTINGS_FORMAT = {
  version: 1,
  schema: z.object({ quiesceOnHwError: z.boolean().optional() }),
};

/** Serves QuiesceOnHwError and returns its reader. The board decides until somebody sets it. */
export async function serveQuiesceSetting(
  { bus, storage }: ServiceContext,
  boardDefault: boolean,
): Promise<() => boolean> {
  const stored = await storage.open('settings.json', SETTINGS_FORMAT, {});

  const settings = bus.serve(LOGGING_SETTINGS_PATH, LoggingSettings, {
    values: { QuiesceOnHwError: stored.value.quiesceOnHwError ?? boardDefault },
    setters: { QuiesceOnHwError: (value) => stored.update(() => ({ quiesceOnHwError: value })) },
  });
  return () => settings.get('QuiesceOnHwError');
}

export async function quiesceRunningHost({ bus, mapper, log }: ServiceContext): Promise<void> {
  try {
    const state = await mapper.client(Host, HOST_PATH).get('CurrentHostState');
    if (state !== 'Running' && state !== 'TransitioningToRunning') return;

    log.warn('Quiescing the host because of a hardware error');
    // Only root may start a unit, so that is for a state manager that has no other way in.
    const sequence = mapper.client(PowerSequence, POWER_SEQUENCE_PATH);
    if (await mapper.has(POWER_SEQUENCE_PATH)) {
      await sequence.call('RunTarget', { target: QUIESCE_TARGET });
    } else await new Systemd(bus).startUnit(QUIESCE_TARGET);
  } catch (error) {
    log.error(`Cannot quiesce the host: ${messageOf(error)}`);
  }
}
