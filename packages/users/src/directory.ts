import { isDeepStrictEqual } from 'node:util';
import { type ErrorReporter, Listeners } from '@pilotlight/bus';
import type { AccountChanges, AccountInfo } from '@pilotlight/interfaces/users';
import { type Clock, SerialQueue, type Store } from '@pilotlight/service';
import { Lockout } from './lockout.ts';
import {
  type Account,
  accountNamed,
  changed,
  checkAdministratorRemains,
  checkedPolicy,
  newAccount,
  type Policy,
  type Saved,
} from './model.ts';
import { nextPassword } from './passwords.ts';
import type { Vault } from './vault.ts';

/** An account was made, changed or removed. */
export interface AccountEvent {
  before: Account | undefined;
  after: Account | undefined;
}

/** Whether the sessions that were opened before a change must end. */
export function revokes({ before, after }: AccountEvent): boolean {
  const grants = (account: Account): unknown[] => [
    account.name,
    account.role,
    account.enabled,
    account.callbackOnly,
    account.password?.hash,
  ];
  if (!before || !after) return before !== undefined;

  const lostDoor = before.groups.some((group) => !after.groups.includes(group));
  return lostDoor || !isDeepStrictEqual(grants(before), grants(after));
}

/** The one account store. A change is checked whole, and takes effect once it is on the disk. */
export class Directory {
  readonly changes: Listeners<AccountEvent>;
  /** The account is undefined if its lock ends because it was deleted. */
  readonly locks: Listeners<{ id: number; isLocked: boolean; account: Account | undefined }>;
  readonly lockout: Lockout;

  /** Hashing comes between the checks and the write, so changes must take turns. */
  readonly #edits = new SerialQueue();

  constructor(
    private readonly store: Store<Saved>,
    readonly vault: Vault,
    clock: Clock,
    report: ErrorReporter,
  ) {
    this.changes = new Listeners(report);
    this.locks = new Listeners(report);
    this.lockout = new Lockout(
      clock,
      () => this.policy,
      (id, isLocked) =>
        this.locks.emit({ id, isLocked, account: this.accounts.find((one) => one.id === id) }),
    );
  }

  get accounts(): readonly Account[] {
    return this.store.value.accounts;
  }

  get policy(): Policy {
    return this.store.value.policy;
  }

  find(name: string): Account | undefined {
    return this.accounts.find((account) => account.name === name);
  }

  describe({ password, ...account }: Account): AccountInfo {
    return {
      ...account,
      locked: this.lockout.isLocked(account.id),
      hasPassword: password !== undefined,
      hasIpmiPassword: this.vault.open(password?.sealed) !== undefined,
    };
  }

  initialPassword(): string | undefined {
    return this.vault.open(this.accounts.find((one) => one.password?.isInitial)?.password?.sealed);
  }

  create(name: string, changes: AccountChanges): Promise<void> {
    return this.#edits.run(async () => {
      const blank = newAccount(this.accounts, name, changes.id);
      await this.#replace(undefined, await this.#changed(blank, changes));
    });
  }

  change(name: string, changes: AccountChanges): Promise<void> {
    return this.#edits.run(async () => {
      const before = accountNamed(this.accounts, name);
      await this.#replace(before, await this.#changed(before, changes));
      if (changes.locked === false || changes.password) this.lockout.clear(before.id);
    });
  }

  delete(name: string): Promise<void> {
    return this.#edits.run(async () => {
      const before = accountNamed(this.accounts, name);
      await this.#replace(before, undefined);
      this.lockout.clear(before.id);
    });
  }

  async setPolicy(name: keyof Policy, value: number): Promise<void> {
    await this.store.update((saved) => ({
      ...saved,
      policy: checkedPolicy(saved.policy, name, value),
    }));
    if (this.policy.MaxLoginAttemptBeforeLockout === 0) this.lockout.clearAll();
  }

  /** After a login: the password has reached its owner, and a copy lost with its key is remade. */
  async confirmPassword({ name, password: used }: Account, text: string): Promise<void> {
    const sealed = this.vault.open(used?.sealed) === text ? used?.sealed : this.vault.seal(text);
    if (!used || (!used.isInitial && sealed === used.sealed)) return;

    await this.#edits.run(async () => {
      const before = this.find(name);
      if (before?.password !== used) return;
      await this.#replace(before, { ...before, password: { ...used, sealed, isInitial: false } });
    });
  }

  async #changed(account: Account, changes: AccountChanges): Promise<Account> {
    const others = this.accounts.filter((other) => other !== account);
    const next = changed(account, others, changes);
    if (changes.password === undefined) return next;

    const password = await nextPassword(changes.password, next.password, this.policy, this.vault);
    return { ...next, password };
  }

  async #replace(before: Account | undefined, after: Account | undefined): Promise<void> {
    const others = this.accounts.filter((account) => account !== before);
    const accounts = (after ? [...others, after] : others).sort((a, b) => a.id - b.id);
    checkAdministratorRemains(accounts);

    await this.store.update((saved) => ({ ...saved, accounts }));
    this.changes.emit({ before, after });
  }
}
