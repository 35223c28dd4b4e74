import { defineError } from '@pilotlight/bus';

const COMMON = 'xyz.openbmc_project.Common';

export const InternalFailure = defineError(`${COMMON}.Error.InternalFailure`);
export const InvalidArgument = defineError(`${COMMON}.Error.InvalidArgument`);
export const InsufficientPermission = defineError(`${COMMON}.Error.InsufficientPermission`);
export const NotAllowed = defineError(`${COMMON}.Error.NotAllowed`);
export const TooManyResources = defineError(`${COMMON}.Error.TooManyResources`);
export const Unavailable = defineError(`${COMMON}.Error.Unavailable`);
export const UnsupportedRequest = defineError(`${COMMON}.Error.UnsupportedRequest`);

/** A change could not be made durable, and so was not made. */
export const StorageFailure = defineError(`${COMMON}.File.Error.Write`);
