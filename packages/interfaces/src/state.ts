import { defineInterface, t, writable } from '@pilotlight/bus';

const STATE = 'xyz.openbmc_project.State';

/** For those who cannot ask the mapper. */
export const HOST_STATE_SERVICE = `${STATE}.Host`;

export const STATE_PATH = '/xyz/openbmc_project/state';
export const HOST_PATH = `${STATE_PATH}/host0`;
export const CHASSIS_PATH = `${STATE_PATH}/chassis0`;
export const BMC_PATH = `${STATE_PATH}/bmc0`;
export const POST_CODE_PATH = `${STATE_PATH}/boot/raw0`;
export const NMI_PATH = '/xyz/openbmc_project/control/host0/nmi';
export const POWER_SEQUENCE_PATH = '/org/pilotlight/power';

export const HostTransition = t.enum(`${STATE}.Host.Transition`, [
  'Off',
  'On',
  'Reboot',
  'GracefulWarmReboot',
  'ForceWarmReboot',
]);

export const HostState = t.enum(`${STATE}.Host.HostState`, [
  'Off',
  'TransitioningToOff',
  'Standby',
  'Running',
  'TransitioningToRunning',
  'Quiesced',
  'DiagnosticMode',
]);

export const RestartCause = t.enum(`${STATE}.Host.RestartCause`, [
  'Unknown',
  'RemoteCommand',
  'ResetButton',
  'PowerButton',
  'WatchdogTimer',
  'PowerPolicyAlwaysOn',
  'PowerPolicyPreviousState',
  'SoftReset',
  'ScheduledPowerOn',
  'HostCrash',
]);

export const Host = defineInterface(`${STATE}.Host`, {
  properties: {
    RequestedHostTransition: writable(HostTransition),
    AllowedHostTransitions: t.array(HostTransition),
    CurrentHostState: writable(HostState),
    RestartCause: writable(RestartCause),
  },
});

export const ChassisTransition = t.enum(`${STATE}.Chassis.Transition`, ['Off', 'On', 'PowerCycle']);

export const PowerState = t.enum(`${STATE}.Chassis.PowerState`, [
  'Off',
  'TransitioningToOff',
  'On',
  'TransitioningToOn',
]);

const PowerStatus = t.enum(`${STATE}.Chassis.PowerStatus`, [
  'Undefined',
  'BrownOut',
  'UninterruptiblePowerSupply',
  'Good',
]);

export const Chassis = defineInterface(`${STATE}.Chassis`, {
  properties: {
    RequestedPowerTransition: writable(ChassisTransition),
    CurrentPowerState: writable(PowerState),
    CurrentPowerStatus: PowerStatus,
    LastStateChangeTime: t.uint64, // milliseconds since the epoch
  },
});

const BmcTransition = t.enum(`${STATE}.BMC.Transition`, ['Reboot', 'HardReboot', 'None']);

export const BmcState = t.enum(`${STATE}.BMC.BMCState`, [
  'Ready',
  'NotReady',
  'UpdateInProgress',
  'Quiesced',
]);

export const RebootCause = t.enum(`${STATE}.BMC.RebootCause`, [
  'POR',
  'PinholeReset',
  'Watchdog',
  'Software',
  'Unknown',
]);

/** Non-zero after a reset by the chip's watchdog, which is also how its kernel reboots. */
export const BOOT_STATUS_FILE = '/sys/class/watchdog/watchdog0/bootstatus';

export const Bmc = defineInterface(`${STATE}.BMC`, {
  properties: {
    RequestedBMCTransition: writable(BmcTransition),
    CurrentBMCState: BmcState,
    LastRebootTime: t.uint64, // milliseconds since the epoch
    LastRebootCause: RebootCause,
  },
});

export const ProgressStage = t.enum(`${STATE}.Boot.Progress.ProgressStages`, [
  'Unspecified',
  'PrimaryProcInit',
  'BusInit',
  'MemoryInit',
  'SecondaryProcInit',
  'PCIInit',
  'SystemInitComplete',
  'OSStart',
  'OSRunning',
  'SystemSetup',
  'MotherboardInit',
  'OEM',
]);

export const BootProgress = defineInterface(`${STATE}.Boot.Progress`, {
  properties: {
    BootProgress: writable(ProgressStage),
    BootProgressLastUpdate: t.uint64, // microseconds since the epoch
  },
});

export const PostCode = defineInterface(`${STATE}.Boot.Raw`, {
  properties: { Value: writable(t.struct({ primary: t.bytes, secondary: t.bytes })) },
});

export const OsStatus = t.enum(`${STATE}.OperatingSystem.Status.OSStatus`, [
  'CBoot',
  'PXEBoot',
  'DiagBoot',
  'CDROMBoot',
  'ROMBoot',
  'BootComplete',
  'Inactive',
  'Standby',
]);

export const OperatingSystem = defineInterface(`${STATE}.OperatingSystem.Status`, {
  properties: { OperatingSystemState: writable(OsStatus) },
});

export const RebootAttempts = defineInterface('xyz.openbmc_project.Control.Boot.RebootAttempts', {
  properties: { AttemptsLeft: writable(t.uint32), RetryAttempts: writable(t.uint32) },
});

export const Nmi = defineInterface('xyz.openbmc_project.Control.Host.NMI', {
  methods: { NMI: {} },
});

/** How an init system enters the power sequence. */
export const PowerSequence = defineInterface('org.pilotlight.PowerSequence', {
  properties: { PowerGoodTimeoutMs: t.uint32 },
  methods: {
    /** Does what a target such as `obmc-host-timeout@0.target` stands for; else NoSuchUnit. */
    RunTarget: { in: { target: t.string } },
    /** For the target's own unit: waits for its hooks, then for its work, and fails if they do. */
    Enter: { in: { target: t.string } },
  },
});

/** On POWER_SEQUENCE_PATH: what has become of the requests, which all return at once. */
export const PowerActivity = defineInterface('org.pilotlight.PowerActivity', {
  properties: {
    /** The target of each request that is under way or waiting, oldest first. */
    Requests: t.array(t.string),
    /** What holds the oldest one up, for people; empty if nothing does. */
    WaitingFor: t.string,
    /** Why a request failed, for people. The next request empties it. */
    LastFailure: t.string,
  },
});

/** The events of the power sequence. */
export const PowerEvent = {
  PowerOnFailure: `${STATE}.Chassis.Error.PowerOnFailure`,
  PowerOffFailure: `${STATE}.Chassis.Error.PowerOffFailure`,
  Blackout: `${STATE}.Chassis.Error.Blackout`,
  SoftOffTimeout: `${STATE}.Host.Error.SoftOffTimeout`,
  HostCrash: `${STATE}.Host.Error.Crash`,
  HostQuiesced: `${STATE}.Error.HostQuiesce`,
  TargetFailure: `${STATE}.Error.SystemdTargetFailure`,
} as const;
