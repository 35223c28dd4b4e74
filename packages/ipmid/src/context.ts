import type { Listeners } from '@pilotlight/bus';
import type { ServiceContext } from '@pilotlight/service';
import type { IpmiConfig } from './config.ts';

/** What each table of commands is handed. */
export interface Context extends ServiceContext {
  readonly config: IpmiConfig;
  /** Told of a Warm Reset, at which whatever IPMI calls volatile returns to its default. */
  readonly warmResets: Listeners<void>;
}
