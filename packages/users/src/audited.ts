import type { Caller } from '@pilotlight/bus';
import type { AccountChanges } from '@pilotlight/interfaces/users';
import type { AuditLog } from './audit.ts';
import type { Directory } from './directory.ts';
import type { Policy } from './model.ts';

function summary(changes: AccountChanges): string {
  const parts = Object.entries(changes).map(([name, value]) =>
    name === 'password' ? name : `${name}=${value}`,
  );
  return parts.length > 0 ? `: ${parts.join(' ')}` : '';
}

/** The directory's changes, each recorded with the program that asked. Its door adds the user. */
export class AuditedChanges {
  constructor(
    private readonly directory: Directory,
    private readonly audit: AuditLog,
  ) {}

  create(name: string, changes: AccountChanges, caller: Caller): Promise<void> {
    const action = `create account ${name}${summary(changes)}`;
    return this.#record(action, caller, () => this.directory.create(name, changes));
  }

  change(name: string, changes: AccountChanges, caller: Caller): Promise<void> {
    const action = `change account ${name}${summary(changes)}`;
    return this.#record(action, caller, () => this.directory.change(name, changes));
  }

  delete(name: string, caller: Caller): Promise<void> {
    return this.#record(`delete account ${name}`, caller, () => this.directory.delete(name));
  }

  setPolicy(name: keyof Policy, value: number, caller: Caller): Promise<void> {
    const action = `set ${name} to ${value}`;
    return this.#record(action, caller, () => this.directory.setPolicy(name, value));
  }

  async #record(action: string, caller: Caller, work: () => Promise<void>): Promise<void> {
    const uid = caller.credentials().then(
      (credentials) => credentials.uid,
      () => undefined,
    );
    const [service] = caller.names();

    let succeeded = false;
    try {
      await work();
      succeeded = true;
    } finally {
      const source = `D-Bus ${service ?? `uid ${(await uid) ?? 'unknown'}`}`;
      await this.audit.change({ user: '', source, action, succeeded });
    }
  }
}
