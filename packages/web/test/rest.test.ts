import { defineInterface, implement, t, writable } from '@pilotlight/bus';
import { Links } from '@pilotlight/interfaces/association';
import { Delete, OperationalStatus } from '@pilotlight/interfaces/common';
import { NotAllowed } from '@pilotlight/interfaces/errors';
import { LogEntry } from '@pilotlight/interfaces/logging';
import { CriticalThreshold, SensorValue, WarningThreshold } from '@pilotlight/interfaces/sensor';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBench } from './bench.ts';

const ROOT = '/xyz/openbmc_project';
const THING = `${ROOT}/test/thing`;
const PCIE = `${ROOT}/sensors/temperature/pcie`;
const ENTRY = `${ROOT}/logging/entry/1`;

const Thing = defineInterface('xyz.openbmc_project.Test.Thing', {
  properties: {
    Big: writable(t.uint64),
    Flag: writable(t.boolean),
    Fixed: t.string,
    Fussy: writable(t.string),
    Password: writable(t.string),
  },
  methods: { Join: { in: { words: t.array(t.string), times: t.byte }, out: t.string } },
});
const Other = defineInterface('xyz.openbmc_project.Test.Other', { properties: { Bytes: t.bytes } });
const Private = defineInterface('org.pilotlight.Test', {
  properties: { Hidden: writable(t.string) },
  methods: { Poke: {} },
});
const accept = () => undefined;

async function start(args) {
  const bench = await startBench(args);
  const served = {};

  const bus = await bench.rig.peer('test.First', (bus) => {
    served.thing = bus.serve(THING, Thing, {
      values: { Big: 2n ** 64n - 1n, Flag: true, Fixed: 'f', Fussy: 'a', Password: 'hunter2' },
      setters: {
        Big: accept,
        Flag: accept,
        Password: accept,
        Fussy() {
          throw NotAllowed('Not today');
        },
      },
      methods: { Join: ({ words, times }) => words.join('').repeat(times) },
    });
    const hidden = { values: { Hidden: 'h' }, setters: { Hidden: accept } };
    served.hidden = bus.serve(THING, Private, { ...hidden, methods: { Poke: accept } });
    bus.serve('/org/pilotlight/secret', Other, { values: { Bytes: Buffer.from([1]) } });

    served.value = bus.serve(PCIE, SensorValue, {
      values: { Value: 28.187, MinValue: -Infinity, MaxValue: 127, Unit: 'DegreesC' },
    });
    bus.serve(PCIE, OperationalStatus, { values: { Functional: true } });
    for (const [level, declared, high] of [
      ['Warning', WarningThreshold, 60],
      ['Critical', CriticalThreshold, 70],
    ]) {
      served[level] = bus.serve(PCIE, declared, {
        values: {
          [`${level}High`]: high,
          [`${level}Low`]: Number.NaN,
          [`${level}AlarmHigh`]: false,
          [`${level}AlarmLow`]: false,
        },
        setters: { [`${level}High`]: accept },
      });
    }

    const entry = implement(LogEntry, {
      values: {
        Id: 1,
        Timestamp: 1512154612660n,
        UpdateTimestamp: 1512154612660n,
        Severity: 'Error',
        Message: 'Gone',
        EventId: '',
        AdditionalData: { _PID: '1136', PART: 'a=b' },
        Resolution: '',
        Resolved: false,
        ServiceProviderNotify: 'NotSupported',
      },
    });
    const links = new Links([{ forward: 'callout', reverse: 'fault', endpoint: THING }]);
    bus.add(ENTRY, entry, ...links.interfaces);
  });
  await bench.rig.peer('test.Second', (bus) =>
    bus.serve(THING, Other, { values: { Bytes: Buffer.from([1, 2]) } }),
  );

  const data = async (path) => (await bench.admin.read(path)).data;
  return { ...bench, served, bus, data };
}

let bench;
beforeAll(async () => {
  bench = await start([]);
});

