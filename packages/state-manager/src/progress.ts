// What the host reports about its boot.

import { NotAllowed } from '@pilotlight/interfaces/errors';
import type { Ports } from './ports.ts';
import type { Facts } from './state.ts';

/** A report that was on its way when the power went must not outlive that boot. */
function requirePower({ hardware }: Ports): void {
  if (hardware.powerGood.isActive === false) throw NotAllowed('The host is off');
}

export function reportProgress(ports: Ports, progress: Facts['progress']): void {
  const { state, clock } = ports;
  if (progress !== 'Unspecified') requirePower(ports);

  const hasRestartedItself = state.now.progress === 'OSRunning' && progress === 'PrimaryProcInit';
  if (hasRestartedItself) state.set({ cause: 'SoftReset', os: 'Inactive' });

  const attemptsLeft = progress === 'OSRunning' ? state.now.attempts : state.now.attemptsLeft;
  state.set({ progress, progressChangedAt: clock.now(), attemptsLeft });
}

export function reportOs(ports: Ports, os: Facts['os']): void {
  const { state } = ports;
  const hasBooted = os !== 'Inactive';
  if (hasBooted) requirePower(ports);

  state.set({ os, attemptsLeft: hasBooted ? state.now.attempts : state.now.attemptsLeft });
}
