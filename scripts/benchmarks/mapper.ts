// Each mapper has a bus of its own, with the same ten services on it and the same client.

import { setTimeout as delay } from 'node:timers/promises';
import {
  type Bus,
  defineInterface,
  implement,
  MAPPER_PATH,
  MAPPER_SERVICE,
  Mapper,
  type Message,
  ObjectMapper,
  ObjectMapperPrivate,
  t,
} from '@pilotlight/bus';
import { Background, binary, connect, startBus, tempDir } from '@pilotlight/testing';
import {
  against,
  type Benchmark,
  inTurn,
  medianMs,
  medianOf,
  millisecondsOf,
  type Result,
} from './measure.ts';

const SERVICES = 10;
const ROOT = '/xyz/openbmc_project/sensors';
const VALUE = 'xyz.openbmc_project.Sensor.Value';
const INTERFACES = ['Value', 'Threshold.Warning', 'Threshold.Critical'].map((name) =>
  defineInterface(`xyz.openbmc_project.Sensor.${name}`, { properties: { Value: t.double } }),
);

type Query = 'GetSubTree' | 'GetSubTreePaths';

interface Contender {
  name: string;
  command: string;
  args: string[];
  /** sd-bus checks each caller's uid on the system bus, and trusts a session bus. */
  busType: 'system' | 'session';
}

const pathOf = (index: number): string => `${ROOT}/temperature/t${String(index).padStart(5, '0')}`;

function addSensor(bus: Bus, path: string): void {
  bus.add(path, ...INTERFACES.map((declared) => implement(declared, { values: { Value: 1 } })));
}

/** A running mapper, and the services for it to find. */
class Field {
  readonly #mapper: Mapper;
  readonly #checked = new Set<string>();
  #changes = 0;

  static async start({ command, args, busType }: Contender, count: number): Promise<Field> {
    const { address } = await startBus(tempDir());
    const client = await connect(address);
    const env = {
      DBUS_STARTER_BUS_TYPE: busType,
      DBUS_SYSTEM_BUS_ADDRESS: address,
      DBUS_SESSION_BUS_ADDRESS: address,
    };
    const process = new Background(command, args, { env });
    await process.until(() => client.names.ownerOf(MAPPER_SERVICE));

    const services = await Promise.all(Array.from({ length: SERVICES }, () => connect(address)));
    services.forEach((bus, first) => {
      for (let index = first; index < count; index += SERVICES) addSensor(bus, pathOf(index));
    });
    return new Field(client, services, count);
  }

  private constructor(
    private readonly client: Bus,
    private readonly services: readonly Bus[],
    private readonly count: number,
  ) {
    this.#mapper = new Mapper(client);
  }

  /** From now on the services are like Pilotlight's own. */
  offerLists(): void {
    for (const bus of this.services) bus.offerObjectList();
  }

  /** From the services taking their names until the mapper lists every object. */
  async discoveryMs(): Promise<number> {
    const names = this.services.map((_, index) => `xyz.openbmc_project.Bench${index}`);
    await Promise.all(this.services.map((bus, index) => bus.releaseName(names[index] ?? '')));
    while ((await this.#mapper.subtreePaths(ROOT, [VALUE])).length > 0) await delay(5);

    const unscanned = new Set(names);
    let finish = (): void => undefined;
    const scanned = new Promise<void>((resolve) => {
      finish = resolve;
    });
    const unsubscribe = await this.client.on(
      ObjectMapperPrivate,
      'IntrospectionComplete',
      {},
      ({ name }) => {
        if (unscanned.delete(name) && unscanned.size === 0) finish();
      },
    );

    this.#checked.clear();
    return millisecondsOf(async () => {
      await Promise.all(this.services.map((bus, index) => bus.requestName(names[index] ?? '')));
      await scanned;
      await this.queryMs('GetSubTreePaths');
    }).finally(unsubscribe);
  }

  object(): Promise<unknown> {
    return this.#mapper.getObject(pathOf(this.count >> 1), [VALUE]);
  }

  /** Until the whole reply has arrived. Decoding it is the client's work, and is not timed. */
  async queryMs(member: Query, bus = this.client, wanted = this.count): Promise<number> {
    const start = performance.now();
    const reply: Message = await bus.call({
      destination: MAPPER_SERVICE,
      path: MAPPER_PATH,
      interface: ObjectMapper.name,
      member,
      signature: 'sias',
      body: [ROOT, 0, [VALUE]],
    });
    const elapsed = performance.now() - start;

    // Decoding every reply would leave garbage, to be collected while the next is timed.
    if (this.#checked.has(`${member} ${wanted}`)) return elapsed;
    this.#checked.add(`${member} ${wanted}`);

    const found = Object.keys(reply.body[0] as object).length;
    if (found !== wanted) throw new Error(`The mapper listed ${found} objects, not ${wanted}`);
    return elapsed;
  }

  /** The query follows the new object's signal on one connection, so it must show the object. */
  async subtreeAfterChangeMs(): Promise<number> {
    const [bus = this.client] = this.services;
    const path = `${pathOf(this.count >> 1)}_${this.#changes++}`;

    addSensor(bus, path);
    const elapsed = await this.queryMs('GetSubTree', bus, this.count + 1);
    bus.remove(path);
    await new Mapper(bus).has(path);
    return elapsed;
  }
}

export const mapper: Benchmark = async ({ rounds, mapperx }) => {
  const peers: Contender[] = mapperx
    ? [
        { name: 'mapperx', command: mapperx, args: [], busType: 'system' },
        { name: 'mapperx, no uid check', command: mapperx, args: [], busType: 'session' },
      ]
    : [];
  const command = binary('pilotlight-object-mapper');
  const ours: Contender = { name: 'ours', command, args: ['serve'], busType: 'system' };
  const results: Result[] = [];

  for (const count of [1000, 10_000]) {
    const isSmall = count === 1000;
    const contenders = [ours, ...(isSmall ? peers : peers.slice(0, 1))];
    const fields: Field[] = [];
    for (const contender of contenders) fields.push(await Field.start(contender, count));

    async function compare(
      name: string,
      target: number | undefined,
      measure: (field: Field) => Promise<number>,
      turns = rounds,
    ): Promise<void> {
      const base = { work: `Mapper ${name}, ${count} objects`, unit: 'ms' };
      const targets = contenders.slice(1).map((peer) => ({ name: peer.name, target }));
      results.push(...against(base, targets, await inTurn(turns, fields, measure)));
    }

    const treeTarget = isSmall ? 0.6 : 0.2;
    const repeats = isSmall ? 30 : 3;
    const discovery = (name: string): Promise<void> =>
      compare(name, isSmall ? 1 : undefined, (one) => one.discoveryMs(), isSmall ? rounds : 1);

    await discovery("discovery of others' services");
    for (const field of fields) field.offerLists();
    await discovery('discovery of our services');

    await compare('GetSubTree', treeTarget, (one) =>
      medianOf(repeats, () => one.queryMs('GetSubTree')),
    );
    await compare('GetSubTree after a change', treeTarget, (one) =>
      medianOf(repeats, () => one.subtreeAfterChangeMs()),
    );
    if (!isSmall) continue;

    await compare('GetSubTreePaths', 1, (one) =>
      medianOf(200, () => one.queryMs('GetSubTreePaths')),
    );
    await compare('GetObject', 1, (one) => medianMs(1000, () => one.object()));
  }
  return results;
};
