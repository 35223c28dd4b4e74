import { randomInt } from 'node:crypto';
import { MAX_PASSWORD_BYTES, PasswordRefused } from '@pilotlight/interfaces/users';
import { hashPassword, matchesHash } from './hashing.ts';
import type { Password, Policy } from './model.ts';
import type { Vault } from './vault.ts';

/** Nothing that a shell treats specially, or that is easily misread. */
const ALPHABET = 'abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789';

/** 92 bits, and short enough for clients that keep to IPMI 1.5's 16 bytes. */
const GENERATED_LENGTH = 16;

export const generatePassword = (): string =>
  Array.from({ length: GENERATED_LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');

/** What is wrong with a password, if anything, in words that do not quote it. */
export function passwordProblem(text: string, minLength: number): string | undefined {
  if ([...text].length < minLength) return `must have at least ${minLength} characters`;
  if (Buffer.byteLength(text) > MAX_PASSWORD_BYTES) {
    return `must have at most ${MAX_PASSWORD_BYTES} bytes`;
  }
  return /\p{Cc}/u.test(text) ? 'must have no control characters' : undefined;
}

export async function protect(text: string, vault: Vault): Promise<Password> {
  return { hash: await hashPassword(text), earlierHashes: [], sealed: vault.seal(text) };
}

/** The stored form of a new password, if the policy allows it. */
export async function nextPassword(
  text: string,
  current: Password | undefined,
  policy: Policy,
  vault: Vault,
): Promise<Password> {
  const problem = passwordProblem(text, policy.MinPasswordLength);
  if (problem) throw PasswordRefused(`The password ${problem}`);

  const count = policy.RememberOldPasswordTimes;
  const earlierHashes = current ? [current.hash, ...current.earlierHashes].slice(0, count) : [];
  for (const hash of earlierHashes) {
    if (await matchesHash(text, hash)) {
      throw PasswordRefused(`The password must differ from the last ${count}`);
    }
  }
  return { ...(await protect(text, vault)), earlierHashes };
}
