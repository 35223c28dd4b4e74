import { unlessAbsent } from '@pilotlight/bus';
import {
  AUTO_REBOOT_PATH,
  HOST_CONTROL_PATH,
  oneTime,
  RebootPolicy,
} from '@pilotlight/interfaces/control';
import { HostControl } from '@pilotlight/interfaces/ipmi';
import { messageOf, type ServiceContext } from '@pilotlight/service';
import { bootBlocker } from './blockers.ts';
import type { SystemdHooks } from './hooks.ts';
import type { Neighbours } from './ports.ts';

export function neighboursOnBus({ mapper, log }: ServiceContext, hooks: SystemdHooks): Neighbours {
  const control = mapper.client(HostControl, HOST_CONTROL_PATH);
  const autoReboot = mapper.client(RebootPolicy, AUTO_REBOOT_PATH);
  const autoRebootOnce = mapper.client(RebootPolicy, oneTime(AUTO_REBOOT_PATH));

  return {
    reach: (hook) => hooks.reach(hook),

    async untilBootIsAllowed(signal, waitingFor) {
      await mapper.until(async () => {
        const blocker = await bootBlocker(mapper).catch((error: unknown) => {
          waitingFor('the object mapper');
          throw error;
        });
        if (blocker) waitingFor(blocker);
        return !blocker;
      }, signal);
    },

    async askHostToHalt(signal) {
      let tell = (_wasFetched: boolean): void => undefined;
      const fetched = new Promise<boolean>((resolve) => {
        tell = resolve;
      });

      try {
        const unsubscribe = await control.on('CommandComplete', ({ command, result }) => {
          if (command === 'SoftOff') tell(result === 'Success');
        });
        signal.addEventListener('abort', unsubscribe);
        if (signal.aborted) unsubscribe();
        else await control.call('Execute', { command: 'SoftOff' });
      } catch (error) {
        log.warn(`Cannot ask the host in band to shut down: ${messageOf(error)}`);
        tell(false);
      }
      return { fetched };
    },

    async takeAutoReboot(signal) {
      const [always, once] = await mapper.until(
        () => unlessAbsent(Promise.all([autoReboot.getAll(), autoRebootOnce.getAll()])),
        signal,
      );
      if (!once.AutoReboot) {
        await autoRebootOnce
          .set('AutoReboot', true)
          .catch((error) => log.warn(`Cannot reset the one-time auto-reboot: ${messageOf(error)}`));
      }
      return always.AutoReboot && once.AutoReboot;
    },
  };
}
