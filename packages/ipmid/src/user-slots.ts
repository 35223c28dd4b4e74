import type { Client, Mapper } from '@pilotlight/bus';
import {
  ACCOUNTS_PATH,
  type AccountChanges,
  type AccountInfo,
  Accounts,
  accountChanges,
  type Group,
  PasswordRefused,
  UserNameDoesNotExist,
  UserNameExists,
} from '@pilotlight/interfaces/users';
import { Completion, IpmiError } from '@pilotlight/ipmi';

const REFUSALS = [PasswordRefused, UserNameExists, UserNameDoesNotExist];

function asInvalidField(error: unknown): never {
  throw REFUSALS.some(({ is }) => is(error)) ? new IpmiError(Completion.InvalidField) : error;
}

export const groupsWith = ({ groups }: AccountInfo, group: Group, isMember: boolean): string[] => [
  ...groups.filter((other) => other !== group),
  ...(isMember ? [group] : []),
];

/** The account store as IPMI sees it: numbered slots, some of them empty. */
export class UserSlots {
  readonly #accounts: Client<typeof Accounts>;

  constructor(mapper: Mapper) {
    this.#accounts = mapper.client(Accounts, ACCOUNTS_PATH);
  }

  list(): Promise<readonly AccountInfo[]> {
    return this.#accounts.call('List');
  }

  async find(id: number): Promise<AccountInfo | undefined> {
    return (await this.list()).find((account) => account.id === id);
  }

  /** An empty slot has nowhere to keep a setting, so only one that grants nothing is taken. */
  async change(
    id: number,
    grantsNothing: boolean,
    changes: (account: AccountInfo) => AccountChanges,
  ): Promise<void> {
    const account = await this.find(id);
    if (!account && grantsNothing) return;
    if (!account) throw new IpmiError(Completion.InvalidField, { id });

    const request = { name: account.name, changes: accountChanges(changes(account)) };
    await this.#accounts.call('Change', request).catch(asInvalidField);
  }

  /** A name fills a slot, with an account that has no rights yet; no name empties it. */
  async setName(id: number, name: string): Promise<void> {
    const account = await this.find(id);

    if (account && name) {
      await this.change(id, false, () => ({ name }));
    } else if (account) {
      await this.#accounts.call('Delete', { name: account.name }).catch(asInvalidField);
    } else if (name) {
      const changes = accountChanges({ id, role: 'NoAccess', enabled: false });
      await this.#accounts.call('Create', { name, changes }).catch(asInvalidField);
    }
  }

  async hasPassword(id: number, password: string): Promise<boolean> {
    const account = await this.find(id);
    if (!account) return false;
    return this.#accounts
      .call('TestPassword', { name: account.name, password })
      .catch(asInvalidField);
  }
}
