// The state follows power-good, whoever caused the change.

import type { Ports } from './ports.ts';
import type { Sequencer } from './sequencer.ts';

/**
 * When the mains fail, power-good falls a moment before the BMC dies. Power that goes unasked
 * counts for the Restore policy only once the BMC has outlived it by this long.
 */
const STANDBY_HOLD_UP_MS = 2000;

/** Brings the state in line with power-good, and ends any transition. */
export function settle({ state, hardware, clock }: Ports): void {
  const isOn = hardware.powerGood.isActive;
  const { host, progress, progressChangedAt } = state.now;

  if (isOn) {
    const isLasting = host !== 'Off' && !host.startsWith('Transitioning');
    state.set({ chassis: 'On', host: isLasting ? host : 'Running' });
  } else if (isOn === false) {
    state.set({
      chassis: 'Off',
      host: 'Off',
      progress: 'Unspecified',
      progressChangedAt: progress === 'Unspecified' ? progressChangedAt : clock.now(),
      os: 'Inactive',
    });
  }
}

/** Returns the way to stop. */
export function followPower(ports: Ports, sequencer: Sequencer): () => void {
  const { state, hardware, clock, log } = ports;
  let wasGood = hardware.powerGood.isActive;
  let cancelHoldUp: (() => void) | undefined;

  function forgetPower(): void {
    cancelHoldUp = undefined;
    if (!wasGood && state.now.jobs.length === 0) state.set({ wasOn: false });
  }

  function powerCame(): void {
    state.set({ chassis: 'On', wasOn: true });
    if (sequencer.step === 'start') return;

    log.info('The host has powered itself on');
    state.set({ cause: 'Unknown' });
    settle(ports);
  }

  function powerWent(): void {
    const wasAsked = state.now.host === 'TransitioningToOff' && sequencer.step !== undefined;
    settle(ports);
    if (wasAsked) return;

    log.info('The host has lost its power, or turned it off');
    state.set({ attemptsLeft: state.now.attempts });
    sequencer.tidyUp();
    cancelHoldUp?.();
    cancelHoldUp = clock.after(STANDBY_HOLD_UP_MS, forgetPower);
  }

  const unsubscribe = hardware.powerGood.onChange((isGood) => {
    state.set({ isReadable: isGood !== undefined });
    if (isGood === undefined || isGood === wasGood) return;

    wasGood = isGood;
    state.set({ powerChangedAt: clock.now() });
    if (isGood) powerCame();
    else powerWent();
  });

  return () => {
    unsubscribe();
    if (!cancelHoldUp) return;
    cancelHoldUp();
    forgetPower();
  };
}
