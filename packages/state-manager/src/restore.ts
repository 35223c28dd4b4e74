import { unlessAbsent } from '@pilotlight/bus';
import { oneTime, RESTORE_POLICY_PATH, RestorePolicy } from '@pilotlight/interfaces/control';
import { messageOf, type ServiceContext, sleep } from '@pilotlight/service';
import type { Sequencer } from './sequencer.ts';
import type { State } from './state.ts';

/**
 * Does what the power restore policy says about a host that is off after a loss of power. Any
 * request that comes first, during the delay for instance, has the last word.
 */
export async function restorePower(
  { mapper, clock, log, stopping }: ServiceContext,
  state: State,
  sequencer: Sequencer,
  bmcIsReady: Promise<void>,
): Promise<void> {
  const lasting = mapper.client(RestorePolicy, RESTORE_POLICY_PATH);
  const nextTime = mapper.client(RestorePolicy, oneTime(RESTORE_POLICY_PATH));

  let isOvertaken = false;
  const unsubscribe = state.onSet(({ jobs, chassis }) => {
    isOvertaken ||= Boolean(jobs?.length) || chassis === 'On';
  });

  try {
    // The host's firmware will want to talk to the other services.
    await bmcIsReady;
    const [always, once] = await mapper.until(
      () => unlessAbsent(Promise.all([lasting.getAll(), nextTime.getAll()])),
      stopping,
    );
    const chosen = once.PowerRestorePolicy === 'None' ? always : once;
    const policy = chosen.PowerRestorePolicy;
    const powersOn = policy === 'AlwaysOn' || (policy === 'Restore' && state.now.wasOn);

    if (powersOn) await sleep(clock, Number(chosen.PowerRestoreDelay / 1000n), stopping);
    if (!isOvertaken && !powersOn) state.set({ wasOn: false });
    if (!isOvertaken && powersOn) {
      const cause = policy === 'AlwaysOn' ? 'PowerPolicyAlwaysOn' : 'PowerPolicyPreviousState';
      sequencer.request('host-start', cause);
    }
    if (chosen === once) await nextTime.set('PowerRestorePolicy', 'None');
  } catch (error) {
    if (!stopping.aborted) log.error(`Power restore policy: ${messageOf(error)}`);
  } finally {
    unsubscribe();
  }
}
