// The messages that this service sends. For DMTF's registries, the names, severities and arguments
// are DMTF's and the wording is ours.

export type Health = 'OK' | 'Warning' | 'Critical';

export type Definition = readonly [severity: Health, text: string, resolution?: string];

const CORRECT = 'Correct the request and send it again.';
const LATER = 'Try again later.';
const LOG_IN = 'Log in with a valid user name and password.';

const Base = {
  ActionParameterMissing: ['Critical', 'The action %1 needs the parameter %2.', CORRECT],
  ActionParameterUnknown: ['Warning', 'The action %1 has no parameter %2.', CORRECT],
  ActionParameterValueError: ['Warning', 'Parameter %1 of the action %2 is not valid.', CORRECT],
  ActionParameterValueFormatError: ['Warning', "'%1' has the wrong form for %2 of %3.", CORRECT],
  ActionParameterValueNotInList: ['Warning', "'%1' is not a choice for %2 of %3.", CORRECT],
  ActionParameterValueOutOfRange: ['Warning', "'%1' is out of range for %2 of %3.", CORRECT],
  ActionParameterValueTypeError: ['Warning', "'%1' has the wrong type for %2 of %3.", CORRECT],
  ChassisPowerStateOnRequired: ['Warning', 'Chassis %1 is powered off.', 'Power it on first.'],
  CouldNotEstablishConnection: ['Critical', 'The transfer from %1 failed.', 'Check the server.'],
  CreateLimitReachedForResource: ['Critical', 'There is no room for another.', 'Delete one.'],
  EventBufferExceeded: ['Warning', 'Some events were lost.', 'Read the resources again.'],
  EventSubscriptionLimitExceeded: ['Critical', 'There are too many subscribers.', 'End one.'],
  GeneralError: ['Critical', 'The request failed.'],
  HeaderInvalid: ['Critical', "The header '%1' is not supported.", CORRECT],
  InsufficientPrivilege: ['Critical', 'This is not permitted.', 'Use an account that may.'],
  InsufficientStorage: ['Critical', 'The BMC has no room for this.', 'Free some space.'],
  InternalError: ['Critical', 'The BMC failed to do this.', "See the BMC's log."],
  MalformedJSON: ['Critical', 'The body is not valid JSON.', CORRECT],
  MissingOrMalformedPart: ['Critical', 'A part of the body is missing or malformed.', CORRECT],
  NoOperation: ['Warning', 'The request asks for no change.', CORRECT],
  NoValidSession: ['Critical', 'This needs a valid login.', LOG_IN],
  OperationNotAllowed: ['Critical', 'The resource does not take this method.', CORRECT],
  PayloadTooLarge: ['Critical', 'The body is too large.', CORRECT],
  PreconditionFailed: ['Critical', 'The resource has changed since that ETag.', 'Read it again.'],
  PropertyMissing: ['Warning', 'The property %1 is required.', CORRECT],
  PropertyNotWritable: ['Warning', 'The property %1 is read-only.', CORRECT],
  PropertyUnknown: ['Warning', 'The resource has no property %1.', CORRECT],
  PropertyValueConflict: ['Warning', 'The property %1 conflicts with %2.', CORRECT],
  PropertyValueError: ['Warning', 'The value for %1 is not valid.', CORRECT],
  PropertyValueFormatError: ['Warning', "'%1' has the wrong form for %2.", CORRECT],
  PropertyValueNotInList: ['Warning', "'%1' is not a choice for %2.", CORRECT],
  PropertyValueOutOfRange: ['Warning', "'%1' is out of range for %2.", CORRECT],
  PropertyValueTypeError: ['Warning', "'%1' has the wrong type for %2.", CORRECT],
  QueryCombinationInvalid: ['Warning', 'These query parameters do not go together.', CORRECT],
  QueryNotSupportedOnOperation: ['Warning', 'Only a GET takes this query.', CORRECT],
  QueryNotSupportedOnResource: ['Warning', 'Only a collection takes this query.', CORRECT],
  QueryParameterOutOfRange: ['Warning', "'%1' is out of range for %2, which takes %3.", CORRECT],
  QueryParameterUnsupported: ['Warning', 'The query parameter %1 is not supported.', CORRECT],
  QueryParameterValueFormatError: ['Warning', "'%1' has the wrong form for %2.", CORRECT],
  ResetRequired: ['Warning', 'This takes effect after %1 with %2.', 'Reset when convenient.'],
  ResourceAlreadyExists: ['Critical', "A %1 whose %2 is '%3' exists already.", CORRECT],
  ResourceAtUriUnauthorized: ['Critical', '%1 refused the BMC: %2.', 'Check the credentials.'],
  ResourceInUse: ['Warning', 'The resource is in use.', LATER],
  ResourceMissingAtURI: ['Critical', 'There is nothing at %1.', CORRECT],
  ServiceDisabled: ['Warning', 'The service at %1 is disabled.', 'Enable it.'],
  ServiceTemporarilyUnavailable: ['Critical', 'A service is away; retry in %1 s.', LATER],
  UnrecognizedRequestBody: ['Warning', 'The body must be a JSON object.', CORRECT],
} as const;

const ResourceEvent = {
  ResourceChanged: ['OK', 'A resource has changed.'],
  ResourceCreated: ['OK', 'A resource has been created.'],
  ResourceRemoved: ['OK', 'A resource has been removed.'],
  ResourcePoweredOff: ['OK', '%1 has powered off.'],
  ResourcePoweredOn: ['OK', '%1 has powered on.'],
  TestMessage: ['OK', 'This is a test.'],
} as const;

const TaskEvent = {
  TaskAborted: ['Critical', 'Task %1 has failed.'],
  TaskCompletedOK: ['OK', 'Task %1 has completed.'],
  TaskStarted: ['OK', 'Task %1 has started.'],
} as const;

const Pilotlight = {
  Audit: ['OK', '%1 from %2: %3'],
  AuditFailure: ['Warning', '%1 from %2: %3 (failed)'],
  Event: ['Warning', '%1'],
  ReadingChanged: ['OK', 'The reading is %1.'],
  Reason: ['Warning', '%1'],
  ThresholdCleared: ['OK', 'Sensor %1 is back within its %2 threshold of %3, at %4.'],
  ThresholdCrossed: ['Warning', 'Sensor %1 has crossed its %2 threshold of %3, at %4.'],
} as const;

export const REGISTRY_LIST = {
  Base: { version: '1.19', owner: 'DMTF', messages: Base },
  ResourceEvent: { version: '1.3', owner: 'DMTF', messages: ResourceEvent },
  TaskEvent: { version: '1.0', owner: 'DMTF', messages: TaskEvent },
  Pilotlight: { version: '1.0', owner: 'Pilotlight', messages: Pilotlight },
};

export type RegistryName = keyof typeof REGISTRY_LIST;

export type MessageKey = {
  [Name in RegistryName]: keyof (typeof REGISTRY_LIST)[Name]['messages'];
}[RegistryName];