describe('reading', () => {
  test('merges the owners, keeps all 64 bits and leaves out what is private', async () => {
    const { text, body } = await bench.reader.get(THING);
    expect(body).toMatchObject({ message: '200 OK', status: 'ok', data: { Bytes: [1, 2] } });
    expect(Object.keys(body.data)).toEqual(['Big', 'Bytes', 'Fixed', 'Flag', 'Fussy']);
    expect(text).toContain('"Big": 18446744073709551615');
  });

  test('lists children, descendants and the targets of an association', async () => {
    expect(await bench.data(`${ROOT}/test/`)).toEqual([THING]);
    expect(await bench.data(`${ROOT}//test/list`)).toEqual([THING, `${THING}/fault`]);
    expect(await bench.data(`${THING}/fault/`)).toEqual([ENTRY]);
  });

  test('enumerate includes the object itself and no empty branch', async () => {
    expect(Object.keys(await bench.data(`${THING}/enumerate`))).toEqual([THING, `${THING}/fault`]);
    expect(Object.keys(await bench.data(`${ROOT}/sensors/enumerate`))).toEqual([PCIE]);
  });

  test('finds a property in any letter case', async () => {
    expect(await bench.data(`${THING}/attr/fixed`)).toBe('f');
  });

  test('describes the interfaces', async () => {
    const schema = await bench.data(`${THING}/schema`);
    expect(Object.keys(schema)).toEqual([Other.name, Thing.name]);
    expect(schema[Thing.name].property.Big).toEqual({ type: 't', access: 'readwrite' });
    expect(schema[Thing.name].method.Join[1]).toEqual({
      name: 'times',
      type: 'y',
      direction: 'in',
    });
  });

  test.each([
    `${ROOT}/nothing`,
    `${ROOT}/nothing/`,
    `${ROOT}/nothing/enumerate`,
    `${ROOT}/bad-name`,
    `${THING}/attr/Hidden`,
    `${THING}/attr/Password`,
    `${THING}/attr/constructor`,
    '/org/pilotlight/secret',
    '/org/pilotlight/list',
    '/org/freedesktop/systemd1',
    `${ROOT}/../../org/pilotlight/secret`,
  ])('%s is not found', async (path) => {
    const { status, body } = await bench.admin.get(path);
    expect([status, body.message, body.status]).toEqual([404, '404 Not Found', 'error']);
  });

  test.each(['/list', '/enumerate', '/org/list'])('%s shows nothing private', async (path) => {
    expect(JSON.stringify(await bench.data(path))).not.toMatch(/pilotlight|hunter2|Hidden/);
  });
});

describe('changing', () => {
  test('writes booleans in both forms, and 64 bits as text', async () => {
    for (const [data, stored] of [
      [0, false],
      [true, true],
    ]) {
      expect((await bench.admin.put(`${THING}/attr/Flag`, { data })).body.data).toBeNull();
      expect(bench.served.thing.get('Flag')).toBe(stored);
    }
    await bench.admin.put(`${THING}/attr/Big`, { data: '18446744073709551614' });
    expect(bench.served.thing.get('Big')).toBe(2n ** 64n - 2n);
  });

  test.each([
    ['Fixed', { data: 'x' }, 403],
    ['Fussy', { data: 'x' }, 403],
    ['Hidden', { data: 'x' }, 404],
    ['Flag', { data: 2 }, 400],
    ['Big', { data: -1 }, 400],
    ['Big', { data: 2 ** 60 }, 400],
    ['Flag', { value: 1 }, 400],
    ['Flag', '{"data": ', 400],
    ['Flag', `{"data": ${'['.repeat(20_000)}${']'.repeat(20_000)}}`, 400],
    ['Password', { data: 'x'.repeat(70_000) }, 413],
  ])('refuses write %# to %s', async (name, body, status) => {
    expect((await bench.admin.put(`${THING}/attr/${name}`, body)).status).toBe(status);
  });

  test('refuses another content type', async () => {
    const client = bench.admin.with({ 'content-type': 'text/plain' });
    expect((await client.put(`${THING}/attr/Flag`, { data: 1 })).status).toBe(415);
  });

  test('checks every value of a whole-object write before it makes one', async () => {
    const { status } = await bench.admin.put(THING, { data: { Flag: false, Big: 'x' } });
    expect([status, bench.served.thing.get('Flag')]).toEqual([400, true]);
  });

  test('calls a method', async () => {
    const join = (data) => bench.admin.post(`${THING}/action/join`, { data });
    expect((await join([['a', 'b'], 2])).body.data).toBe('abab');
    expect((await join([['a']])).body.data.description).toContain('2 values');
  });

  test.each(['Poke', 'Set', 'GetAll', 'Introspect'])('cannot call %s', async (name) => {
    expect((await bench.admin.post(`${THING}/action/${name}`, { data: [] })).status).toBe(404);
  });

  test('DELETE calls every owner, and is refused where there is no Delete', async () => {
    const path = `${ROOT}/shared/one`;
    const deleted = [];
    for (const name of ['test.A', 'test.B']) {
      await bench.rig.peer(name, (bus) =>
        bus.serve(path, Delete, { methods: { Delete: () => void deleted.push(name) } }),
      );
    }
    expect((await bench.admin.delete(path)).status).toBe(200);
    expect(deleted).toEqual(['test.A', 'test.B']);
    expect((await bench.admin.delete(THING)).status).toBe(403);
  });

  test('an interface that the policy does not know is for administrators', async () => {
    expect((await bench.operator.put(`${THING}/attr/Flag`, { data: 1 })).status).toBe(403);
    const call = await bench.reader.post(`${THING}/action/Join`, { data: [[], 1] });
    expect(call.status).toBe(403);
  });

  test('is audited, without free text', async () => {
    await bench.admin.put(`${THING}/attr/Password`, { data: 'hunter3' });
    await bench.reader.put(`${THING}/attr/Flag`, { data: 1 });

    const source = 'REST 127.0.0.1';
    await expect
      .poll(() => bench.audited.slice(-2))
      .toEqual([
        { user: 'Administrator', source, action: `PUT ${THING}/attr/Password`, succeeded: true },
        { user: 'ReadOnly', source, action: `PUT ${THING}/attr/Flag`, succeeded: false },
      ]);
  });
});

