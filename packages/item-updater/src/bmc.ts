import { readFile } from 'node:fs/promises';
import { implement } from '@pilotlight/bus';
import { BMC_IMAGE } from '@pilotlight/firmware/archive-names';
import {
  type BootRecord,
  FACTORY_RESET,
  KERNEL_COMMAND_LINE,
  SLOT_PARAMETER,
  type Slot,
  slotNamed,
  Variable,
} from '@pilotlight/firmware/boot-record';
import type { Layout } from '@pilotlight/firmware/layout';
import { readOsRelease } from '@pilotlight/firmware/os-release';
import { FactoryReset } from '@pilotlight/interfaces/common';
import { InvalidArgument, NotAllowed } from '@pilotlight/interfaces/errors';
import { BmcItem } from '@pilotlight/interfaces/inventory';
import {
  APPLY_TIME_PATH,
  ApplyTime,
  BMC_UPDATER_SERVICE,
  FieldMode,
  ImageError,
  SignaturePolicy,
  SOFTWARE_PATH,
} from '@pilotlight/interfaces/software';
import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import { type ServiceContext, type ServicePaths, unlessMissing } from '@pilotlight/service';
import * as z from 'zod';
import { Flash } from './flash/flash.ts';
import { hardwareOf } from './hardware.ts';
import { keyFolders, keyParents } from './image/keys.ts';
import type { Role } from './role.ts';
import { withPrimaryFirst, withRunning } from './slots.ts';
import { superviseTrial } from './trial.ts';

const APPLY_TIME_FORMAT = { version: 1, schema: z.enum(['Immediate', 'OnReset']) };

async function bootedSlot(paths: ServicePaths): Promise<Slot | undefined> {
  const line = await unlessMissing(readFile(paths.onMachine(KERNEL_COMMAND_LINE), 'utf8'));
  const parameter = line?.split(/\s+/).findLast((word) => word.startsWith(`${SLOT_PARAMETER}=`));
  return slotNamed(parameter?.split('=')[1]);
}

async function serveApplyTime({ bus, storage }: ServiceContext): Promise<void> {
  const store = await storage.open('apply-time.json', APPLY_TIME_FORMAT, 'OnReset');

  bus.serve(APPLY_TIME_PATH, ApplyTime, {
    values: { RequestedApplyTime: store.value },
    setters: {
      RequestedApplyTime(time) {
        if (time === 'OnActivationRequest') throw InvalidArgument('Choose Immediate or OnReset');
        return store.update(() => time);
      },
    },
  });
}

function serveControls(context: ServiceContext, flash: Flash, isFieldMode: () => boolean): void {
  const hasKeys = async (): Promise<boolean> => (await keyFolders(keyParents(context))).length > 0;

  context.bus.add(
    SOFTWARE_PATH,
    implement(FactoryReset, {
      methods: { Reset: () => flash.setVariable(Variable.Once, FACTORY_RESET) },
    }),
    implement(FieldMode, {
      values: { FieldModeEnabled: isFieldMode() },
      setters: {
        async FieldModeEnabled(isEnabled) {
          if (isEnabled) await flash.setVariable(Variable.FieldMode, 'true');
          else if (isFieldMode()) throw NotAllowed('Field mode cannot be turned off');
        },
      },
    }),
    implement(SignaturePolicy, {
      // Keys that cannot be read are keys all the same.
      values: { SignatureRequired: () => isFieldMode() || hasKeys().catch(() => true) },
    }),
  );
}

/** The BMC's own firmware. */
export async function bmcRole(context: ServiceContext, { bmc: layout }: Layout): Promise<Role> {
  const { bus, mapper, paths } = context;
  const [booted, { version, extendedVersion }] = await Promise.all([
    bootedSlot(paths),
    readOsRelease(paths),
  ]);
  const running = (record: BootRecord): Slot => booted ?? record.primary;

  const flash = new Flash({
    item: 'bmc',
    // A guess at the running slot could overwrite it.
    hardware:
      layout && !booted
        ? `The running slot is unknown: the kernel command line has no ${SLOT_PARAMETER}`
        : hardwareOf('bmc', layout, paths),
    correct(record) {
      if (version === undefined) return withPrimaryFirst(record);
      const release = { version, extendedVersion, purpose: 'BMC' } as const;
      return withPrimaryFirst(withRunning(record, running(record), release));
    },
    report: bus.report,
  });
  const isFieldMode = (): boolean => flash.variables.get(Variable.FieldMode) === 'true';

  return {
    busName: BMC_UPDATER_SERVICE,
    purposes: ['BMC', 'System'],
    collectionPath: `${SOFTWARE_PATH}/bmc`,
    inventoryInterface: BmcItem,
    flash,
    running,
    isFieldMode: async () => isFieldMode(),
    restart: () => mapper.client(Bmc, BMC_PATH).set('RequestedBMCTransition', 'Reboot'),

    place(names) {
      if (names.includes(BMC_IMAGE)) return { [BMC_IMAGE]: 0 };

      const parts = layout?.parts ?? {};
      const missing = Object.keys(parts).filter((name) => !names.includes(name));
      if (missing.length === 0) return parts;
      throw ImageError.ImageFailure(`The archive has no ${BMC_IMAGE}, nor ${missing.join(', ')}`);
    },

    switched(before, after) {
      if (after.primary === before.primary) return after;
      return { ...after, trial: after.primary === booted ? undefined : after.primary };
    },

    async start() {
      serveControls(context, flash, isFieldMode);
      await serveApplyTime(context);
      if (!booted || !layout) return;
      await superviseTrial(context, flash, booted, layout.readyTimeoutSeconds * 1000);
    },
  };
}
