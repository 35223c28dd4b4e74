import type { Infer, Mirror } from '@pilotlight/bus';
import { Uuid } from '@pilotlight/interfaces/common';
import {
  RESTORE_POLICY_PATH,
  RestorePolicy,
  SYSTEM_GUID_PATH,
} from '@pilotlight/interfaces/control';
import { AssetTag, SYSTEM_PATH } from '@pilotlight/interfaces/inventory';
import {
  BootProgress,
  HOST_PATH,
  Host,
  type HostState,
  type ProgressStage,
} from '@pilotlight/interfaces/state';
import * as z from 'zod/mini';
import type { Redfish } from '../context.ts';
import { anyOf, text } from '../protocol/body.ts';
import { required } from '../protocol/messages.ts';
import {
  actionUri,
  collection,
  dateTime,
  type Json,
  keyFor,
  keysOf,
  link,
  operation,
  type Resource,
} from '../protocol/resource.ts';
import { CHASSIS, HOST_NICS, MANAGER, MEMORY, PROCESSORS, SYSTEM, SYSTEMS } from '../uris.ts';
import { worstOf } from '../views/health.ts';
import { type Parts, totalOf } from '../views/parts.ts';
import { powerState } from '../views/power.ts';
import { BootChanges, readBoot, writeBoot } from './boot.ts';
import { IDENTIFY_CHANGES, prepareIdentify, readIdentify } from './identify.ts';
import { RESET, RESET_INFO, resetAction, resetInfo, resetTypes } from './system-reset.ts';

/** What a field of an IPMI FRU holds. */
export const MAX_ASSET_TAG_CHARACTERS = 63;
const KIB_PER_GIB = 2 ** 20;

const POLICIES = { AlwaysOn: 'AlwaysOn', AlwaysOff: 'AlwaysOff', LastState: 'Restore' } as const;

const STATES: Record<Infer<typeof HostState>, string> = {
  Off: 'Disabled',
  TransitioningToOff: 'Enabled',
  Standby: 'StandbyOffline',
  Running: 'Enabled',
  TransitioningToRunning: 'Starting',
  Quiesced: 'Quiesced',
  DiagnosticMode: 'InTest',
};

const STAGES: Record<Infer<typeof ProgressStage>, string> = {
  Unspecified: 'None',
  PrimaryProcInit: 'PrimaryProcessorInitializationStarted',
  BusInit: 'BusInitializationStarted',
  MemoryInit: 'MemoryInitializationStarted',
  SecondaryProcInit: 'SecondaryProcessorInitializationStarted',
  PCIInit: 'PCIResourceConfigStarted',
  SystemInitComplete: 'SystemHardwareInitializationComplete',
  SystemSetup: 'SetupEntered',
  OSStart: 'OSBootStarted',
  OSRunning: 'OSRunning',
  MotherboardInit: 'OEM',
  OEM: 'OEM',
};

function condition(state: Mirror, { hostHealth }: Parts): Json {
  const { CurrentHostState } = required(state.get(HOST_PATH, Host), 'state');
  const progress = state.get(HOST_PATH, BootProgress);
  const Health = CurrentHostState === 'Quiesced' ? 'Critical' : 'OK';

  return {
    PowerState: powerState(state),
    Status: {
      State: STATES[CurrentHostState],
      Health,
      HealthRollup: worstOf([Health, hostHealth]),
    },
    BootProgress: progress && {
      LastState: STAGES[progress.BootProgress],
      OemLastState: STAGES[progress.BootProgress] === 'OEM' ? progress.BootProgress : undefined,
      LastStateTime: progress.BootProgressLastUpdate
        ? dateTime(progress.BootProgressLastUpdate / 1000n)
        : undefined,
    },
  };
}

function hardware({ system, cpus, dimms }: Parts): Json {
  const fitted = cpus.filter(({ isPresent }) => isPresent);

  return {
    ...system.asset,
    AssetTag: system.assetTag,
    ProcessorSummary: {
      Count: fitted.length,
      CoreCount: totalOf(cpus, (cpu) => cpu.CoreCount),
      LogicalProcessorCount: totalOf(cpus, (cpu) => cpu.ThreadCount),
      Model: fitted[0]?.asset.Model,
    },
    MemorySummary: {
      TotalSystemMemoryGiB: totalOf(dimms, (dimm) => dimm.MemorySizeInKB) / KIB_PER_GIB,
    },
  };
}

function settings(control: Mirror): Json {
  const policy = control.get(RESTORE_POLICY_PATH, RestorePolicy)?.PowerRestorePolicy;

  return {
    UUID: control.get(SYSTEM_GUID_PATH, Uuid)?.UUID,
    // Empty rather than absent without the settings service: sushy would refuse to power the host.
    Boot: readBoot(control) ?? {},
    PowerRestorePolicy: policy && (keyFor<string, string>(POLICIES, policy) ?? 'AlwaysOff'),
    Actions: {
      [`#${RESET}`]: {
        target: actionUri(SYSTEM, RESET),
        'ResetType@Redfish.AllowableValues': resetTypes(control),
        '@Redfish.ActionInfo': RESET_INFO,
      },
    },
  };
}

const LINKS = {
  Processors: link(PROCESSORS),
  Memory: link(MEMORY),
  Storage: link(`${SYSTEM}/Storage`),
  SimpleStorage: link(`${SYSTEM}/SimpleStorage`),
  EthernetInterfaces: link(HOST_NICS),
  NetworkInterfaces: link(`${SYSTEM}/NetworkInterfaces`),
  LogServices: link(`${SYSTEM}/LogServices`),
  VirtualMedia: link(`${SYSTEM}/VirtualMedia`),
  Links: { Chassis: [link(CHASSIS)], ManagedBy: [link(MANAGER)] },
};

export function system(redfish: Redfish): Resource[] {
  const { machine, mapper } = redfish;

  async function read(): Promise<Json> {
    const [state, parts, versions, leds, control] = await Promise.all([
      machine.view('state'),
      redfish.parts(),
      redfish.versions(),
      machine.view('leds'),
      machine.view('control'),
    ]);
    return {
      Id: 'system',
      Name: 'System',
      SystemType: 'Physical',
      ...condition(state, parts),
      ...hardware(parts),
      BiosVersion: versions.running('host')?.version,
      ...readIdentify(leds),
      ...settings(control),
      ...LINKS,
    };
  }

  const patch = operation({
    role: 'Operator',
    body: anyOf({
      ...IDENTIFY_CHANGES,
      AssetTag: text(MAX_ASSET_TAG_CHARACTERS),
      Boot: BootChanges,
      PowerRestorePolicy: z.enum(keysOf(POLICIES)),
    }),
    async run({ AssetTag: tag, Boot, PowerRestorePolicy: policy, ...led }) {
      const identify = prepareIdentify(mapper, await machine.view('leds'), led);

      if (tag !== undefined) await mapper.client(AssetTag, SYSTEM_PATH).set('AssetTag', tag);
      if (Boot) await writeBoot(mapper, Boot);
      if (policy) {
        const restore = mapper.client(RestorePolicy, RESTORE_POLICY_PATH);
        await restore.set('PowerRestorePolicy', POLICIES[policy]);
      }
      await identify();
    },
  });

  return [
    collection(SYSTEMS, 'ComputerSystem', 'Systems', () => ['system']),
    {
      path: SYSTEM,
      type: 'ComputerSystem',
      role: 'ReadOnly',
      // It is what clients poll.
      read: machine.derive(['state', 'inventory', 'software', 'leds', 'control'], read),
      patch,
      actions: { [RESET]: resetAction(redfish) },
    },
    resetInfo(redfish),
  ];
}
