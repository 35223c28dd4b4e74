import { defineInterface, t, writable } from '@pilotlight/bus';

const SOFTWARE = 'xyz.openbmc_project.Software';

export const SOFTWARE_PATH = '/xyz/openbmc_project/software';

/** The association that lists the version the BMC is running. */
export const RUNNING_BMC_VERSION_PATH = `${SOFTWARE_PATH}/bmc/functional`;
export const APPLY_TIME_PATH = `${SOFTWARE_PATH}/apply_time`;

export const VersionPurpose = t.enum(`${SOFTWARE}.Version.VersionPurpose`, [
  'Unknown',
  'Other',
  'System',
  'BMC',
  'Host',
  'PSU',
]);

export const SoftwareVersion = defineInterface(`${SOFTWARE}.Version`, {
  properties: { Version: t.string, Purpose: VersionPurpose },
});

export const ExtendedVersion = defineInterface(`${SOFTWARE}.ExtendedVersion`, {
  properties: { ExtendedVersion: t.string },
});

export const ActivationState = t.enum(`${SOFTWARE}.Activation.Activations`, [
  'NotReady',
  'Invalid',
  'Ready',
  'Activating',
  'Active',
  'Failed',
  'Staged',
  'Staging',
]);

export const Activation = defineInterface(`${SOFTWARE}.Activation`, {
  properties: {
    Activation: ActivationState,
    RequestedActivation: writable(
      t.enum(`${SOFTWARE}.Activation.RequestedActivations`, ['None', 'Active']),
    ),
  },
});

export const ActivationProgress = defineInterface(`${SOFTWARE}.ActivationProgress`, {
  properties: { Progress: t.byte }, // percent
});

/** While an object has this, the BMC does not reboot; on a host version, nor does the host start. */
export const ActivationBlocksTransition = defineInterface(
  `${SOFTWARE}.ActivationBlocksTransition`,
  {},
);

export const RedundancyPriority = defineInterface(`${SOFTWARE}.RedundancyPriority`, {
  properties: { Priority: writable(t.byte) },
});

export const ApplyTimes = t.enum(`${SOFTWARE}.ApplyTime.RequestedApplyTimes`, [
  'Immediate',
  'OnReset',
  'OnActivationRequest',
]);

export const ApplyTime = defineInterface(`${SOFTWARE}.ApplyTime`, {
  properties: { RequestedApplyTime: writable(ApplyTimes) },
});
