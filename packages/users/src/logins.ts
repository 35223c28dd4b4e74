import { timingSafeEqual } from 'node:crypto';
import { type ErrorReporter, guarded } from '@pilotlight/bus';
import { StorageFailure } from '@pilotlight/interfaces/errors';
import {
  type AccountInfo,
  AuthenticationFailed,
  type Group,
  MAX_PASSWORD_BYTES,
  type RakpExchange,
  type Role,
} from '@pilotlight/interfaces/users';
import type { Clock } from '@pilotlight/service';
import type { AuditLog } from './audit.ts';
import { Challenges } from './challenges.ts';
import type { Directory } from './directory.ts';
import { FairQueue } from './fair-queue.ts';
import { DECOY_HASH, matchesHash } from './hashing.ts';
import { type Account, accountNamed, mayUse } from './model.ts';
import { bmcCode, consoleCode, sessionKey } from './rakp.ts';

/** What was given as an unknown name is not recorded: it is often a password. */
const UNKNOWN_USER = '(unknown)';

/** Checks passwords for every door, and keeps the lockout and the audit log informed. */
export class Logins {
  readonly #checks = new FairQueue();
  readonly #challenges: Challenges;

  constructor(
    private readonly directory: Directory,
    private readonly audit: AuditLog,
    clock: Clock,
    private readonly report: ErrorReporter,
  ) {
    this.#challenges = new Challenges(clock, ({ account, source, counts }) => {
      this.#refusal(account.name, source, 'wrong password, or abandoned');
      if (counts) directory.lockout.countFailure(account.id);
    });
  }

  async byPassword(name: string, password: string, source: string): Promise<Role> {
    while (this.#mayBeLocked(name)) await this.#challenges.nextOutcome();

    const isRight = await this.#matches(name, password, source);
    const account = this.#admissible(name, 'redfish', source);
    if (!isRight) throw this.#wrongPassword(account, source);

    await this.#admit(account, password, source);
    return account.role as Role;
  }

  async test(name: string, password: string): Promise<boolean> {
    const { id } = accountNamed(this.directory.accounts, name);
    const isRight = await this.#matches(name, password, '');
    if (!isRight) this.directory.lockout.countFailure(id);
    return isRight;
  }

  async beginRakp(exchange: RakpExchange, source: string): Promise<Buffer> {
    while (this.#mayBeLocked(exchange.name)) await this.#challenges.nextOutcome();

    const { account, password } = this.#ipmiAccount(exchange.name, source);
    const code = bmcCode(password, exchange);
    this.#challenges.add(exchange.bmcId, account, source);
    return code;
  }

  async finishRakp(
    exchange: RakpExchange,
    proof: Buffer,
    source: string,
  ): Promise<{ sessionKey: Buffer; account: AccountInfo }> {
    this.#challenges.remove(exchange.bmcId);
    const { account, password } = this.#ipmiAccount(exchange.name, source);
    const expected = consoleCode(password, exchange);
    if (proof.length !== expected.length || !timingSafeEqual(proof, expected)) {
      throw this.#wrongPassword(account, source);
    }

    await this.#admit(account, password, source);
    return {
      sessionKey: sessionKey(password, exchange),
      account: this.directory.describe(account),
    };
  }

  close(): void {
    this.#challenges.close();
  }

  /** Whether the account is locked if the RMCP+ logins that are still open turn out to fail. */
  #mayBeLocked(name: string): boolean {
    const id = this.directory.find(name)?.id;
    if (id === undefined) return false;

    const attemptsLeft = this.directory.lockout.attemptsLeft(id);
    return Number.isFinite(attemptsLeft) && this.#challenges.countFor(id) >= attemptsLeft;
  }

  /** False also if the password was changed while it was being checked. */
  async #matches(name: string, password: string, source: string): Promise<boolean> {
    if (Buffer.byteLength(password) > MAX_PASSWORD_BYTES) return false;

    const currentHash = (): string => this.directory.find(name)?.password?.hash ?? DECOY_HASH;
    const lane = `${this.directory.find(name)?.id} ${source}`;
    return this.#checks.run(lane, async () => {
      const hash = currentHash();
      return (await matchesHash(password, hash)) && hash === currentHash();
    });
  }

  #ipmiAccount(name: string, source: string): { account: Account; password: string } {
    const account = this.#admissible(name, 'ipmi', source);
    const password = this.directory.vault.open(account.password?.sealed);
    if (password === undefined) throw this.#refusal(name, source, 'no password that IPMI can use');
    return { account, password };
  }

  #admissible(name: string, door: Group, source: string): Account {
    const account = this.directory.find(name);
    if (!account) throw this.#refusal(UNKNOWN_USER, source, 'no such account');
    if (!account.enabled) throw this.#refusal(name, source, 'disabled');
    if (!mayUse(account, door)) throw this.#refusal(name, source, 'no access');
    if (this.directory.lockout.isLocked(account.id)) throw this.#refusal(name, source, 'locked');
    return account;
  }

  async #admit(account: Account, password: string, source: string): Promise<void> {
    this.directory.lockout.clear(account.id);
    this.#challenges.forgive(account.id);
    this.#record(account.name, source, 'log in', true);

    // A full disk, which the storage reports, must not stop logins.
    await this.directory.confirmPassword(account, password).catch((error: unknown) => {
      if (!StorageFailure.is(error)) throw error;
    });
  }

  #wrongPassword({ id, name }: Account, source: string): Error {
    const refusal = this.#refusal(name, source, 'wrong password');
    this.directory.lockout.countFailure(id);
    return refusal;
  }

  /** The reason goes to the audit log only. */
  #refusal(user: string, source: string, reason: string): Error {
    this.#record(user, source, `log in: ${reason}`, false);
    return AuthenticationFailed('Invalid user name or password');
  }

  #record(user: string, source: string, action: string, succeeded: boolean): void {
    guarded(this.report, () => this.audit.login({ user, source, action, succeeded }));
  }
}
