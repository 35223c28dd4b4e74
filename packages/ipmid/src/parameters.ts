// What the commands that get and set numbered parameters have in common.

import {
  Completion,
  decode,
  encode,
  type Field,
  IpmiError,
  ParameterCompletion,
  u8,
} from '@pilotlight/ipmi';

export const PARAMETER_REVISION_1_1 = 0x11;

export interface Parameter {
  get(setSelector: number): Uint8Array | Promise<Uint8Array>;
  /** Throws an IpmiError for data of the wrong length or value. */
  set(data: Uint8Array): unknown;
}

/** A parameter that is read in the form in which it is written. */
export const parameter = <T>(
  field: Field<T>,
  get: () => NoInfer<T> | Promise<NoInfer<T>>,
  set: (value: T) => unknown,
): Parameter => ({
  get: async () => encode(field, (await get()) as T),
  set: (data) => set(decode(field, data)),
});

export function findParameter(table: Record<number, Parameter>, selector: number): Parameter {
  const found = table[selector];
  if (!found) throw new IpmiError(ParameterCompletion.Unsupported, { selector });
  return found;
}

const Progress = { Complete: 0, InProgress: 1, Commit: 2 } as const;

/** A client that dies must not lock the others out for ever. */
const PROGRESS_LIMIT_MS = 60_000;

/** Parameter 0, by which clients take turns. Writes take effect at once, so a commit is free. */
export function setInProgress(monotonic: () => number): Parameter & { reset(): void } {
  let until = 0;
  const state = (): number => (monotonic() < until ? Progress.InProgress : Progress.Complete);
  const reset = (): void => {
    until = 0;
  };

  function set(wanted: number): void {
    if (wanted > Progress.Commit) throw new IpmiError(Completion.InvalidField, { wanted });
    if (wanted === Progress.Complete) reset();
    if (wanted !== Progress.InProgress) return;

    if (state() === Progress.InProgress) throw new IpmiError(ParameterCompletion.SetInProgress);
    until = monotonic() + PROGRESS_LIMIT_MS;
  }

  return { ...parameter(u8, state, set), reset };
}

export const BLOCK_BYTES = 16;

/** One 16-byte block of a value that has `capacity` bytes and reads as zeros beyond its end. */
export function readBlock(value: Uint8Array, block: number, capacity: number): Uint8Array {
  const start = blockStart(block, capacity);
  return Buffer.concat([value], capacity).subarray(start, start + BLOCK_BYTES);
}

/** The value with one block replaced, less the zeros at its end. */
export function withBlock(
  value: Uint8Array,
  block: number,
  data: Uint8Array,
  capacity: number,
): Buffer {
  const whole = Buffer.concat([value], capacity);
  whole.set(Buffer.concat([data], BLOCK_BYTES), blockStart(block, capacity));
  return whole.subarray(0, whole.findLastIndex(Boolean) + 1);
}

function blockStart(block: number, capacity: number): number {
  if (block * BLOCK_BYTES >= capacity) throw new IpmiError(Completion.OutOfRange, { block });
  return block * BLOCK_BYTES;
}
