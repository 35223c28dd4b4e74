// IPMI 2.0, section 33. The repository describes the live sensors, and cannot be written.

import {
  bit,
  type Command,
  Completion,
  command,
  IpmiError,
  NetFn,
  Privilege,
  reserved,
  struct,
  u16le,
  u32le,
} from '@pilotlight/ipmi';
import { REPOSITORY_VERSION } from '@pilotlight/ipmi/sdr';
import { partOf, RecordRequest, RecordResponse } from '../record-list.ts';
import type { Contents, Repository } from '../sdr/repository.ts';

const CAN_RESERVE = 0x02;

/** Nobody writes, so all readers share a reservation, and only a change of records ends it. */
const reservationOf = ({ changedAt }: Contents): number => (changedAt % 0xffff) + 1;

export const sdrCommands = (repository: Repository): Command[] => [
  command({
    name: 'Get SDR Repository Info',
    netFn: NetFn.Storage,
    code: 0x20,
    privilege: Privilege.User,
    response: struct({
      _version: reserved(8, REPOSITORY_VERSION),
      count: u16le,
      _freeBytes: reserved(16),
      addedAt: u32le,
      erasedAt: u32le,
      _support: reserved(7, CAN_RESERVE),
      overflow: bit,
    }),
    async handle() {
      const { list, changedAt, leftOut } = await repository.contents({ rescale: true });
      const count = list.records.length;
      return { count, addedAt: changedAt, erasedAt: changedAt, overflow: leftOut > 0 };
    },
  }),

  command({
    name: 'Reserve SDR Repository',
    netFn: NetFn.Storage,
    code: 0x22,
    privilege: Privilege.User,
    response: u16le,
    handle: async () => reservationOf(await repository.contents()),
  }),

  command({
    name: 'Get SDR',
    netFn: NetFn.Storage,
    code: 0x23,
    privilege: Privilege.User,
    request: RecordRequest,
    response: RecordResponse,
    async handle({ reservation, recordId, offset, count }) {
      const contents = await repository.contents();
      if (offset > 0 && reservation !== reservationOf(contents)) {
        throw new IpmiError(Completion.ReservationCancelled);
      }

      const { record, nextId } = contents.list.find(recordId);
      return { nextId, data: partOf(record.data, offset, count) };
    },
  }),
];
