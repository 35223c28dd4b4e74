import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { MAX_IPMI_PASSWORD_BYTES } from '@pilotlight/interfaces/users';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export const VAULT_KEY_BYTES = 32;

/** Encrypts the copies of passwords that RMCP+ needs: it keys its codes with the password itself. */
export class Vault {
  constructor(private readonly key: Buffer) {}

  /** Undefined for a password that IPMI cannot carry. Padding hides the length. */
  seal(password: string): string | undefined {
    if (Buffer.byteLength(password) > MAX_IPMI_PASSWORD_BYTES) return undefined;

    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.key, nonce);
    const padded = Buffer.concat([Buffer.from(password)], MAX_IPMI_PASSWORD_BYTES);
    const parts = [nonce, cipher.update(padded), cipher.final(), cipher.getAuthTag()];
    return Buffer.concat(parts).toString('base64');
  }

  /** Undefined if there is no copy, or it was sealed with another key. */
  open(sealed: string | undefined): string | undefined {
    if (sealed === undefined) return undefined;

    const bytes = Buffer.from(sealed, 'base64');
    try {
      const cipher = createDecipheriv(CIPHER, this.key, bytes.subarray(0, NONCE_BYTES));
      cipher.setAuthTag(bytes.subarray(-TAG_BYTES));
      const padded = cipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES));
      cipher.final();
      return padded.toString().replace(/\0+$/, '');
    } catch {
      return undefined;
    }
  }
}
