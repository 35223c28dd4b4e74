/** A failure that the user can mend. It is shown as its message alone, without a stack. */
export class UserError extends Error {
  override readonly name: string = 'UserError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a failed system call, such as `ENOENT`. */
export function errnoOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** The result of a file operation, or undefined if the file does not exist. */
export async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (errnoOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

const LISTEN_FAILURES: Record<string, string> = {
  EADDRINUSE: 'the port is already in use',
  EACCES: 'this user may not use that port',
  EADDRNOTAVAIL: 'this machine has no such address',
};

/** Says in one line why a server could not bind. `what` names it, e.g. `HTTPS`. */
export function listenError(what: string, host: string, port: number, error: unknown): UserError {
  const reason = LISTEN_FAILURES[errnoOf(error) ?? ''] ?? messageOf(error);
  return new UserError(`Cannot serve ${what} on ${host} port ${port}: ${reason}`);
}
