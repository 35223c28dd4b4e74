import { type Bus, type Infer, implement } from '@pilotlight/bus';
import { NotAllowed, UnsupportedRequest } from '@pilotlight/interfaces/errors';
import {
  BootProgress,
  CHASSIS_PATH,
  Chassis,
  type ChassisTransition,
  HOST_PATH,
  Host,
  HostTransition,
  OperatingSystem,
  POWER_SEQUENCE_PATH,
  PowerActivity,
  RebootAttempts,
} from '@pilotlight/interfaces/state';
import type { SystemdHooks } from './hooks.ts';
import type { Keeper } from './keeper.ts';
import type { Ports } from './ports.ts';
import { reportOs, reportProgress } from './progress.ts';
import type { Sequencer } from './sequencer.ts';
import type { Cause, Values } from './state.ts';
import { targetRequests } from './target-requests.ts';
import { PLANS, type Target, unitOf } from './targets.ts';

const HOST_TARGETS: Record<Infer<typeof HostTransition>, Target> = {
  On: 'host-start',
  Off: 'host-shutdown',
  Reboot: 'host-reboot',
  GracefulWarmReboot: 'host-warm-reboot',
  ForceWarmReboot: 'host-force-warm-reboot',
};

const CHASSIS_TARGETS: Record<Infer<typeof ChassisTransition>, Target> = {
  On: 'chassis-poweron',
  Off: 'chassis-hard-poweroff',
  PowerCycle: 'chassis-powercycle',
};

const HOST_STATES_WITHOUT_POWER = ['Off', 'TransitioningToRunning'];
const CHASSIS_STATES_WITHOUT_POWER = ['Off', 'TransitioningToOn'];

/** The state, as each interface shows it. */
const view = (now: Values) => ({
  host: {
    RequestedHostTransition: now.requestedHost,
    CurrentHostState: now.host,
    RestartCause: now.cause,
  },
  progress: {
    BootProgress: now.progress,
    BootProgressLastUpdate: BigInt(now.progressChangedAt) * 1000n,
  },
  os: { OperatingSystemState: now.os },
  attempts: { AttemptsLeft: now.attemptsLeft, RetryAttempts: now.attempts },
  chassis: {
    RequestedPowerTransition: now.requestedChassis,
    CurrentPowerState: now.chassis,
    CurrentPowerStatus: now.isReadable ? ('Good' as const) : ('Undefined' as const),
    LastStateChangeTime: BigInt(now.powerChangedAt),
  },
  activity: {
    Requests: now.jobs.map(({ target }) => unitOf(target)),
    WaitingFor: now.waitingFor,
    LastFailure: now.lastFailure,
  },
});

export interface PowerParts {
  ports: Ports;
  sequencer: Sequencer;
  hooks: SystemdHooks;
  keeper: Keeper;
}

/** Serves the host, the chassis and the way in for targets. */
export function servePower(bus: Bus, { ports, sequencer, hooks, keeper }: PowerParts): void {
  const { state, hardware } = ports;
  const first = view(state.now);
  const allowed = HostTransition.members.filter(
    (transition) => hardware.has('hostReset') || !transition.endsWith('WarmReboot'),
  );
  /** The watchdog says why before it starts a target. */
  let announcedCause: Cause | undefined;

  const write = (changes: Partial<Values>): Promise<void> => {
    state.set(changes);
    return keeper.flush();
  };

  function refuseUnless(isTrue: boolean, claim: string): void {
    if (isTrue) return;
    const power = hardware.powerGood.isActive ? 'on' : 'off';
    throw NotAllowed(`The state cannot be ${claim} while the power is ${power}`);
  }

  const host = implement(Host, {
    values: { ...first.host, AllowedHostTransitions: allowed },
    setters: {
      RequestedHostTransition(requestedHost) {
        if (!allowed.includes(requestedHost)) {
          throw UnsupportedRequest(`${requestedHost} needs a reset line, and this board has none`);
        }
        sequencer.request(HOST_TARGETS[requestedHost], 'RemoteCommand');
        return write({ requestedHost });
      },
      CurrentHostState(claim) {
        const isOn = hardware.powerGood.isActive;
        refuseUnless(isOn ? claim !== 'Off' : HOST_STATES_WITHOUT_POWER.includes(claim), claim);
        return write({ host: claim });
      },
      RestartCause(cause) {
        announcedCause = cause;
        return write({ cause });
      },
    },
  });

  const progress = implement(BootProgress, {
    values: first.progress,
    setters: { BootProgress: (stage) => reportProgress(ports, stage) },
  });

  const os = implement(OperatingSystem, {
    values: first.os,
    setters: { OperatingSystemState: (status) => reportOs(ports, status) },
  });

  const attempts = implement(RebootAttempts, {
    values: first.attempts,
    setters: {
      AttemptsLeft: (left) => write({ attemptsLeft: left }),
      RetryAttempts: (count) => write({ attempts: count, attemptsLeft: count }),
    },
  });

  const chassis = implement(Chassis, {
    values: first.chassis,
    setters: {
      RequestedPowerTransition(requestedChassis) {
        sequencer.request(CHASSIS_TARGETS[requestedChassis], 'RemoteCommand');
        return write({ requestedChassis });
      },
      CurrentPowerState(claim) {
        const isOff = !hardware.powerGood.isActive;
        refuseUnless(isOff === CHASSIS_STATES_WITHOUT_POWER.includes(claim), claim);
        return write({ chassis: claim });
      },
    },
  });

  const activity = implement(PowerActivity, { values: first.activity });
  const sequence = targetRequests(bus, {
    ports,
    hooks,
    request(target) {
      const usualCause = PLANS[target][0] === 'quiesce' ? 'HostCrash' : 'RemoteCommand';
      sequencer.request(target, announcedCause ?? usualCause);
      return keeper.flush();
    },
  });

  // Whoever waits for the host or the chassis finds the rest already in step.
  state.onSet((changes) => {
    if (changes.host) announcedCause = undefined;

    const next = view(state.now);
    progress.update(next.progress);
    os.update(next.os);
    attempts.update(next.attempts);
    chassis.update(next.chassis);
    host.update(next.host);
    activity.update(next.activity);
  });

  bus.add(HOST_PATH, host, progress, os, attempts);
  bus.add(CHASSIS_PATH, chassis);
  bus.add(POWER_SEQUENCE_PATH, sequence, activity);
}
