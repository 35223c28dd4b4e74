import { type ArgumentsOf, BusError, type ResultOf } from '@pilotlight/bus';
import {
  ACCOUNTS_PATH,
  Accounts,
  AuthenticationFailed,
  Rakp,
  type RakpExchange,
} from '@pilotlight/interfaces/users';
import type { ServiceContext } from '@pilotlight/service';

/** Logins that may wait for the account store at once. A flood then leaves the bus to sessions. */
const MAX_CALLS = 32;

/** `busy`: the account store is away, or has enough to do. */
type Answer<T> = Promise<T | 'refused' | 'busy'>;

export interface AccountsPort {
  begin(exchange: RakpExchange, source: string): Answer<Buffer>;
  finish(
    exchange: RakpExchange,
    proof: Buffer,
    source: string,
  ): Answer<ResultOf<typeof Rakp, 'Finish'>>;
  audit(entry: ArgumentsOf<typeof Accounts, 'Audit'>): void;
  onRevoked(listener: (name: string) => void): Promise<unknown>;
}

/** The account store, which the `users` service keeps. */
export function busAccounts({ bus, mapper, log }: ServiceContext): AccountsPort {
  const rakp = mapper.client(Rakp, ACCOUNTS_PATH);
  const accounts = mapper.client(Accounts, ACCOUNTS_PATH);

  async function ask<T>(call: () => Promise<T>): Answer<T> {
    try {
      return await call();
    } catch (error) {
      if (AuthenticationFailed.is(error)) return 'refused';
      if (error instanceof BusError) log.debug(`The account store failed: ${error.message}`);
      else bus.report(error);
      return 'busy';
    }
  }

  /** Each step has its own allowance, so a flood of first steps cannot keep out a last one. */
  function rationed(): typeof ask {
    let calls = 0;
    return async (call) => {
      if (calls >= MAX_CALLS) return 'busy';
      calls++;
      return ask(call).finally(() => calls--);
    };
  }
  const begin = rationed();
  const finish = rationed();

  return {
    begin: (exchange, source) => begin(() => rakp.call('Begin', { exchange, source })),
    finish: (exchange, proof, source) =>
      finish(() => rakp.call('Finish', { exchange, proof, source })),
    audit: (entry) => void ask(() => accounts.call('Audit', entry)),
    onRevoked: (listener) => accounts.on('Revoked', ({ name }) => listener(name)),
  };
}
