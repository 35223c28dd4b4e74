// Targets as a way into the power sequence.

import { type Bus, implement, type Served } from '@pilotlight/bus';
import { InternalFailure } from '@pilotlight/interfaces/errors';
import { PowerEvent, PowerSequence } from '@pilotlight/interfaces/state';
import {
  NoSuchUnit,
  SYSTEMD_PATH,
  SYSTEMD_SERVICE,
  SystemdManager,
} from '@pilotlight/interfaces/systemd';
import type { SystemdHooks } from './hooks.ts';
import type { Ports } from './ports.ts';
import type { State } from './state.ts';
import { PLANS, TARGETS, type Target, unitOf } from './targets.ts';

export interface TargetParts {
  ports: Ports;
  hooks: SystemdHooks;
  /** Queues a target's work, and resolves once the request is durable. */
  request(target: Target): Promise<void>;
}

const findTarget = (unit: string): Target | undefined =>
  TARGETS.find((one) => unitOf(one) === unit);

function targetOf(unit: string): Target {
  const target = findTarget(unit);
  if (!target) throw NoSuchUnit(`Unit ${unit} not found.`);
  return target;
}

function untilCarriedOut(state: State, target: Target): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (state.now.jobs.some((job) => job.target === target)) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = state.onSet(check);
    check();
  });
}

export function targetRequests(bus: Bus, parts: TargetParts): Served<typeof PowerSequence> {
  const { ports, hooks, request } = parts;
  const { state, events } = ports;
  /** The targets whose request has been made. If they fail, the sequence has recorded why. */
  const requested = new Set<Target>();

  async function enter(target: Target): Promise<void> {
    if (!(await hooks.untilOnlyRequestRemains(target))) {
      throw InternalFailure(`${unitOf(target)} is not being started, so nothing was done`);
    }
    requested.add(target);

    const work = hooks.whileEntered(target, async () => {
      await request(target);
      await untilCarriedOut(state, target);
    });
    // A quiesce may go on to a reboot, which stops the very target that would be waiting.
    if (PLANS[target][0] === 'quiesce') return void work.catch(bus.report);

    await work;
    if (state.now.lastFailure) throw InternalFailure(state.now.lastFailure);
  }

  function noteFinished(unit: string, result: string): void {
    const target = findTarget(unit);
    if (!target || requested.delete(target) || hooks.isReaching(target)) return;
    if (result !== 'dependency') return;

    const data = { SYSTEMD_UNIT: unit, SYSTEMD_RESULT: result };
    events.record({ message: PowerEvent.TargetFailure, severity: 'Error', data });
  }

  bus
    .client(SystemdManager, SYSTEMD_SERVICE, SYSTEMD_PATH)
    .on('JobRemoved', ({ unit, result }) => noteFinished(unit, result))
    .catch(bus.report);

  const unlessEcho =
    (act: (target: Target) => Promise<void>) =>
    async ({ target: unit }: { target: string }): Promise<void> => {
      const target = targetOf(unit);
      if (!hooks.isReaching(target)) await act(target);
    };
  return implement(PowerSequence, {
    values: { PowerGoodTimeoutMs: parts.ports.wiring.powerGoodTimeoutMs },
    methods: { RunTarget: unlessEcho(request), Enter: unlessEcho(enter) },
  });
}
