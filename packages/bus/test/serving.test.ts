import { output, Rig } from '@pilotlight/testing';
import { beforeEach, describe, expect, test } from 'vitest';
import {
  BUILT_IN_INTERFACES,
  Bus,
  defineInterface,
  implement,
  NameTaken,
  ObjectManager,
  StandardError,
  t,
} from '../src/index.ts';
import { Lamp, lamp, PATH, SERVICE, Shade, shade, TooBright } from './lamp.ts';

let rig;
let client;

beforeEach(async () => {
  rig = await Rig.start({ withoutMapper: true });
  client = rig.bus.client(Lamp, SERVICE, PATH);
});

const serve = (...served) => rig.peer(SERVICE, (bus) => bus.add(PATH, ...served));
const busctl = (verb, ...args) => rig.busctl(verb, SERVICE, ...args);
const named = (kind) => ({ errorName: kind.errorName });

describe('busctl', () => {
  test('walks, introspects, reads, writes and calls', async () => {
    await serve(lamp({ setters: { Mode: () => undefined } }));

    expect(await output(busctl('tree', '--list'))).toBe(
      `/\n/org\n/org/example\n/org/example/lamps\n${PATH}\n`,
    );
    const table = await output(busctl('introspect', PATH, Lamp.name));
    expect(table).toMatch(/\.Flash +method +y +\(ys\)/);
    expect(table).toMatch(
      /\.Mode +property +s +"org.example.Lamp.Mode.Off" +emits-change writable/,
    );
    expect(table).toMatch(/\.Level +property +y +1 +emits-change\n/);
    expect(table).toMatch(/\.Blown +signal +t/);
    expect(table).not.toContain('Label');

    await output(busctl('set-property', PATH, Lamp.name, 'Mode', 's', 'org.example.Lamp.Mode.On'));
    expect(await client.get('Mode')).toBe('On');
    expect(await output(busctl('call', PATH, Lamp.name, 'Flash', 'y', '3'))).toBe('(ys) 3 "ok"\n');
    await output(busctl('call', '/anywhere', 'org.freedesktop.DBus.Peer', 'Ping'));
  });

  test('gets the managed objects', async () => {
    await serve(shade());

    const reply = await output(busctl('call', '/', ObjectManager.name, 'GetManagedObjects', '-j'));
    expect(JSON.parse(reply).data[0][PATH][Shade.name]).toEqual({
      Colour: { type: 's', data: 'red' },
    });
  });
});

describe('errors', () => {
  test.each([
    ['UnknownObject', { path: '/nowhere' }],
    ['UnknownInterface', { interface: 'org.example.Other' }],
    ['UnknownMethod', { member: 'constructor' }],
    ['InvalidArgs', { signature: 's', body: ['x'] }],
    ['ServiceUnknown', { destination: 'org.example.Nobody' }],
  ])('%s', async (name, change) => {
    await serve(lamp());
    const call = { destination: SERVICE, path: PATH, interface: Lamp.name, member: 'Flash' };

    await expect(rig.bus.call({ ...call, ...change })).rejects.toMatchObject(
      named(StandardError[name]),
    );
  });

  test('a bug in a handler is reported, and its caller gets Failed', async () => {
    const reported = [];
    const bus = await Bus.connect(rig.site.busAddress, {
      onError: (error) => reported.push(error.message),
    });
    bus.add(PATH, lamp({ methods: { Flash: () => Promise.reject(new Error('oops')) } }));
    await bus.requestName(SERVICE);

    await expect(client.call('Flash', { times: 1 })).rejects.toMatchObject(
      named(StandardError.Failed),
    );
    expect(reported).toEqual(['oops']);
    await bus.close();
  });

  test('a call times out, or fails as soon as its service leaves', async () => {
    const server = await serve(lamp({ methods: { Flash: () => new Promise(() => undefined) } }));

    const stuck = client.call('Flash', { times: 1 }).catch((error) => error);
    const impatient = [60, 20, 40].map((timeoutMs) =>
      client.call('Flash', { times: 1 }, { timeoutMs }).catch((error) => error),
    );
    expect(await Promise.all(impatient)).toMatchObject(Array(3).fill(named(StandardError.Timeout)));
    await server.close();
    expect(await stuck).toMatchObject(named(StandardError.NoReply));
  });

  test('a name has one owner', async () => {
    await serve(lamp());
    await expect(rig.bus.requestName(SERVICE)).rejects.toMatchObject(named(NameTaken));
  });

  test('an unreachable bus is named', async () => {
    await expect(Bus.connect('unix:path=/nonexistent/bus')).rejects.toThrow(
      /at unix:path=.*ENOENT/,
    );
    await expect(Bus.connect('autolaunch:')).rejects.toThrow('only unix:path=');
  });
});

