// IPMI 2.0, sections 29.3 and 31. The SEL is a view of the event log.

import {
  type Caller,
  Channel,
  type Command,
  Completion,
  command,
  constant,
  decode,
  IpmiError,
  NetFn,
  oneOf,
  Privilege,
  reserved,
  rest,
  struct,
  u16le,
  u32le,
} from '@pilotlight/ipmi';
import { REPOSITORY_VERSION } from '@pilotlight/ipmi/sdr';
import {
  FIRST_OEM_RECORD,
  SEL_RECORD_BYTES,
  SelRecord,
  SYSTEM_EVENT_RECORD,
  SystemEvent,
  stamped,
  systemEventRecord,
  UNSPECIFIED,
  UNSPECIFIED_TIME,
} from '@pilotlight/ipmi/sel';
import type { Context } from '../context.ts';
import { lazy } from '../lazy.ts';
import { partOf, RecordRequest, RecordResponse } from '../record-list.ts';
import type { Repository } from '../sdr/repository.ts';
import { SelClock } from '../sel/clock.ts';
import { recordOf } from '../sel/entries.ts';
import type { SelView } from '../sel/view.ts';

const UNSUPPORTED_RECORD_TYPE = 0x80;
const CAN_DELETE_AND_RESERVE = 0x0a;
const ERASURE_COMPLETED = 0x01;

/** "CLR", least significant byte first. */
const CLEAR_CONFIRMATION = 0x52_4c43;

/** Table 5-4: remote console software. */
const REMOTE_CONSOLE = 0x81;

const EVENT_MESSAGE_BYTES = 7;
const OPTIONAL_EVENT_BYTES = 2;

/** On the system interface a message starts with its sender's id. Elsewhere it has none. */
function platformEvent(request: Uint8Array, { channel }: Caller): SystemEvent {
  const isFromHost = channel === Channel.System;
  const [sender = 0, ...message] = isFromHost ? request : [REMOTE_CONSOLE, ...request];

  const missing = EVENT_MESSAGE_BYTES - message.length;
  if (missing < 0 || missing > OPTIONAL_EVENT_BYTES) throw new IpmiError(Completion.InvalidLength);

  const padding = Array<number>(missing).fill(UNSPECIFIED);
  const origin = isFromHost ? 0 : channel << 4;
  return decode(SystemEvent, Uint8Array.of(sender, origin, ...message, ...padding));
}

export interface SelSources {
  sel(): Promise<SelView>;
  readonly repository: Repository;
  logsEvents(): boolean;
}

export function selCommands(context: Context, sources: SelSources): Command[] {
  const { sel, repository, logsEvents } = sources;
  const time = lazy(() => SelClock.open(context.storage, context.clock));

  async function withReservation(reservation: number): Promise<SelView> {
    const view = await sel();
    view.checkReservation(reservation);
    return view;
  }

  const read = { netFn: NetFn.Storage, privilege: Privilege.User };
  const write = { netFn: NetFn.Storage, privilege: Privilege.Operator };

  return [
    command({
      name: 'Platform Event',
      netFn: NetFn.Sensor,
      code: 0x02,
      privilege: Privilege.Operator,
      request: rest(),
      async handle(request, caller) {
        const record = systemEventRecord(platformEvent(request, caller));
        if (!logsEvents()) throw new IpmiError(Completion.NotInPresentState);
        await (await sel()).add(record);
      },
    }),

    command({
      ...read,
      name: 'Get SEL Info',
      code: 0x40,
      response: struct({
        _version: reserved(8, REPOSITORY_VERSION),
        count: u16le,
        freeBytes: u16le,
        addedAt: u32le,
        erasedAt: u32le,
        _support: reserved(8, CAN_DELETE_AND_RESERVE),
      }),
      async handle() {
        const [view, clock] = await Promise.all([sel(), time()]);
        const { records } = await view.list();
        const newest = records.at(-1)?.entry;
        const room = Math.max(view.capacity - records.length, 0);

        return {
          count: records.length,
          freeBytes: Math.min(room * SEL_RECORD_BYTES, 0xffff),
          addedAt: newest ? clock.at(Number(newest.Timestamp)) : UNSPECIFIED_TIME,
          erasedAt: view.erasedAtMs ? clock.at(view.erasedAtMs) : UNSPECIFIED_TIME,
        };
      },
    }),

    command({
      ...read,
      name: 'Reserve SEL',
      code: 0x42,
      response: u16le,
      handle: async () => (await sel()).reserve(),
    }),

    command({
      ...read,
      name: 'Get SEL Entry',
      code: 0x43,
      request: RecordRequest,
      response: RecordResponse,
      async handle({ reservation, recordId, offset, count }) {
        const [view, clock, sensors] = await Promise.all([sel(), time(), repository.contents()]);
        if (offset > 0) view.checkReservation(reservation);

        const { record, nextId } = (await view.list()).find(recordId);
        const seconds = clock.at(Number(record.entry.Timestamp));
        const whole = stamped(recordOf(record.entry, sensors), record.recordId, seconds);
        return { nextId, data: partOf(whole, offset, count) };
      },
    }),

    command({
      ...write,
      name: 'Add SEL Entry',
      code: 0x44,
      request: SelRecord,
      response: u16le,
      async handle(record) {
        if (record.type !== SYSTEM_EVENT_RECORD && record.type < FIRST_OEM_RECORD) {
          throw new IpmiError(UNSUPPORTED_RECORD_TYPE, { type: record.type });
        }
        return (await sel()).add(record);
      },
    }),

    command({
      ...write,
      name: 'Delete SEL Entry',
      code: 0x46,
      request: struct({ reservation: u16le, recordId: u16le }),
      response: u16le,
      handle: async ({ reservation, recordId }) =>
        (await withReservation(reservation)).delete(recordId),
    }),

    command({
      ...write,
      name: 'Clear SEL',
      code: 0x47,
      request: struct({
        reservation: u16le,
        _confirmation: constant(24, CLEAR_CONFIRMATION),
        operation: oneOf(8, { Status: 0x00, Erase: 0xaa }),
      }),
      response: struct({ _progress: reserved(8, ERASURE_COMPLETED) }),
      async handle({ reservation, operation }) {
        // Clients ask for the status with the reservation that their own erasure has ended.
        if (operation === 'Erase') await (await withReservation(reservation)).clear();
        return {};
      },
    }),

    command({
      ...read,
      name: 'Get SEL Time',
      code: 0x48,
      response: u32le,
      handle: async () => (await time()).now(),
    }),

    command({
      ...write,
      name: 'Set SEL Time',
      code: 0x49,
      request: u32le,
      async handle(timestamp) {
        if (timestamp === UNSPECIFIED_TIME) throw new IpmiError(Completion.InvalidField);
        await (await time()).set(timestamp);
      },
    }),

    command({
      ...read,
      name: 'Get SEL Time UTC Offset',
      code: 0x5c,
      response: struct({ _minutes: reserved(16) }),
      handle: () => ({}),
    }),
  ];
}
