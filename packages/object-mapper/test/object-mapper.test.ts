import {
  defineInterface,
  implement,
  MAPPER_PATH,
  MAPPER_SERVICE,
  Mapper,
  ObjectList,
  ObjectMapper,
  StandardError,
} from '@pilotlight/bus';
import {
  Association,
  LegacyAssociation,
  LegacyAssociations,
  Links,
} from '@pilotlight/interfaces/association';
import {
  LEGACY_MAPPER_PATH,
  LEGACY_MAPPER_SERVICE,
  LegacyObjectMapper,
} from '@pilotlight/interfaces/legacy-mapper';
import { Background, binary, connect, output, Rig } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import objectMapper from '../src/index.ts';

const Part = defineInterface('org.example.Part', {});
const part = () => implement(Part, {});
const addParts = (bus, root, count) => {
  for (let index = 0; index < count; index++) bus.add(`${root}/p${index}`, part());
};
const callout = (endpoint) => ({ forward: 'callout', reverse: 'fault', endpoint });
const endpointsAt = (rig, path, declared = Association) =>
  rig.bus.client(declared, MAPPER_SERVICE, path).get('endpoints');

describe('discovery', () => {
  test('finds the services that started first, with their associations', async () => {
    const rig = await Rig.start({ withoutMapper: true });
    await rig.peer('org.example.Parts', (bus) => addParts(bus, '/parts', 200));
    await rig.peer('org.example.Log', (bus) =>
      bus.serve('/log/1', LegacyAssociations, { values: { associations: [callout('/parts/p7')] } }),
    );
    await rig.peer('org.freedesktop.Skipped', (bus) => addParts(bus, '/skipped', 1));

    await rig.run(objectMapper);

    await expect.poll(() => rig.mapper.subtreePaths('/', [Part])).toHaveLength(200);
    await expect.poll(() => endpointsAt(rig, '/parts/p7/fault')).toEqual(['/log/1']);
    expect(await endpointsAt(rig, '/log/1/callout', LegacyAssociation)).toEqual(['/parts/p7']);
  });

  test("a service's list tells just what introspecting it does", async () => {
    const rig = await Rig.start();
    const publish = (bus) => {
      bus.addObjectManager('/empty');
      bus.addObjectManager('/parts');
      addParts(bus, '/parts/deep/down', 3);
      bus.add('/parts/deep', part(), ...new Links([callout('/parts')]).interfaces);
    };
    const seenWith = async (more) => {
      const server = await rig.peer('org.example.Parts', (bus) => [publish(bus), more(bus)]);
      const seen = await rig.mapper.subtree('/');
      await server.close();
      return seen;
    };

    const introspected = await seenWith(() => undefined);
    expect(Object.keys(introspected)).toEqual(
      expect.arrayContaining(['/empty', '/parts/deep/down/p2', '/parts/fault']),
    );
    expect(await seenWith((bus) => bus.offerObjectList())).toEqual(introspected);

    const List = () => Promise.reject(StandardError.AccessDenied('Not for you'));
    const refusing = (bus) => bus.serve('/', ObjectList, { methods: { List } });
    expect(await seenWith(refusing)).toEqual(introspected);
  });

  test('an object is taken from the list without being introspected', async () => {
    const rig = await Rig.start();
    const List = () => [{ interfaces: [Part.name], paths: ['/only/listed'] }];
    await rig.peer('org.example.Parts', (bus) => bus.serve('/', ObjectList, { methods: { List } }));

    expect(await rig.mapper.subtreePaths('/', [Part])).toEqual(['/only/listed']);
  });

  test('when a wait returns, GetObject finds the object, also in the middle of a scan', async () => {
    const rig = await Rig.start();

    for (let round = 0; round < 10; round++) {
      const server = await connect(rig.site.busAddress);
      const late = `/round${round}/late`;
      const waiting = rig.mapper.waitFor(late).then(() => rig.mapper.getObject(late));

      addParts(server, `/round${round}`, 100);
      await server.requestName(`org.example.Round${round}`);
      server.add(late, part());

      expect(Object.keys(await waiting)).toEqual([`org.example.Round${round}`]);
    }
  });

  test('an object that is deleted takes its associations with it', async () => {
    const rig = await Rig.start();
    const links = new Links([callout('/parts/p0')]);
    const server = await rig.peer('org.example.Log', (bus) => {
      addParts(bus, '/parts', 2);
      bus.add('/log/1', part(), ...links.interfaces);
    });

    links.update([callout('/parts/p0'), callout('/parts/p1')]);
    await expect.poll(() => endpointsAt(rig, '/log/1/callout')).toEqual(['/parts/p0', '/parts/p1']);

    server.remove('/log/1');
    await server.names.sync();
    expect(await rig.mapper.has('/log')).toBe(false);
    expect(await rig.mapper.subtreePaths('/parts')).toEqual(['/parts/p0', '/parts/p1']);
    await expect(endpointsAt(rig, '/parts/p0/fault')).rejects.toSatisfy(
      StandardError.UnknownObject.is,
    );
  });

  test('a hung service stalls nobody, and is found when it wakes', async () => {
    const rig = await Rig.start({ withoutMapper: true });
    const env = { DBUS_SYSTEM_BUS_ADDRESS: rig.site.busAddress };
    const args = ['serve', '--state-dir', rig.site.stateDir, '--board', rig.site.boardDir];
    const hung = new Background(binary('pilotlight-settings'), args, { env });
    await hung.until(() => hung.stderr.includes('Ready'));
    hung.child.kill('SIGSTOP');

    await rig.run(objectMapper);
    await rig.peer('org.example.Parts', (bus) => addParts(bus, '/parts', 100));
    expect(await rig.mapper.subtreePaths('/', [Part])).toHaveLength(100);
    expect(await rig.mapper.has('/xyz/openbmc_project/control')).toBe(false);

    hung.child.kill('SIGCONT');
    await expect.poll(() => rig.mapper.has('/xyz/openbmc_project/control')).toBe(true);
  });

  test('keeps fewer introspections in flight than a system bus allows', async () => {
    const rig = await Rig.start({ withoutMapper: true });
    for (let service = 0; service < 12; service++) {
      await rig.peer(`org.example.S${service}`, (bus) => addParts(bus, `/s${service}`, 100));
    }
    const monitor = new Background('busctl', [
      `--address=${rig.site.busAddress}`,
      'monitor',
      '--json=short',
    ]);
    await monitor.until(() => monitor.stderr.includes('Monitoring'));

    await rig.run(objectMapper);
    await monitor.until(() => monitor.stdout.split('"member":"IntrospectionComplete"').length > 14);

    const open = new Set();
    let most = 0;
    for (const line of monitor.stdout.split('\n').slice(0, -1)) {
      const { member, sender, cookie, destination, reply_cookie } = JSON.parse(line);
      if (member === 'Introspect') open.add(`${sender} ${cookie}`);
      else open.delete(`${destination} ${reply_cookie}`);
      most = Math.max(most, open.size);
    }
    expect(most).toBeGreaterThan(1);
    expect(most).toBeLessThanOrEqual(48 + 12);
  });
});

