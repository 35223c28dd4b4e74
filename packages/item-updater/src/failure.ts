import { ImageError, UpdateError } from '@pilotlight/interfaces/software';
import { type Event, messageOf } from '@pilotlight/service';

/** Faults of the image itself, which no retry mends. */
const VERDICTS = [
  UpdateError.InvalidSignature,
  ImageError.ImageFailure,
  ImageError.ManifestFileFailure,
];

export interface Failure {
  state: 'Invalid' | 'Failed';
  /** An error's name. */
  cause: string;
  reason: string;
  severity: Event['severity'];
}

/** What an error in checking or writing an image means for its version. */
export function judge(error: unknown): Failure {
  const reason = messageOf(error);
  const { Aborted, ActivationFailed } = UpdateError;

  const verdict = VERDICTS.find((kind) => kind.is(error));
  if (verdict) return { state: 'Invalid', cause: verdict.errorName, reason, severity: 'Error' };

  return Aborted.is(error)
    ? { state: 'Failed', cause: Aborted.errorName, reason, severity: 'Informational' }
    : { state: 'Failed', cause: ActivationFailed.errorName, reason, severity: 'Error' };
}
