import { Severity } from '@pilotlight/interfaces/logging';
import { StoredTime } from '@pilotlight/service/stored-time';
import * as z from 'zod';

export const MAX_ID = 0xffff_ffff;

export const Entry = z.object({
  id: z.int().min(1).max(MAX_ID),
  created: StoredTime,
  updated: StoredTime,
  severity: z.enum(Severity.members),
  message: z.string(),
  data: z.array(z.tuple([z.string(), z.string()])),
  /** The inventory paths of the parts at fault. */
  callouts: z.array(z.string()),
  /** Whether it keeps the host from powering on for as long as it is unresolved. */
  blocking: z.boolean(),
  resolved: z.boolean(),
  resolution: z.string(),
  firmwareVersion: z.string(),
});

export type Entry = z.infer<typeof Entry>;

/** What the reporter of an event supplies. */
export interface Report {
  message: string;
  severity: Entry['severity'];
  data: Readonly<Record<string, string>>;
}

export function isInformational({ severity }: Pick<Entry, 'severity'>): boolean {
  return severity === 'Informational' || severity === 'Debug';
}

/** What a pair costs in a stored file besides its text, so that empty ones are not free. */
const PAIR_OVERHEAD_BYTES = 32;

export function sizeOf({ message, data }: Pick<Report, 'message' | 'data'>): number {
  return Object.entries(data).reduce(
    (sum, [key, value]) => sum + Buffer.byteLength(key + value) + PAIR_OVERHEAD_BYTES,
    Buffer.byteLength(message),
  );
}