describe('the documents dialect', () => {
  test('shows a sensor as scaled integers', async () => {
    expect(await bench.data(PCIE)).toEqual({
      CriticalAlarmHigh: 0,
      CriticalAlarmLow: 0,
      CriticalHigh: 70000,
      CriticalLow: 0,
      Scale: -3,
      Unit: 'xyz.openbmc_project.Sensor.Value.Unit.DegreesC',
      Value: 28187,
      WarningAlarmHigh: 0,
      WarningAlarmLow: 0,
      WarningHigh: 60000,
      WarningLow: 0,
    });
    expect(await bench.data(`${PCIE}/attr/MaxValue`)).toBe(127000);
  });

  test('scales a threshold that is written', async () => {
    await bench.operator.put(`${PCIE}/attr/WarningHigh`, { data: 61500 });
    expect(bench.served.Warning.get('WarningHigh')).toBe(61.5);
  });

  test('shows an event with lists', async () => {
    expect(await bench.data(ENTRY)).toEqual({
      AdditionalData: ['PART=a=b', '_PID=1136'],
      Id: 1,
      Message: 'Gone',
      Resolved: 0,
      Severity: 'xyz.openbmc_project.Logging.Entry.Level.Error',
      Timestamp: 1512154612660,
      associations: [['callout', 'fault', THING]],
    });
  });
});

test('the current dialect shows and takes what is on the bus', async () => {
  const { data, admin, served } = await start(['--rest-dialect=current']);

  const sensor = await data(PCIE);
  expect(sensor).toMatchObject({ Value: 28.187, WarningLow: null, Functional: true });
  expect(sensor).not.toHaveProperty('Scale');

  const entry = await data(ENTRY);
  expect(entry).toMatchObject({ AdditionalData: { PART: 'a=b' }, Resolved: false });
  expect([entry.Associations.length, entry.associations]).toEqual([1, undefined]);

  await admin.put(`${PCIE}/attr/WarningHigh`, { data: 61.5 });
  expect(served.Warning.get('WarningHigh')).toBe(61.5);
});

describe('/subscribe', () => {
  test('tells of changes and new objects that pass the filter, in order', async () => {
    const { send, received } = await bench.reader.websocket('/subscribe');
    await send(JSON.stringify({ paths: [`${ROOT}/sensors`, `${ROOT}/test/`] }));

    bench.served.hidden.update({ Hidden: 'changed' });
    bench.bus.serve(`${ROOT}/tester`, Other, { values: { Bytes: Buffer.alloc(0) } });
    bench.served.value.update({ Value: 30.5 });
    bench.served.thing.update({ Fixed: 'g', Password: 'hunter4' });
    bench.bus.serve(`${THING}/part`, Other, { values: { Bytes: Buffer.from([7]) } });

    const event = 'PropertiesChanged';
    await expect
      .poll(() => received.map((text) => JSON.parse(text)))
      .toEqual([
        { event, path: PCIE, interface: SensorValue.name, properties: { Value: 30500 } },
        { event, path: THING, interface: Thing.name, properties: { Fixed: 'g' } },
        {
          event: 'InterfacesAdded',
          path: `${THING}/part`,
          interfaces: { [Other.name]: { Bytes: [7] } },
        },
      ]);
  });

  test('closes on a message that is not a filter', async () => {
    const { send, closed } = await bench.reader.websocket('/subscribe');
    await send('{"paths": "all"}');
    expect(await closed).toBe(1007);
  });

  test('needs a login, a websocket and the same origin', async () => {
    await expect(bench.nobody.websocket('/subscribe')).rejects.toThrow('401');
    const foreign = bench.reader.with({ origin: 'https://elsewhere.example' });
    await expect(foreign.websocket('/subscribe')).rejects.toThrow('403');
    expect((await bench.reader.get('/subscribe')).status).toBe(426);
  });
});

test('many objects, read in one call, show what each shows alone', async () => {
  const bench = await start();
  const paths = Array.from({ length: 40 }, (_, index) => `${ROOT}/many/m${index}`);

  await bench.rig.peer('test.Many', (bus) => {
    for (const path of [...paths, `${ROOT}/elsewhere`]) {
      const values = { Big: 1n, Flag: true, Fixed: path, Fussy: 'a', Password: 'hunter2' };
      bus.serve(path, Thing, { values, methods: { Join: () => '' } });
      bus.serve(path, Private, { values: { Hidden: 'h' }, methods: { Poke: accept } });
    }
  });
  await bench.rig.mapper.waitFor(paths[0]);

  const alone = await Promise.all(paths.map(async (path) => [path, await bench.data(path)]));
  const all = await bench.data(`${ROOT}/many/enumerate`);
  expect(all).toEqual(Object.fromEntries(alone));
  expect(JSON.stringify(all)).not.toMatch(/hunter2|Hidden/);
});
