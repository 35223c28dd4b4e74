// IPMI 2.0, sections 22.14a and 22.14b: texts that the host leaves for whoever manages it.

import {
  bit,
  type Command,
  Completion,
  command,
  decode,
  IpmiError,
  NetFn,
  Privilege,
  reserved,
  rest,
  struct,
  u8,
} from '@pilotlight/ipmi';
import * as z from 'zod';
import type { Context } from '../context.ts';
import { lazy } from '../lazy.ts';
import {
  BLOCK_BYTES,
  findParameter,
  PARAMETER_REVISION_1_1,
  type Parameter,
  readBlock,
  setInProgress,
  withBlock,
} from '../parameters.ts';

/** A value is its encoding, its length and up to 255 bytes of text. */
const HEADER_BYTES = 2;
const CAPACITY = 17 * BLOCK_BYTES;

/** Latin-1, UTF-8 and UTF-16 are 0 to 2. */
const MAX_ENCODING = 2;

const BlockWrite = struct({ block: u8, data: rest(1, BLOCK_BYTES) });

/** In hex, by name. */
const Texts = z.record(z.string(), z.string().regex(/^([\da-f]{2})*$/));
type Texts = z.infer<typeof Texts>;

interface Keeper {
  readonly value: Readonly<Texts>;
  update(change: (texts: Readonly<Texts>) => Texts): unknown;
}

function written(value: Uint8Array, request: Uint8Array): Buffer {
  const { block, data } = decode(BlockWrite, request);
  if (block > 0) return withBlock(value, block, data, CAPACITY);

  const [encoding = 0, length = 0] = data;
  if (data.length < HEADER_BYTES) throw new IpmiError(Completion.InvalidLength);
  if (encoding > MAX_ENCODING) throw new IpmiError(Completion.InvalidField, { encoding });
  // Nothing of a longer text is to stay behind.
  return withBlock(value, block, data, CAPACITY).subarray(0, HEADER_BYTES + length);
}

function text(name: string, keeper: () => Keeper | Promise<Keeper>): Parameter {
  const bytesIn = (texts: Readonly<Texts>): Buffer => Buffer.from(texts[name] ?? '', 'hex');
  return {
    get: async (block) =>
      Uint8Array.of(block, ...readBlock(bytesIn((await keeper()).value), block, CAPACITY)),
    set: async (request) =>
      (await keeper()).update((texts) => ({
        ...texts,
        [name]: written(bytesIn(texts), request).toString('hex'),
      })),
  };
}

export function systemInfoCommands({ storage, clock, warmResets }: Context): Command[] {
  const durable = lazy(() => storage.open('system-info.json', { version: 1, schema: Texts }, {}));
  const volatile = {
    value: {},
    update(change: (texts: Texts) => Texts): void {
      this.value = change(this.value);
    },
  };

  const progress = setInProgress(clock.monotonic);
  warmResets.add(progress.reset);
  warmResets.add(() => volatile.update(() => ({})));

  const parameters = {
    0: progress,
    1: text('firmwareVersion', durable),
    2: text('systemName', durable),
    3: text('primaryOsName', durable),
    4: text('osName', () => volatile),
    5: text('osVersion', () => volatile),
    6: text('bmcUrl', durable),
    7: text('osUrl', () => volatile),
  };

  return [
    command({
      name: 'Set System Info Parameters',
      netFn: NetFn.App,
      code: 0x58,
      privilege: Privilege.Admin,
      request: struct({ selector: u8, data: rest() }),
      async handle({ selector, data }) {
        await findParameter(parameters, selector).set(data);
      },
    }),

    command({
      name: 'Get System Info Parameters',
      netFn: NetFn.App,
      code: 0x59,
      privilege: Privilege.User,
      request: struct({
        _: reserved(7),
        revisionOnly: bit,
        selector: u8,
        setSelector: u8,
        _block: reserved(8),
      }),
      response: struct({ _revision: reserved(8, PARAMETER_REVISION_1_1), data: rest() }),
      async handle({ revisionOnly, selector, setSelector }) {
        const found = findParameter(parameters, selector);
        return { data: revisionOnly ? new Uint8Array() : await found.get(setSelector) };
      },
    }),
  ];
}
