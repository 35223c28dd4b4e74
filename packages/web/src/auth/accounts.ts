import type { ArgumentsOf } from '@pilotlight/bus';
import {
  ACCOUNTS_PATH,
  Accounts,
  AuthenticationFailed,
  type Role,
} from '@pilotlight/interfaces/users';
import { messageOf, type ServiceContext } from '@pilotlight/service';

export interface AccountsPort {
  /** Undefined if the account cannot log in with this password. */
  authenticate(name: string, password: string, source: string): Promise<Role | undefined>;
  audit(entry: ArgumentsOf<typeof Accounts, 'Audit'>): void;
  onRevoked(listener: (name: string) => void): Promise<unknown>;
}

/** The account store, which the `users` service keeps. */
export function busAccounts({ mapper, log }: ServiceContext): AccountsPort {
  const client = mapper.client(Accounts, ACCOUNTS_PATH);

  return {
    async authenticate(name, password, source) {
      // D-Bus cannot carry a NUL, and its refusal would quote the password.
      if (`${name}${password}`.includes('\0')) return undefined;
      try {
        return await client.call('Authenticate', { name, password, source });
      } catch (error) {
        if (AuthenticationFailed.is(error)) return undefined;
        throw error;
      }
    },
    audit(entry) {
      client.call('Audit', entry).catch((error: unknown) => {
        log.warn({ ...entry, reason: messageOf(error) }, 'Not written to the audit log');
      });
    },
    onRevoked: (listener) => client.on('Revoked', ({ name }) => listener(name)),
  };
}
