/** An error with a D-Bus name. A handler that throws one sends it to its caller. */
export class BusError extends Error {
  constructor(
    readonly errorName: string,
    message: string,
  ) {
    super(message);
    this.name = 'BusError';
  }
}

/** Makes errors of one name, and recognises them, so that nobody matches text. */
export interface NamedError {
  (message: string): BusError;
  readonly errorName: string;
  is(error: unknown): boolean;
}

export function defineError(errorName: string): NamedError {
  return Object.assign((message: string) => new BusError(errorName, message), {
    errorName,
    is: (error: unknown) => error instanceof BusError && error.errorName === errorName,
  });
}

const standard = (name: string): NamedError => defineError(`org.freedesktop.DBus.Error.${name}`);

export const StandardError = {
  AccessDenied: standard('AccessDenied'),
  Disconnected: standard('Disconnected'),
  Failed: standard('Failed'),
  InconsistentMessage: standard('InconsistentMessage'),
  InvalidArgs: standard('InvalidArgs'),
  InvalidSignature: standard('InvalidSignature'),
  LimitsExceeded: standard('LimitsExceeded'),
  NameHasNoOwner: standard('NameHasNoOwner'),
  NoReply: standard('NoReply'),
  NoServer: standard('NoServer'),
  NotSupported: standard('NotSupported'),
  PropertyReadOnly: standard('PropertyReadOnly'),
  ServiceUnknown: standard('ServiceUnknown'),
  Timeout: standard('Timeout'),
  UnknownInterface: standard('UnknownInterface'),
  UnknownMethod: standard('UnknownMethod'),
  UnknownObject: standard('UnknownObject'),
  UnknownProperty: standard('UnknownProperty'),
};

export const ResourceNotFound = defineError('xyz.openbmc_project.Common.Error.ResourceNotFound');

const ABSENCE = [
  ResourceNotFound,
  StandardError.NameHasNoOwner,
  StandardError.ServiceUnknown,
  StandardError.UnknownInterface,
  StandardError.UnknownObject,
];

/** Whether a call failed because its service, object or interface is not there. */
export function isAbsent(error: unknown): boolean {
  return ABSENCE.some((kind) => kind.is(error));
}

/** The result of a call, or undefined if its service, object or interface is not there. */
export async function unlessAbsent<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isAbsent(error)) return undefined;
    throw error;
  }
}