describe('properties', () => {
  test('a refusal keeps the old value', async () => {
    await serve(lamp({ setters: { Level: () => Promise.reject(TooBright('no')), Mode() {} } }));

    await expect(client.set('Level', 9)).rejects.toMatchObject({
      ...named(TooBright),
      message: 'no',
    });
    await expect(client.set('Mode', 'Dim')).rejects.toMatchObject(named(StandardError.InvalidArgs));
    await expect(client.set('Hours', 1n)).rejects.toMatchObject(
      named(StandardError.PropertyReadOnly),
    );
    expect(await client.getAll()).toEqual({ Mode: 'Off', Level: 1, Hours: 5n });
  });

  test('writes run in order, and a setter may choose the value', async () => {
    const steps = [];
    const served = lamp({
      setters: {
        async Level(level) {
          steps.push(`begin ${level}`);
          await rig.bus.names.sync();
          if (level > 100) served.update({ Level: 100 });
          steps.push(`end ${level}`);
        },
      },
    });
    await serve(served);
    const changes = [];
    await client.onChange((changed) => changes.push(changed));

    await Promise.all([client.set('Level', 200), client.set('Level', 7), client.set('Level', 7)]);

    expect(steps.slice(0, 4)).toEqual(['begin 200', 'end 200', 'begin 7', 'end 7']);
    expect(changes).toEqual([{ Level: 100 }, { Level: 7 }]);
  });

  test('a function is asked at every read', async () => {
    let hours = 0n;
    await serve(lamp({ values: { Hours: async () => ++hours } }));

    const first = await client.get('Hours');
    expect((await client.getAll()).Hours).toBe(first + 1n);
  });

  test('a value that cannot be sent is not kept', async () => {
    const served = lamp();
    await serve(served);

    expect(() => served.update({ Mode: 'On', Level: 300 })).toThrow('from 0 to 255');
    expect(await client.getAll()).toMatchObject({ Mode: 'Off', Level: 1 });
  });
});

test('large messages do not spoil one another, although their buffers are used again', async () => {
  const Echo = defineInterface('org.example.Echo', {
    methods: { Say: { in: { text: t.string }, out: t.string } },
  });
  await serve(implement(Echo, { methods: { Say: ({ text }) => text } }));
  const echo = rig.bus.client(Echo, SERVICE, PATH);

  const speak = async (letter) => {
    for (const length of [900_000, 140_000, 500_000, 1_100_000]) {
      const text = letter.repeat(length);
      expect((await echo.call('Say', { text })) === text).toBe(true);
    }
  };
  await Promise.all([...'abcd'].map(speak));
});

test('a method knows its caller', async () => {
  const Who = async (_, caller) => ({ ...(await caller.credentials()), names: caller.names() });
  await serve(lamp({ methods: { Who } }));
  await rig.bus.requestName('org.example.Caller');

  expect(await client.call('Who')).toEqual({
    uid: process.getuid(),
    pid: process.pid,
    names: ['org.example.Caller'],
  });
});

test('interfaces come and go on a live object, announced by the nearest manager', async () => {
  const server = await rig.peer(SERVICE, (bus) => bus.addObjectManager('/org/example'));
  const heard = [];
  await rig.bus.subscribe({ interface: ObjectManager.name }, ({ path, member, body }) =>
    heard.push([path, member, Array.isArray(body[1]) ? body[1] : Object.keys(body[1])]),
  );

  server.add(PATH, lamp());
  server.add(PATH, shade());
  expect(() => server.add(PATH, shade())).toThrow('already has');
  server.remove(PATH, Lamp);
  server.remove(PATH);

  expect(await output(busctl('tree', '--list'))).toBe('/\n/org\n/org/example\n');
  await expect
    .poll(() => heard)
    .toEqual([
      ['/org/example', 'InterfacesAdded', [...BUILT_IN_INTERFACES, Lamp.name]],
      ['/org/example', 'InterfacesAdded', [Shade.name]],
      ['/org/example', 'InterfacesRemoved', [Lamp.name]],
      ['/org/example', 'InterfacesRemoved', [...BUILT_IN_INTERFACES, Shade.name]],
    ]);
});

test("a client hears its own service's signals until it unsubscribes", async () => {
  const [real, impostor] = [lamp(), lamp()];
  await serve(real);
  const other = await rig.peer('org.example.Other', (bus) => bus.add(PATH, impostor));
  const heard = [];
  const unsubscribe = await client.on('Blown', (payload) => heard.push(payload));
  await rig.bus.subscribe({ member: 'Blown' }, () => undefined);

  impostor.emit('Blown', { afterHours: 1n });
  await other.names.sync();
  real.emit('Blown', { afterHours: 2n });
  await client.getAll();
  unsubscribe();
  real.emit('Blown', { afterHours: 3n });
  await client.getAll();

  expect(heard).toEqual([{ afterHours: 2n }]);
});
