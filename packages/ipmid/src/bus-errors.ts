import { BusError, isAbsent, StandardError } from '@pilotlight/bus';
import {
  InvalidArgument,
  NotAllowed,
  StorageFailure,
  TooManyResources,
  Unavailable,
  UnsupportedRequest,
} from '@pilotlight/interfaces/errors';
import { type CommandInfo, Completion } from '@pilotlight/ipmi';
import type { Log } from '@pilotlight/service';

const COMPLETIONS: [matches: (error: unknown) => boolean, completion: number][] = [
  [InvalidArgument.is, Completion.InvalidField],
  [StandardError.InvalidArgs.is, Completion.InvalidField],
  [NotAllowed.is, Completion.NotInPresentState],
  [Unavailable.is, Completion.NotInPresentState],
  [UnsupportedRequest.is, Completion.NotInPresentState],
  [StandardError.PropertyReadOnly.is, Completion.NotInPresentState],
  [TooManyResources.is, Completion.OutOfSpace],
  [StorageFailure.is, Completion.OutOfSpace],
  [StandardError.Timeout.is, Completion.Timeout],
  [isAbsent, Completion.Unspecified],
];

/** The completion code for a failure of the service that a command relies on. */
export function completionFor(error: unknown, { name }: CommandInfo, log: Log): number {
  if (!(error instanceof BusError)) {
    log.error({ err: error, command: name }, 'Unexpected failure');
    return Completion.Unspecified;
  }

  // A client can repeat a refused command without end, so only surprises get a warning.
  const known = COMPLETIONS.find(([matches]) => matches(error));
  log[known ? 'debug' : 'warn'](`${name} failed: ${error.message}`);
  return known?.[1] ?? Completion.Unspecified;
}
