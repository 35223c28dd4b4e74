// PBKDF2 rather than scrypt: a BMC has no megabytes to spare for each login.

import { pbkdf2, randomBytes, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';

const SCHEME = 'pbkdf2-sha512';
const ROUNDS = 20_000;
const SALT_BYTES = 16;
const HASH_BYTES = 32;

/** Scheme, rounds, salt and hash. A stored hash keeps its own rounds, so ROUNDS can be raised. */
export const HASH_PATTERN = /^pbkdf2-sha512\$[1-9]\d{0,6}\$[0-9a-f]{32}\$[0-9a-f]{64}$/;

const format = (salt: Buffer, hash: Buffer): string =>
  [SCHEME, ROUNDS, salt.toString('hex'), hash.toString('hex')].join('$');

/** Takes as long to refuse as a real hash, so that time does not tell which names exist. */
export const DECOY_HASH: string = format(Buffer.alloc(SALT_BYTES), Buffer.alloc(HASH_BYTES));

const derive = (password: string, salt: Buffer, rounds: number): Promise<Buffer> =>
  promisify(pbkdf2)(password, salt, rounds, HASH_BYTES, 'sha512');

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  return format(salt, await derive(password, salt, ROUNDS));
}

export async function matchesHash(password: string, stored: string): Promise<boolean> {
  const [, rounds, salt = '', hash = ''] = stored.split('$');
  const derived = await derive(password, Buffer.from(salt, 'hex'), Number(rounds));
  return timingSafeEqual(derived, Buffer.from(hash, 'hex'));
}
