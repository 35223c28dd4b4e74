import type { ServiceContext, Store, StoredFormat } from '@pilotlight/service';
import * as z from 'zod';
import { LIMITS, type Limit } from './alarms.ts';
import type { HostPower } from './host-power.ts';
import type { Reader } from './reader.ts';

/** By sensor: the thresholds that clients have changed. Null is one that was unset. */
export type Overrides = Record<string, Partial<Record<Limit, number | null>>>;

export const OVERRIDES_FORMAT: StoredFormat<Overrides> = {
  version: 1,
  schema: z.record(z.string(), z.partialRecord(z.enum(LIMITS), z.number().nullable())),
};

/** What all of the service's sensors share. */
export interface Surroundings
  extends Pick<
    ServiceContext,
    'bus' | 'log' | 'clock' | 'events' | 'paths' | 'board' | 'stopping'
  > {
  readonly reader: Reader;
  readonly hostPower: HostPower;
  readonly overrides: Store<Overrides>;
  /** By sensor name: the file that it is read from. */
  readonly claimed: Map<string, string>;
}