test('the wire signatures are those of upstream', async () => {
  const rig = await Rig.start();

  const table = await output(
    rig.busctl('introspect', MAPPER_SERVICE, MAPPER_PATH, ObjectMapper.name),
  );

  expect(
    table
      .split('\n')
      .slice(1, -1)
      .map((row) => row.split(/ +/).slice(0, 4).join(' ')),
  ).toEqual([
    '.GetAncestors method sas a{sa{sas}}',
    '.GetAssociatedSubTree method ooias a{sa{sas}}',
    '.GetAssociatedSubTreeById method ssassas a{sa{sas}}',
    '.GetAssociatedSubTreePaths method ooias as',
    '.GetAssociatedSubTreePathsById method ssassas as',
    '.GetObject method sas a{sas}',
    '.GetSubTree method sias a{sa{sas}}',
    '.GetSubTreePaths method sias as',
  ]);
});

test('the mapper of 2016 answers with unique names', async () => {
  const rig = await Rig.start();
  const { uniqueName } = await rig.peer('org.example.Parts', (bus) => addParts(bus, '/parts', 1));
  const legacy = rig.bus.client(LegacyObjectMapper, LEGACY_MAPPER_SERVICE, LEGACY_MAPPER_PATH);
  const owners = { [uniqueName]: expect.arrayContaining([Part.name]) };

  expect(await legacy.call('GetObject', { path: '/parts/p0' })).toEqual(owners);
  expect(await legacy.call('GetSubTree', { path: '/parts', depth: 0 })).toEqual({
    '/parts/p0': owners,
  });
  expect(await legacy.call('GetSubTreePaths', { path: '/parts', depth: 1 })).toEqual(['/parts/p0']);
  expect(Object.keys(await legacy.call('GetAncestors', { path: '/parts/p0' }))).toEqual([
    '/',
    '/parts',
  ]);
});

