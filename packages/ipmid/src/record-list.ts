// What the SDR repository and the SEL have in common: records that are walked by their ids.

import { Completion, IpmiError, rest, struct, u8, u16le } from '@pilotlight/ipmi';
import { FIRST_RECORD, LAST_RECORD } from '@pilotlight/ipmi/sdr';

export class RecordList<T extends { readonly recordId: number }> {
  readonly #positions: Map<number, number>;

  constructor(readonly records: readonly T[]) {
    this.#positions = new Map(records.map(({ recordId }, position) => [recordId, position]));
    this.#positions.set(FIRST_RECORD, 0).set(LAST_RECORD, records.length - 1);
  }

  /** Takes the same time whatever the length, so that a walk is linear. */
  find(recordId: number): { record: T; nextId: number } {
    const position = this.#positions.get(recordId) ?? -1;
    const record = this.records[position];
    if (!record) throw new IpmiError(Completion.NotPresent, { recordId });
    return { record, nextId: this.records[position + 1]?.recordId ?? LAST_RECORD };
  }
}

/** A count of 0xff asks for the whole record, which is never that long. */
export const RecordRequest = struct({ reservation: u16le, recordId: u16le, offset: u8, count: u8 });
export const RecordResponse = struct({ nextId: u16le, data: rest() });

/** Up to `count` bytes: fewer if the data ends first, and an error if it has ended already. */
export function partOf(data: Uint8Array, offset: number, count: number): Uint8Array {
  if (offset >= data.length) throw new IpmiError(Completion.OutOfRange, { offset });
  return data.subarray(offset, offset + count);
}
