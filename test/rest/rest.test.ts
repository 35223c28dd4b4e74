// REST against the real services. The power lines are in ../power and the firmware's in ../firmware.

import { join } from 'node:path';
import { output, PASSWORD, tempDir } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { ipmi } from '../power/machine.ts';
import { startRedfish } from '../redfish/support.ts';

const X = '/xyz/openbmc_project';
const BOOT = `${X}/control/host0/boot`;
const SOURCES = 'xyz.openbmc_project.Control.Boot.Source.Sources';

let started;
let bmc;
let admin;
beforeAll(async () => {
  started = await startRedfish();
  ({ bmc, admin } = started);
});

const data = async (path, client = admin) => (await client.read(path)).data;

test("curl's cookie jar works from login to logout", async () => {
  const jar = join(tempDir(), 'cjar');
  const curl = async (path, ...args) =>
    JSON.parse(await output(bmc.curl('-c', jar, '-b', jar, ...args, admin.origin + path)));
  const post = (path, body) =>
    curl(path, '-H', 'Content-Type: application/json', '-d', JSON.stringify(body));

  expect((await curl(`${X}/state/`)).message).toBe('401 Unauthorized');
  expect((await post('/login', { data: ['root', PASSWORD] })).data).toBe("User 'root' logged in");
  expect((await curl(`${X}/state/`)).data).toContain(`${X}/state/host0`);
  await post('/logout', { data: [] });
  expect((await curl(`${X}/state/`)).message).toBe('401 Unauthorized');
});

test('every object on the bus can be listed, read and described, and none shows a secret', async () => {
  // In this order, as objects may still be appearing.
  const { text, body } = await admin.get('/enumerate');
  const paths = await data('/list');
  expect(paths).toEqual(expect.arrayContaining(Object.keys(body.data)));
  expect(paths.filter((path) => /^\/org\/(freedesktop|pilotlight)/.test(path))).toEqual([]);
  expect(text).not.toContain(PASSWORD);

  const objects = [
    'state/host0',
    'user/root',
    'network/eth0',
    'led/groups/power_on',
    'inventory/system',
  ];
  for (const path of objects.map((name) => `${X}/${name}`)) {
    expect(await data(path)).toEqual(body.data[path]);
    const described = Object.values(await data(`${path}/schema`)).flatMap(({ property }) =>
      Object.keys(property),
    );
    expect(described).toEqual(expect.arrayContaining(Object.keys(body.data[path])));
  }
});

test('systemd and the private interfaces are out of reach', async () => {
  const replies = [
    await admin.get('/org/freedesktop/systemd1'),
    await admin.post('/org/freedesktop/systemd1/action/StartUnit', {
      data: ['reboot.target', 'replace'],
    }),
    await admin.post('/org/pilotlight/accounts/action/GetInitialPassword', { data: [] }),
    await admin.post(`${BOOT}/action/Read`, { data: [] }),
  ];
  expect(replies.map(({ status }) => status)).toEqual([404, 404, 404, 404]);
});

test('a write is seen by busctl and IPMI, and a bad one is refused', async () => {
  expect((await admin.put(`${BOOT}/attr/BootSource`, { data: `${SOURCES}.Network` })).status).toBe(
    200,
  );
  expect((await admin.put(`${BOOT}/attr/BootSource`, { data: `${SOURCES}.Tape` })).status).toBe(
    403,
  );

  const where = ['xyz.openbmc_project.Settings', BOOT, 'xyz.openbmc_project.Control.Boot.Source'];
  expect(await output(bmc.busctl('get-property', ...where, 'BootSource'))).toContain('Network');
  expect(await ipmi(bmc, 'chassis bootparam get 5')).toContain('Force PXE');
});

test('an event is created by an action, announced on /subscribe and deleted', async () => {
  const { send, received } = await admin.websocket('/subscribe');
  await send(
    JSON.stringify({ paths: [`${X}/logging`], interfaces: ['xyz.openbmc_project.Logging.Entry'] }),
  );

  const args = [
    'org.example.Fault',
    'xyz.openbmc_project.Logging.Entry.Level.Error',
    { KEY: 'value' },
  ];
  const entry = (await admin.post(`${X}/logging/action/Create`, { data: args })).body.data;
  expect(await data(entry)).toMatchObject({ Message: args[0], AdditionalData: ['KEY=value'] });
  await expect
    .poll(() => received.map((text) => JSON.parse(text)))
    .toMatchObject([{ event: 'InterfacesAdded', path: entry }]);

  expect((await admin.delete(entry)).status).toBe(200);
  expect((await admin.get(entry)).status).toBe(404);
  expect(await data(`${X}/logging/list`)).not.toContain(entry);
});

test('a role means here what it means in Redfish', async () => {
  const clients = [
    await started.user('reader', 'ReadOnly'),
    await started.user('operator', 'Operator'),
    admin,
  ];
  const tries = {
    'read the state': (client) => client.get(`${X}/state/host0`),
    'light an LED': (client) =>
      client.put(`${X}/led/groups/enclosure_identify/attr/Asserted`, { data: 1 }),
    'clear the log': (client) => client.post(`${X}/logging/action/DeleteAll`, { data: [] }),
    'name the BMC': (client) => client.put(`${X}/network/config/attr/HostName`, { data: 'rack7' }),
    'read an account': (client) => client.get(`${X}/user/root`),
    'promote a user': (client) =>
      client.put(`${X}/user/reader/attr/UserPrivilege`, { data: 'priv-admin' }),
  };

  const statuses = {};
  for (const [name, attempt] of Object.entries(tries)) {
    statuses[name] = [];
    for (const client of clients) statuses[name].push((await attempt(client)).status);
  }
  expect(statuses).toEqual({
    'read the state': [200, 200, 200],
    'light an LED': [403, 200, 200],
    'clear the log': [403, 200, 200],
    'name the BMC': [403, 403, 200],
    'read an account': [403, 403, 200],
    'promote a user': [403, 403, 200],
  });
  expect(await data(`${X}/list`, clients[1])).not.toContain(`${X}/user/root`);
});
