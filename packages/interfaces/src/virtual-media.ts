import { defineError, defineInterface, t } from '@pilotlight/bus';

const MEDIA = 'org.pilotlight.VirtualMedia';

export const VIRTUAL_MEDIA_SERVICE = MEDIA;
export const VIRTUAL_MEDIA_ROOT = '/org/pilotlight/virtual_media';
/** The host's CD drive. The object is absent on a board that has no drive. */
export const CD_DRIVE_PATH = `${VIRTUAL_MEDIA_ROOT}/cd0`;

/** Insert answers only when the whole image is there, so its caller must wait this long. */
export const INSERT_TIMEOUT_MS = 4 * 3600 * 1000;

/** The drive holds a medium, or is loading one. */
export const DriveInUse = defineError(`${MEDIA}.Error.DriveInUse`);
/** The image's server could not be reached, was not trusted, or broke off. */
export const TransferFailed = defineError(`${MEDIA}.Error.TransferFailed`);
/** The image's server answered 401 or 403. */
export const SourceUnauthorized = defineError(`${MEDIA}.Error.SourceUnauthorized`);
/** The image's server answered 404 or 410. */
export const SourceNotFound = defineError(`${MEDIA}.Error.SourceNotFound`);
/** The image is past the size limit, or the BMC has no room for it. */
export const ImageTooLarge = defineError(`${MEDIA}.Error.ImageTooLarge`);
/** Eject was called, or the service stopped, while the image was loading. */
export const InsertCancelled = defineError(`${MEDIA}.Error.InsertCancelled`);

export const DriveState = t.enum(`${MEDIA}.State`, ['Empty', 'Loading', 'Inserted']);

/** A CD drive of the host. Its medium is always write protected. */
export const VirtualMedia = defineInterface(MEDIA, {
  properties: {
    State: DriveState,
    /** The medium's URL without credentials (file: for a local one); '' while Empty. */
    Image: t.string,
    /** The last part of Image's path; '' while Empty. */
    ImageName: t.string,
    /** Bytes in the image; 0 while Empty, or while Loading from a server that does not say. */
    Size: t.uint64,
    /** Bytes received so far. */
    Transferred: t.uint64,
    /** Why the last Insert failed; '' once another begins. */
    LastError: t.string,
  },
  methods: {
    /**
     * Returns once the host can read the medium. The URL is HTTP or HTTPS, or the error is
     * InvalidArgument. An empty user name sends no credentials.
     */
    Insert: {
      in: { url: t.string, userName: t.string, password: t.string, verifyCertificate: t.boolean },
    },
    /** Cancels an Insert that is under way. Ejecting an empty drive succeeds. */
    Eject: {},
  },
});

/** For the operator's CLI alone: no front door offers it. */
export const LocalMedia = defineInterface('org.pilotlight.LocalMedia', {
  methods: {
    /**
     * The caller serves the file's bytes at `feed`, a loopback URL; `path` only names the medium.
     * So the service opens no file for anyone, and works from inside its sandbox.
     */
    InsertFile: { in: { path: t.string, feed: t.string } },
  },
});

/** The drive in the kernel's configfs, unless the board names another. */
export const DEFAULT_LUN =
  '/sys/kernel/config/usb_gadget/mass-storage/functions/mass_storage.usb0/lun.0';
