// IPMI 2.0, section 28: power and the front panel.

import { type Infer, unlessAbsent } from '@pilotlight/bus';
import { RESTORE_POLICY_PATH, RestorePolicy } from '@pilotlight/interfaces/control';
import {
  CHASSIS_PATH,
  Chassis,
  HOST_PATH,
  Host,
  NMI_PATH,
  Nmi,
  type PowerState,
  type RestartCause,
} from '@pilotlight/interfaces/state';
import {
  BMC_ADDRESS,
  bit,
  bits,
  type Command,
  Completion,
  command,
  IpmiError,
  maskOf,
  NetFn,
  oneOf,
  optional,
  Privilege,
  reserved,
  struct,
  u8,
} from '@pilotlight/ipmi';
import type { Context } from '../context.ts';
import { identifyLed } from '../identify.ts';
import type { OverrideExpiry } from '../override-expiry.ts';

const DEFAULT_IDENTIFY_SECONDS = 15;

/** 3 is "unknown" in a status and "no change" in a request. */
const POLICIES = { AlwaysOff: 0, Restore: 1, AlwaysOn: 2, None: 3 } as const;

const CONTROLS = { Off: 0, On: 1, Cycle: 2, Reset: 3, Interrupt: 4, SoftOff: 5 } as const;

/** Table 28-11. */
const RESTART_CAUSES: Record<Infer<typeof RestartCause>, number> = {
  Unknown: 0x0,
  RemoteCommand: 0x1,
  ResetButton: 0x2,
  PowerButton: 0x3,
  WatchdogTimer: 0x4,
  HostCrash: 0x5, // "OEM": IPMI has no number for it
  PowerPolicyAlwaysOn: 0x6,
  PowerPolicyPreviousState: 0x7,
  SoftReset: 0xa,
  ScheduledPowerOn: 0xb,
};

const ChassisStatus = struct({
  powerIsOn: bit,
  _overloadAndInterlock: reserved(2),
  powerFault: bit,
  _controlFault: reserved(1),
  policy: oneOf(2, POLICIES),
  _: reserved(1),

  _lastPowerDown: reserved(4),
  poweredOnByCommand: bit,
  __: reserved(3),

  _intrusionAndFaults: reserved(4),
  identify: oneOf(2, { Off: 0, Timed: 1, On: 2 }),
  hasIdentify: bit,
  ___: reserved(1),

  _buttonsCannotBeDisabled: reserved(8),
});

/** A fence agent takes "off" as proof, so power that is still going down is on. */
const isPowered = (state: Infer<typeof PowerState>): boolean =>
  state === 'On' || state === 'TransitioningToOff';

export function chassisCommands(context: Context, expiry: OverrideExpiry): Command[] {
  const { mapper } = context;
  const chassis = mapper.client(Chassis, CHASSIS_PATH);
  const host = mapper.client(Host, HOST_PATH);
  const restore = mapper.client(RestorePolicy, RESTORE_POLICY_PATH);
  const identify = identifyLed(context);

  async function whilePowered(action: () => Promise<void>): Promise<void> {
    const state = await chassis.get('CurrentPowerState');
    if (state === 'Off') throw new IpmiError(Completion.NotInPresentState, { state });
    await action();
  }

  const controls: Record<keyof typeof CONTROLS, () => Promise<void>> = {
    Off: () => chassis.set('RequestedPowerTransition', 'Off'),
    On: () => host.set('RequestedHostTransition', 'On'),
    Cycle: () => whilePowered(() => host.set('RequestedHostTransition', 'Reboot')),
    Reset: () => whilePowered(() => host.set('RequestedHostTransition', 'ForceWarmReboot')),
    Interrupt: () => whilePowered(() => mapper.client(Nmi, NMI_PATH).call('NMI')),
    SoftOff: () => host.set('RequestedHostTransition', 'Off'),
  };

  return [
    command({
      name: 'Get Chassis Capabilities',
      netFn: NetFn.Chassis,
      code: 0x00,
      privilege: Privilege.User,
      response: struct({
        _intrusionAndLockout: reserved(2),
        hasInterrupt: bit,
        _: reserved(5),
        _fruDevice: reserved(8, BMC_ADDRESS),
        _sdrDevice: reserved(8, BMC_ADDRESS),
        _selDevice: reserved(8, BMC_ADDRESS),
        _managementDevice: reserved(8, BMC_ADDRESS),
        _bridgeDevice: reserved(8, BMC_ADDRESS),
      }),
      handle: async () => ({ hasInterrupt: await mapper.has(NMI_PATH, [Nmi]) }),
    }),

    command({
      name: 'Get Chassis Status',
      netFn: NetFn.Chassis,
      code: 0x01,
      privilege: Privilege.User,
      response: ChassisStatus,
      async handle() {
        const [power, policy, cause, led] = await Promise.all([
          chassis.getAll(),
          unlessAbsent(restore.get('PowerRestorePolicy')),
          unlessAbsent(host.get('RestartCause')),
          identify.state(),
        ]);
        return {
          powerIsOn: isPowered(power.CurrentPowerState),
          powerFault: power.CurrentPowerStatus === 'BrownOut',
          policy: policy ?? 'None',
          poweredOnByCommand: cause === 'RemoteCommand',
          identify: led ?? 'Off',
          hasIdentify: led !== undefined,
        };
      },
    }),

    command({
      name: 'Chassis Control',
      netFn: NetFn.Chassis,
      code: 0x02,
      privilege: Privilege.Operator,
      request: oneOf(8, CONTROLS),
      async handle(control) {
        await controls[control]();
        if (control === 'On' || control === 'Cycle' || control === 'Reset') expiry.cancel();
        else expiry.extend();
      },
    }),

    command({
      name: 'Chassis Identify',
      netFn: NetFn.Chassis,
      code: 0x04,
      privilege: Privilege.Operator,
      request: struct({
        seconds: optional(u8),
        options: optional(struct({ forceOn: bit, _: reserved(7) })),
      }),
      async handle({ seconds = DEFAULT_IDENTIFY_SECONDS, options }) {
        if (!(await identify.state())) throw new IpmiError(Completion.NotPresent);
        await identify.light(options?.forceOn ? Number.POSITIVE_INFINITY : seconds);
      },
    }),

    command({
      name: 'Set Power Restore Policy',
      netFn: NetFn.Chassis,
      code: 0x06,
      privilege: Privilege.Operator,
      request: oneOf(8, POLICIES),
      response: maskOf(8, POLICIES),
      async handle(policy) {
        if (policy !== 'None') await restore.set('PowerRestorePolicy', policy);
        return ['AlwaysOff', 'Restore', 'AlwaysOn'] as const;
      },
    }),

    command({
      name: 'Get System Restart Cause',
      netFn: NetFn.Chassis,
      code: 0x07,
      privilege: Privilege.User,
      response: struct({ cause: bits(4), _: reserved(4), _channelUnknown: reserved(8) }),
      handle: async () => ({ cause: RESTART_CAUSES[await host.get('RestartCause')] }),
    }),
  ];
}
