// DCMI 1.5, sections 6.1, 6.4, 6.5 and 6.7: discovery, the asset tag and temperatures.

import { isUtf8 } from 'node:buffer';
import { AssetTag, SYSTEM_PATH } from '@pilotlight/interfaces/inventory';
import {
  BMC_ADDRESS,
  bit,
  bits,
  Channel,
  type Command,
  Completion,
  command,
  constant,
  type Decoded,
  encode,
  IpmiError,
  Privilege,
  repeated,
  reserved,
  rest,
  struct,
  u8,
  u16le,
} from '@pilotlight/ipmi';
import { Entity, SensorType } from '@pilotlight/ipmi/sdr';
import { SerialQueue } from '@pilotlight/service';
import type { Context } from '../context.ts';
import { DCMI } from '../dcmi/group.ts';
import type { PowerMeter } from '../dcmi/power-meter.ts';
import type { ListedSensor } from '../sdr/layout.ts';
import type { Repository } from '../sdr/repository.ts';
import type { SelView } from '../sel/view.ts';

const VERSION_1_5 = 0x0501;
const PARAMETER_REVISION = 0x02;
const HAS_SYSTEM_INTERFACE = 0x01;
const NO_CHANNEL = 0xff;
const SAMPLING_SECONDS = 1;

const MAX_SEL_ENTRIES = 0x0fff;
/** When full, the SEL drops single records to make room. */
const ROLLS_OVER_BY_RECORD = 0b1010;

const PlatformAttributes = struct({
  selEntries: bits(12),
  _rollover: reserved(4, ROLLS_OVER_BY_RECORD),
  _: reserved(16),
  _temperatureSampling: reserved(8, SAMPLING_SECONDS),
});

const MAX_TAG_BYTES = 63;
const MAX_TAG_CHUNK = 16;

const MAX_SENSORS_PER_RESPONSE = 8;
const MAX_DEGREES = 0x7f;

/** DCMI 1.0 had entity ids of its own, and clients use either. */
const ENTITIES = new Map<number, number>([
  [0x40, Entity.AirInlet],
  [0x41, Entity.Processor],
  [0x42, Entity.SystemBoard],
]);

const SensorQuery = struct({
  _type: constant(8, SensorType.Temperature),
  entity: u8,
  /** 0 asks for all, from `start` on. */
  instance: u8,
  start: u8,
});

function select<T extends ListedSensor>(
  sensors: readonly T[],
  query: Decoded<typeof SensorQuery>,
): { total: number; count: number; items: T[] } {
  const entity = ENTITIES.get(query.entity) ?? query.entity;
  if (![...ENTITIES.values()].includes(entity)) throw new IpmiError(Completion.InvalidField, query);

  const all = sensors
    .filter((sensor) => sensor.sensorType === SensorType.Temperature && sensor.entity === entity)
    .slice(0, 0xff);
  const wanted = query.instance
    ? all.filter(({ instance }) => instance === query.instance)
    : all.slice(Math.max(query.start - 1, 0));

  const items = wanted.slice(0, MAX_SENSORS_PER_RESPONSE);
  return { total: all.length, count: items.length, items };
}

export interface DcmiSources {
  readonly repository: Repository;
  sel(): Promise<SelView>;
  meter(): Promise<PowerMeter>;
}

export function dcmiCommands({ mapper }: Context, sources: DcmiSources): Command[] {
  const { repository, sel, meter } = sources;
  const system = mapper.client(AssetTag, SYSTEM_PATH);
  const tagWrites = new SerialQueue();

  const readTag = async (): Promise<Buffer> =>
    Buffer.from(await system.get('AssetTag')).subarray(0, MAX_TAG_BYTES);

  const capabilities: Record<number, () => Promise<Iterable<number>> | Iterable<number>> = {
    1: async () => [0, Number(await (await meter()).exists()), HAS_SYSTEM_INTERFACE],
    2: async () =>
      encode(PlatformAttributes, { selEntries: Math.min((await sel()).capacity, MAX_SEL_ENTRIES) }),
    3: () => [BMC_ADDRESS, 0],
    4: () => [Channel.Lan, NO_CHANNEL, NO_CHANNEL],
    // The number of rolling averages.
    5: () => [0],
  };

  return [
    command({
      ...DCMI,
      name: 'Get DCMI Capabilities Info',
      code: 0x01,
      privilege: Privilege.User,
      request: u8,
      response: struct({
        _version: reserved(16, VERSION_1_5),
        _revision: reserved(8, PARAMETER_REVISION),
        data: rest(),
      }),
      async handle(selector) {
        const describe = capabilities[selector];
        if (!describe) throw new IpmiError(Completion.InvalidField, { selector });
        return { data: Uint8Array.from(await describe()) };
      },
    }),

    command({
      ...DCMI,
      name: 'Get Asset Tag',
      code: 0x06,
      privilege: Privilege.User,
      request: struct({ offset: u8, count: u8 }),
      response: struct({ length: u8, data: rest() }),
      async handle({ offset, count }) {
        if (offset >= MAX_TAG_BYTES || count > MAX_TAG_CHUNK) {
          throw new IpmiError(Completion.OutOfRange, { offset, count });
        }
        const tag = await readTag();
        return { length: tag.length, data: tag.subarray(offset, offset + count) };
      },
    }),

    command({
      ...DCMI,
      name: 'Get DCMI Sensor Info',
      code: 0x07,
      privilege: Privilege.User,
      request: SensorQuery,
      response: struct({ total: u8, count: u8, items: repeated(struct({ recordId: u16le })) }),
      handle: async (query) => select([...(await repository.contents()).byKey.values()], query),
    }),

    command({
      ...DCMI,
      name: 'Set Asset Tag',
      code: 0x08,
      privilege: Privilege.Operator,
      request: struct({ offset: u8, count: u8, data: rest(0, MAX_TAG_CHUNK) }),
      response: u8,
      handle: ({ offset, count, data }) =>
        tagWrites.run(async () => {
          if (count !== data.length) throw new IpmiError(Completion.InvalidLength);
          const old = await readTag();
          if (offset > old.length || offset + count > MAX_TAG_BYTES) {
            throw new IpmiError(Completion.OutOfRange, { offset, count });
          }

          // The tag is a D-Bus string, so each write must leave valid text.
          const tag = Buffer.concat([old.subarray(0, offset), data]);
          const text = tag.toString().replace(/\0+$/, '');
          if (!isUtf8(tag) || text.includes('\0')) throw new IpmiError(Completion.InvalidField);
          await system.set('AssetTag', text);
          return tag.length;
        }),
    }),

    command({
      ...DCMI,
      name: 'Get Temperature Readings',
      code: 0x10,
      privilege: Privilege.User,
      request: SensorQuery,
      response: struct({
        total: u8,
        count: u8,
        items: repeated(struct({ degrees: bits(7), negative: bit, instance: u8 })),
      }),
      async handle(query) {
        const { byKey, read } = await repository.contents();
        // The response has no way to say "unavailable", so such a sensor is left out.
        const readings = [...byKey.values()].flatMap((sensor) => {
          const value = read(sensor.path)?.value;
          if (value === undefined) return [];
          const degrees = Math.min(Math.round(Math.abs(value)), MAX_DEGREES);
          return { ...sensor, degrees, negative: value < 0 && degrees > 0 };
        });
        return select(readings, query);
      },
    }),
  ];
}
