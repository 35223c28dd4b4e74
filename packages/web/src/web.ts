import type { ServiceContext, Store } from '@pilotlight/service';
import type { Logins } from './auth/logins.ts';
import type { Settings } from './settings.ts';
import type { KeyPair } from './tls/identity.ts';

export type DialectName = 'documents' | 'current';

/** What every door is handed. */
export interface Web extends Omit<ServiceContext, 'flags'> {
  readonly dialect: DialectName;
  readonly logins: Logins;
  readonly settings: Store<Settings>;
  readonly https: {
    port(): number;
    certificate(): string;
    /** Durable, and in use for the next connection. */
    replaceKeyPair(keyPair: KeyPair): Promise<void>;
  };
}
