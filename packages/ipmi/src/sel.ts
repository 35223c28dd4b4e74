// The records of the system event log (IPMI 2.0, section 32).

import {
  bit,
  bits,
  bytes,
  type Decoded,
  decode,
  encode,
  struct,
  u8,
  u16le,
  u32le,
} from './codec.ts';

export const SEL_RECORD_BYTES = 16;

export const SYSTEM_EVENT_RECORD = 0x02;
export const FIRST_OEM_RECORD = 0xc0;
const FIRST_UNSTAMPED_RECORD = 0xe0;

/** The event message format of IPMI 1.5 and 2.0. */
export const EVENT_REVISION = 0x04;

/** For event data 2 and 3, and for a sensor number. */
export const UNSPECIFIED = 0xff;
export const UNSPECIFIED_TIME = 0xffff_ffff;

/** What follows the timestamp in a system event record. */
export const SystemEvent = struct({
  /** Who reports: an address or software id, then its logical unit and channel. */
  generator: u16le,
  revision: u8,
  sensorType: u8,
  sensor: u8,
  eventType: bits(7),
  deasserted: bit,
  offset: bits(4),
  /** Table 29-6: what `data2` and `data3` hold. */
  dataUse: bits(4),
  data2: u8,
  data3: u8,
});
export type SystemEvent = Decoded<typeof SystemEvent>;

export const SelRecord = struct({ recordId: u16le, type: u8, timestamp: u32le, body: bytes(9) });
export type SelRecord = Decoded<typeof SelRecord>;

export const systemEventRecord = (event: SystemEvent): SelRecord => ({
  recordId: 0,
  type: SYSTEM_EVENT_RECORD,
  timestamp: 0,
  body: encode(SystemEvent, event),
});

export const eventIn = ({ type, body }: SelRecord): SystemEvent | undefined =>
  type === SYSTEM_EVENT_RECORD ? decode(SystemEvent, body) : undefined;

/** A record as the log gives it out. In the last OEM types, the timestamp's bytes are data. */
export function stamped(record: SelRecord, recordId: number, seconds: number): Uint8Array {
  const timestamp = record.type < FIRST_UNSTAMPED_RECORD ? seconds : record.timestamp;
  return encode(SelRecord, { ...record, recordId, timestamp });
}

/** IPMI's time: whole seconds since the epoch, in 32 bits. */
export const toTimestamp = (milliseconds: number): number =>
  Math.min(Math.max(Math.floor(milliseconds / 1000), 0), UNSPECIFIED_TIME - 1);
