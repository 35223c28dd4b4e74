import { BusError, isAbsent, type NamedError, StandardError } from '@pilotlight/bus';
import {
  InsufficientPermission,
  InternalFailure,
  NotAllowed,
  StorageFailure,
  TooManyResources,
  Unavailable,
  UnsupportedRequest,
} from '@pilotlight/interfaces/errors';
import { ImageError } from '@pilotlight/interfaces/software';

/** A request that cannot be met. Each door puts it into its own protocol's words. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

export class MalformedJson extends HttpError {
  constructor() {
    // The parser's own message quotes the body, which may hold a password.
    super(400, 'The body is not valid JSON');
  }
}

const STATUS_BY_ERROR: [status: number, errors: NamedError[]][] = [
  [403, [NotAllowed, InsufficientPermission, StandardError.AccessDenied]],
  [403, [StandardError.PropertyReadOnly]],
  [409, [ImageError.AlreadyExists, TooManyResources]],
  [413, [ImageError.TooLarge]],
  [500, [InternalFailure, StorageFailure, StandardError.Failed, StandardError.InvalidSignature]],
  [501, [UnsupportedRequest, StandardError.NotSupported]],
  [503, [Unavailable, StandardError.Disconnected, StandardError.NoReply, StandardError.Timeout]],
  [503, [StandardError.LimitsExceeded]],
  [507, [ImageError.NoSpace]],
];

/** What a failure means to a client. Undefined if it is a bug. */
export function asHttpError(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  if (!(error instanceof BusError)) return undefined;
  if (isAbsent(error)) return new HttpError(503, `A service is not running: ${error.message}`);

  // Any other named error is a service's objection to what was asked of it.
  const [status = 400] =
    STATUS_BY_ERROR.find(([, kinds]) => kinds.some((kind) => kind.is(error))) ?? [];
  return new HttpError(status, error.message);
}
