// IPMI 2.0, section 34. The inventory service keeps the images.

import type { Client } from '@pilotlight/bus';
import { Fru } from '@pilotlight/interfaces/inventory';
import {
  type Command,
  Completion,
  command,
  IpmiError,
  NetFn,
  Privilege,
  reserved,
  rest,
  struct,
  u8,
  u16le,
} from '@pilotlight/ipmi';
import type { Context } from '../context.ts';
import type { Frus } from '../frus.ts';
import { partOf } from '../record-list.ts';

const MAX_IMAGE_BYTES = 0xffff;

export function fruCommands({ mapper }: Context, frus: Frus): Command[] {
  async function device(fruId: number): Promise<Client<typeof Fru>> {
    await frus.settled();
    const part = frus.parts.find((candidate) => candidate.fruId === fruId);
    if (!part?.isPresent) throw new IpmiError(Completion.NotPresent, { fruId });
    return mapper.client(Fru, part.path);
  }

  const image = async (fruId: number): Promise<Uint8Array> =>
    (await (await device(fruId)).call('Read')).subarray(0, MAX_IMAGE_BYTES);

  return [
    command({
      name: 'Get FRU Inventory Area Info',
      netFn: NetFn.Storage,
      code: 0x10,
      privilege: Privilege.User,
      request: u8,
      response: struct({ sizeBytes: u16le, _byteAccess: reserved(8) }),
      handle: async (fruId) => ({ sizeBytes: (await image(fruId)).length }),
    }),

    command({
      name: 'Read FRU Data',
      netFn: NetFn.Storage,
      code: 0x11,
      privilege: Privilege.User,
      request: struct({ fruId: u8, offset: u16le, count: u8 }),
      response: struct({ count: u8, data: rest() }),
      async handle({ fruId, offset, count }) {
        const data = partOf(await image(fruId), offset, count);
        return { count: data.length, data };
      },
    }),

    command({
      name: 'Write FRU Data',
      netFn: NetFn.Storage,
      code: 0x12,
      // IPMI asks only for an operator, but an operator cannot edit the inventory at other doors.
      privilege: Privilege.Admin,
      request: struct({ fruId: u8, offset: u16le, data: rest(1, 0xff) }),
      response: u8,
      async handle({ fruId, offset, data }) {
        if (offset + data.length > (await image(fruId)).length) {
          throw new IpmiError(Completion.OutOfRange, { offset });
        }
        await (await device(fruId)).call('Write', { offset, data: Buffer.from(data) });
        return data.length;
      },
    }),
  ];
}
