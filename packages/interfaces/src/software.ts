import { defineError, defineInterface, t, writable } from '@pilotlight/bus';

const SOFTWARE = 'xyz.openbmc_project.Software';

export const SOFTWARE_PATH = '/xyz/openbmc_project/software';

/** The association that lists the version the BMC is running. */
export const RUNNING_BMC_VERSION_PATH = `${SOFTWARE_PATH}/bmc/functional`;
export const APPLY_TIME_PATH = `${SOFTWARE_PATH}/apply_time`;
export const GARD_PATH = '/org/open_power/control/gard';

export const IMAGE_MANAGER_SERVICE = `${SOFTWARE}.Version`;
export const BMC_UPDATER_SERVICE = `${SOFTWARE}.BMC.Updater`;
export const HOST_UPDATER_SERVICE = 'org.open_power.Software.Host.Updater';

/** The image manager takes any file that is written here. A path for `paths.onMachine`. */
export const IMAGES_FOLDER = '/tmp/images';

/** Files here are left alone until `ImageAdd` names them. The image manager makes the folder. */
export const UPLOADS_FOLDER = `${IMAGES_FOLDER}/uploads`;

/** The most that an archive may hold, packed or unpacked. */
export const MAX_IMAGE_BYTES = 512 * 1024 * 1024;

/** How long to wait for `Add` or `DownloadViaTFTP`: both answer once the image is unpacked. */
export const ADD_TIMEOUT_MS = 10 * 60_000;

export const versionPath = (id: string): string => `${SOFTWARE_PATH}/${id}`;

/** Why an image was refused. The message says what exactly is wrong, in words for the uploader. */
export const ImageError = {
  /** Not a tar archive, cut off, or with a member that is not allowed. */
  UnTarFailure: defineError(`${SOFTWARE}.Image.Error.UnTarFailure`),
  /** No MANIFEST, or one without a version or a known purpose. */
  ManifestFileFailure: defineError(`${SOFTWARE}.Image.Error.ManifestFileFailure`),
  /** For another machine, or not what its flash needs. */
  ImageFailure: defineError(`${SOFTWARE}.Image.Error.ImageFailure`),
  /** That version is installed, or is being installed. */
  AlreadyExists: defineError(`${SOFTWARE}.Version.Error.AlreadyExists`),
  TooLarge: defineError('org.pilotlight.Software.Error.TooLarge'),
  /** The staging area is full. */
  NoSpace: defineError('org.pilotlight.Software.Error.NoSpace'),
  TransferFailed: defineError('org.pilotlight.Software.Error.TransferFailed'),
};

/** On SOFTWARE_PATH. */
export const ImageAdd = defineInterface('xyz.openbmc_project.Object.Add', {
  methods: {
    /**
     * Takes a complete file, by its bare name in UPLOADS_FOLDER, and removes it whatever happens.
     * Returns the version's id once the version can be asked to activate, or throws an ImageError.
     */
    Add: { in: { FileName: t.string }, out: t.string },
  },
});

/** On SOFTWARE_PATH. */
export const Tftp = defineInterface('xyz.openbmc_project.Common.TFTP', {
  methods: {
    /** `ServerAddress` may end in `:PORT`. Returns when the version exists; fails like `Add`. */
    DownloadViaTFTP: { in: { FileName: t.string, ServerAddress: t.string } },
  },
});

/** On SOFTWARE_PATH. */
export const ImageDownload = defineInterface('org.pilotlight.Software.Download', {
  methods: {
    /** `DownloadViaTFTP` for callers that need the version's id, which it returns. */
    FetchViaTFTP: { in: { FileName: t.string, ServerAddress: t.string }, out: t.string },
  },
});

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
    /** None aborts an activation, and returns once it has stopped; NotAllowed if it is too late. */
    RequestedActivation: writable(
      t.enum(`${SOFTWARE}.Activation.RequestedActivations`, ['None', 'Active']),
    ),
  },
});

/** Beside every Activation. It is set before Activation becomes Invalid or Failed. */
export const ActivationFailure = defineInterface('org.pilotlight.Software.Failure', {
  // Both are empty in the other states.
  properties: {
    /** The name of an ImageError or an UpdateError. */
    Cause: t.string,
    /** In words for people. */
    Reason: t.string,
  },
});

/** Recorded as events when an image is Invalid or its activation has Failed. */
export const UpdateError = {
  InvalidSignature: defineError(`${SOFTWARE}.Version.Error.InvalidSignature`),
  ActivationFailed: defineError('org.pilotlight.Software.Error.ActivationFailed'),
  Aborted: defineError('org.pilotlight.Software.Error.Aborted'),
  RolledBack: defineError('org.pilotlight.Software.Error.RolledBack'),
};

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

const ApplyTimes = t.enum(`${SOFTWARE}.ApplyTime.RequestedApplyTimes`, [
  'Immediate',
  'OnReset',
  'OnActivationRequest',
]);

export const ApplyTime = defineInterface(`${SOFTWARE}.ApplyTime`, {
  properties: { RequestedApplyTime: writable(ApplyTimes) },
});

export const FieldMode = defineInterface('xyz.openbmc_project.Control.FieldMode', {
  properties: { FieldModeEnabled: writable(t.boolean) },
});

/** On SOFTWARE_PATH. */
export const SignaturePolicy = defineInterface('org.pilotlight.Software.SignaturePolicy', {
  properties: { SignatureRequired: t.boolean },
});
