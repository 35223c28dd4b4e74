import { dirname } from 'node:path';
import { stopChild } from '@pilotlight/service';
import { connect, Rig, startBus, tempDir } from '@pilotlight/testing';
import { describe, expect, test, vi } from 'vitest';
import { Mapper, ResourceNotFound, StandardError, socketPathOf } from '../src/index.ts';
import { Lamp, lamp, PATH, SERVICE, Shade, shade } from './lamp.ts';

const ROOT = '/org/example/lamps';

describe('client', () => {
  test('follows an object from service to service', async () => {
    const rig = await Rig.start();
    const client = rig.mapper.client(Shade, PATH);
    await expect(client.get('Colour')).rejects.toSatisfy(ResourceNotFound.is);

    const first = await rig.peer(SERVICE, (bus) => bus.add(PATH, shade('red')));
    expect(await client.get('Colour')).toBe('red');

    await first.close();
    const second = await rig.peer('org.example.Second', (bus) => bus.add(PATH, shade('green')));
    expect(await client.get('Colour')).toBe('green');

    // This time the name stays, so only the failed call can tell that the cache is stale.
    second.remove(PATH);
    await rig.peer('org.example.Third', (bus) => bus.add(PATH, shade('blue')));
    expect(await client.get('Colour')).toBe('blue');
  });
});

describe('mirror', () => {
  test('asks again when the mapper was too slow', async () => {
    const rig = await Rig.start();
    await rig.peer(SERVICE, (bus) => bus.add(PATH, shade('red')));
    vi.spyOn(rig.mapper, 'subtree').mockRejectedValueOnce(StandardError.Timeout('No answer'));

    const mirror = await rig.mapper.mirror(ROOT, [Shade]);
    await expect.poll(() => mirror.paths(Shade)).toEqual([PATH]);
  });

  test('has settled only once it has all of a service that has just appeared', async () => {
    const rig = await Rig.start();
    const mirror = await rig.mapper.mirror(ROOT, [Shade]);
    const newcomer = await connect(rig.site.busAddress);
    for (let index = 0; index < 300; index++) newcomer.add(`${ROOT}/l${index}`, shade());

    await newcomer.requestName(SERVICE);
    await rig.bus.catchUp();
    await mirror.settled();
    expect(mirror.paths(Shade)).toHaveLength(300);
  });

  test('has what was there, and follows changes, arrivals and departures', async () => {
    const rig = await Rig.start();
    const desk = lamp({ values: { Label: 'old' } });
    const server = await rig.peer(SERVICE, (bus) => {
      bus.add(PATH, desk, shade());
      bus.add(ROOT, lamp());
      bus.add(`${ROOT}ide`, lamp());
    });

    const mirror = await rig.mapper.mirror(ROOT, [Lamp]);
    expect(mirror.paths(Lamp)).toEqual([ROOT, PATH]);
    const changes = [];
    mirror.onChange(({ kind, path }) => changes.push(`${kind} ${path}`));

    desk.update({ Mode: 'On' });
    server.add(`${ROOT}/floor`, lamp());
    server.add(`${ROOT}ide/floor`, lamp());
    server.remove(ROOT);
    await expect
      .poll(() => changes)
      .toEqual([`changed ${PATH}`, `added ${ROOT}/floor`, `removed ${ROOT}`]);
    expect(mirror.get(PATH, Lamp)).toEqual({ Mode: 'On', Level: 1, Hours: 5n, Label: 'old' });

    desk.update({ Label: undefined });
    await expect.poll(() => mirror.get(PATH, Lamp).Label).toBeUndefined();

    await server.close();
    await expect.poll(() => mirror.paths(Lamp)).toEqual([]);
  });

  test('ends on the last value although changes race with its first read', async () => {
    const rig = await Rig.start();
    const desk = lamp({
      values: {
        Label() {
          queueMicrotask(() => desk.update({ Level: desk.get('Level') + 1 }));
          return 'changes whenever it is read';
        },
      },
    });
    const server = await rig.peer(SERVICE, (bus) => bus.add(PATH, desk));

    const followed = await rig.mapper.follow(Lamp, PATH);
    await server.names.sync();
    await rig.bus.names.sync();

    expect(followed.values.Level).toBe(desk.get('Level'));
  });

  test.each([
    ['at once from a manager', true],
    ['one by one without a manager', false],
  ])('reads many objects %s', async (_how, hasManager) => {
    const rig = await Rig.start();
    const paths = Array.from({ length: 40 }, (_, index) => `${ROOT}/lamp${index + 10}`);
    await rig.peer(SERVICE, (bus) => {
      if (hasManager) bus.addObjectManager(ROOT);
      for (const path of [ROOT, ...paths]) bus.add(path, lamp(), shade(path));
    });

    const calls = vi.spyOn(rig.bus, 'callInOrder');
    const mirror = await rig.mapper.mirror(ROOT, [Shade]);
    const shades = () => mirror.entries(Shade).map(([, { Colour }]) => Colour);
    await expect.poll(shades).toEqual([ROOT, ...paths]);

    // A manager does not list itself.
    const singleReads = calls.mock.calls.filter(([{ member }]) => member === 'GetAll');
    expect(singleReads).toHaveLength(hasManager ? 1 : 41);
  });

  test('does not believe a connection that owns no name', async () => {
    const rig = await Rig.start();
    const mirror = await rig.mapper.mirror(ROOT, [Lamp]);

    const stranger = await connect(rig.site.busAddress);
    stranger.add(PATH, lamp());
    await stranger.names.sync();
    await rig.bus.names.sync();
    expect(mirror.paths(Lamp)).toEqual([]);

    await stranger.requestName(SERVICE);
    await expect.poll(() => mirror.paths(Lamp)).toEqual([PATH]);
  });

  test('keeps an object while either of two services has it', async () => {
    const rig = await Rig.start();
    const first = await rig.peer(SERVICE, (bus) => bus.add(PATH, shade('red')));
    const followed = await rig.mapper.follow(Shade, PATH);
    await rig.peer('org.example.Second', (bus) => bus.add(PATH, shade('blue')));
    await followed.settled();
    const seen = [];
    followed.onChange((values) => seen.push(values?.Colour));

    await first.close();

    await expect.poll(() => seen).toEqual(['blue']);
  });
});

test('a wait can be abandoned', async () => {
  const rig = await Rig.start({ withoutMapper: true });
  const controller = new AbortController();

  const waiting = rig.mapper.waitFor(PATH, [], controller.signal);
  controller.abort(new Error('enough'));

  await expect(waiting).rejects.toThrow('enough');
});

test('names, objects and subscriptions come back after the bus has restarted', async () => {
  const { address, daemon } = await startBus(tempDir());
  const server = await connect(address, { reconnect: true });
  const listener = await connect(address, { reconnect: true });
  const desk = lamp();
  server.add(PATH, desk);
  await server.requestName(SERVICE);
  const client = listener.client(Lamp, SERVICE, PATH);
  const heard = [];
  await client.on('Blown', (payload) => heard.push(payload));
  const waiting = new Mapper(listener).until(async () => heard.length > 0);

  await stopChild(daemon, 'SIGKILL');
  await startBus(dirname(socketPathOf(address)));

  await expect.poll(() => listener.names.ownerOf(SERVICE) && client.get('Level')).toBe(1);
  desk.emit('Blown', { afterHours: 9n });
  server.add(`${PATH}/bulb`, shade());
  await waiting;
  expect(heard).toEqual([{ afterHours: 9n }]);
});
