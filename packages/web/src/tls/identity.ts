import { createPrivateKey, X509Certificate } from 'node:crypto';
import { hostname } from 'node:os';
import { StorageFailure } from '@pilotlight/interfaces/errors';
import { messageOf, type Storage, type StoredFormat } from '@pilotlight/service';
import * as z from 'zod';

// An import would load the root certificates too, which take 0.8 MB.
const { createSecureContext } = process.getBuiltinModule('node:tls');

export const CERTIFICATE_FILE = 'certificate.json';

/** Both in PEM. The certificate may be followed by its chain. */
export interface KeyPair {
  certificate: string;
  key: string;
}

/** Why TLS could not be served with this pair, if it could not. */
export function objectionTo({ certificate, key }: KeyPair): string | undefined {
  if (!certificate || !key) return 'it needs both a certificate and its private key';
  try {
    createSecureContext({ cert: certificate, key });
    // TLS takes a key of another algorithm without complaint, and then fails every handshake.
    const isOwnKey = new X509Certificate(certificate).checkPrivateKey(createPrivateKey(key));
    return isOwnKey ? undefined : "the key is not the certificate's";
  } catch (error) {
    return messageOf(error);
  }
}

export const KeyPairFormat: StoredFormat<KeyPair> = {
  version: 1,
  schema: z
    .object({ certificate: z.string(), key: z.string() })
    .refine((pair) => !objectionTo(pair), 'the certificate and key are not a usable pair'),
};

/** The stored pair, or at first start a new, self-signed one. */
export async function loadKeyPair(storage: Storage, bindAddress: string): Promise<KeyPair> {
  const stored = await storage.read(CERTIFICATE_FILE, KeyPairFormat);
  if (stored) return stored;

  const { selfSigned } = await import('./self-signed.ts');
  const made = selfSigned([hostname(), bindAddress]);
  await storage.write(CERTIFICATE_FILE, KeyPairFormat, made).catch((error: unknown) => {
    // It has been reported, and a BMC with a full disk needs its front door more than ever.
    if (!StorageFailure.is(error)) throw error;
  });
  return made;
}