describe('command line', () => {
  test('wait outlasts the absence of the mapper itself', async () => {
    const rig = await Rig.start({ withoutMapper: true });
    const before = new Set((await output(rig.busctl('list', '--unique'))).match(/^:\S+/gm));
    const waiting = rig.cli('mapper', 'wait', '/parts/p0', '/parts/p1');
    await expect
      .poll(async () => (await output(rig.busctl('list', '--unique'))).match(/^:\S+/gm).length)
      .toBeGreaterThan(before.size);

    await rig.run(objectMapper);
    await rig.peer('org.example.Parts', (bus) => addParts(bus, '/parts', 2));

    expect(await waiting).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test('get-service, list and subtree-remove', async () => {
    const rig = await Rig.start();
    const server = await rig.peer('org.example.Parts', (bus) => addParts(bus, '/parts', 1));
    const target = `/parts:${Part.name}`;

    expect(await output(rig.cli('mapper', 'get-service', '/parts/p0'))).toBe('org.example.Parts\n');
    expect(await output(rig.cli('mapper', 'list', '--interface', Part.name))).toBe('/parts/p0\n');
    expect(await rig.cli('mapper', 'subtree-remove', target, '--timeout', '0.2')).toMatchObject({
      code: 1,
      stderr: `pilotlight mapper: Timed out waiting for /parts/p0 to lose ${Part.name}\n`,
    });

    const waiting = rig.cli('mapper', 'subtree-remove', target);
    server.remove('/parts/p0');
    expect((await waiting).code).toBe(0);
  });

  test.each([
    [['get-service', '/absent'], 'No service has an object at /absent'],
    [['wait', 'relative'], '"relative" is not an object path'],
    [['subtree-remove', '/a'], '"/a" is not NAMESPACE:INTERFACE'],
  ])('%j fails with one line', async (args, message) => {
    const rig = await Rig.start();
    expect(await rig.cli('mapper', ...args)).toEqual({
      code: 1,
      stdout: '',
      stderr: `pilotlight mapper: ${message}\n`,
    });
  });
});

test('a query that is asked over and over shows each change at once', async () => {
  const rig = await Rig.start();
  const bus = await rig.peer('org.example.Parts', (bus) => addParts(bus, '/parts', 1));
  await rig.mapper.waitFor('/parts/p0');

  // On the service's own connection, a query cannot overtake the signal of a change.
  const mapper = new Mapper(bus);
  async function expectRepeatedly(paths) {
    for (let time = 0; time < 3; time++) {
      expect(await mapper.subtreePaths('/', [Part])).toEqual(paths);
      expect(Object.keys(await mapper.subtree('/', [Part]))).toEqual(paths);
    }
  }

  await expectRepeatedly(['/parts/p0']);
  bus.add('/parts/p1', part());
  await expectRepeatedly(['/parts/p0', '/parts/p1']);
  bus.remove('/parts/p0');
  await expectRepeatedly(['/parts/p1']);
  await bus.releaseName('org.example.Parts');
  await expectRepeatedly([]);
});
