// The limits of docs/limits.md that a program on the BMC can pass, while its memory is capped.

import { once } from 'node:events';
import { connect as connectSocket } from 'node:net';
import { join } from 'node:path';
import { t, toVariant } from '@pilotlight/bus';
import { CONSOLE_PATH, HostConsole } from '@pilotlight/interfaces/console';
import { BOOT_PATH, IpmiBootOptions } from '@pilotlight/interfaces/control';
import {
  AssetTag,
  Fru,
  INVENTORY_PATH,
  InventoryItem,
  InventoryManager,
  SYSTEM_PATH,
  SystemItem,
} from '@pilotlight/interfaces/inventory';
import { LOGGING_PATH, LogEntry, LoggingCreate } from '@pilotlight/interfaces/logging';
import {
  LinkSettings,
  linkChanges,
  NETWORK_CONFIG_PATH,
  NETWORK_PATH,
  SystemConfiguration,
} from '@pilotlight/interfaces/network';
import { ACCOUNTS_PATH, Accounts } from '@pilotlight/interfaces/users';
import { CD_DRIVE_PATH, VirtualMedia } from '@pilotlight/interfaces/virtual-media';
import { WATCHDOG_PATH, Watchdog } from '@pilotlight/interfaces/watchdog';
import { connect, defer } from '@pilotlight/testing';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { host, ipmi, quickBoard, truth, untilBooted } from '../power/machine.ts';
import { SYSTEM, serve } from '../redfish/support.ts';
import { inTurn, long, MIB, many, startCapped } from './support/limits.ts';

let admin;
let bmc;
let url;

beforeAll(async () => {
  // A power cycle stays off for an hour, so that requests gather behind it.
  const args = quickBoard(
    (yaml) =>
      `${yaml.replace('cycleOffMs: 1', 'cycleOffMs: 3600000')}console: { scrollbackKiB: 2 }\n`,
  );
  ({ admin, bmc } = await startCapped({ args }));
  url = await serve((_, response) => response.end());
});

afterEach(async () => {
  expect((await admin.get(SYSTEM)).status).toBe(200);
});

const at = (path: string, declared) => bmc.mapper.client(declared, path);
const serial = () => at(CONSOLE_PATH, HostConsole);

const log = (Message: string) =>
  at(LOGGING_PATH, LoggingCreate).call('Create', {
    Message,
    Severity: 'Error',
    AdditionalData: {},
  });

const notify = (paths: string[]) => {
  const part = { [InventoryItem.name]: { Present: toVariant(t.boolean, true) } };
  const objects = Object.fromEntries(paths.map((path) => [path, part]));
  return at(INVENTORY_PATH, InventoryManager).call('Notify', { objects });
};

const setLink = (values) =>
  at(`${NETWORK_PATH}/eth0`, LinkSettings).call('Apply', linkChanges(values));

const insert = (values) =>
  at(CD_DRIVE_PATH, VirtualMedia).call('Insert', {
    url,
    userName: 'a',
    password: '',
    verifyCertificate: true,
    ...values,
  });

test.each([
  ['the limit is 16384', () => log(long(16 * MIB))],
  ['at most 1024 bytes', async () => at(await log('a'), LogEntry).set('Resolution', long(1025))],
  ['at most 16384 bytes', () => serial().call('Write', { data: Buffer.alloc(16_385) })],
  ['at most 2048 parts', () => notify(many(2049, (n) => `/p${n}`))],
  ['at most 200 characters', () => notify([`/${long(200)}`])],
  ['1024', () => at(SYSTEM_PATH, Fru).call('Write', { offset: 1024, data: Buffer.of(1) })],
  ['256 bytes', () => at(BOOT_PATH, IpmiBootOptions).set('Mailbox', Buffer.alloc(257))],
  ['16 items', () => setLink({ Addresses4: many(17, (n) => `192.0.2.${n + 1}/24`) })],
  ['16 items', () => setLink({ Addresses6: many(17, (n) => `2001:db8::${n + 1}/64`) })],
  [
    'up to 64 letters',
    () => at(NETWORK_CONFIG_PATH, SystemConfiguration).set('HostName', long(65)),
  ],
  ['at most 4096 characters', () => insert({ url: `${url}/${long(4096)}` })],
  ['at most 1024 characters', () => insert({ password: long(1025) })],
])('call %$ is refused with "%s"', async (refusal, call) => {
  await expect(call()).rejects.toThrow(refusal);
});

test("the audit log cuts an entry's texts to 200 characters", async () => {
  const texts = (length) => ({ user: long(length), source: long(length), action: long(length) });
  await at(ACCOUNTS_PATH, Accounts).call('Audit', { ...texts(MIB), succeeded: true });
  const entries = await at(ACCOUNTS_PATH, Accounts).call('ReadAudit');
  expect(entries).toContainEqual(expect.objectContaining(texts(200)));
});

test("the watchdog's interval is lowered to 2^53 - 1 ms, and reads as 6,553.5 s in IPMI", async () => {
  await at(WATCHDOG_PATH, Watchdog).set('Interval', 2n ** 64n - 1n);
  expect(await at(WATCHDOG_PATH, Watchdog).get('Interval')).toBe(2n ** 53n - 1n);
  expect(await ipmi(bmc, 'raw 6 0x25')).toMatch(/^( ..){4} ff ff/);
});

test("a FRU's field is cut to 63 bytes", async () => {
  await admin.put(`${SYSTEM_PATH}/attr/SerialNumber`, { data: long(64) });
  expect(await ipmi(bmc, 'fru print 0')).toContain(`: ${long(63)}\n`);
});

test('the mapper ignores a path of more than 1,024 characters', async () => {
  const [fits, tooLong] = [`/limits/${long(1016)}`, `/limits/${long(1017)}`];
  const bus = await connect(bmc.endpoints.busAddress);
  for (const path of [tooLong, fits]) bus.serve(path, SystemItem, { values: {} });
  await bus.requestName('xyz.openbmc_project.LongPaths');

  await bmc.mapper.waitFor(fits);
  expect(await bmc.mapper.has(tooLong)).toBe(false);
});

test('a websocket that is not read is closed', async () => {
  const path = '/xyz/openbmc_project/chatter';
  const bus = await connect(bmc.endpoints.busAddress);
  const served = bus.serve(path, AssetTag, { values: { AssetTag: '' } });
  await bus.requestName('xyz.openbmc_project.Chatter');

  const [reader, idler] = await inTurn(2, () => admin.websocket('/subscribe'));
  for (const { send } of [reader, idler]) await send(JSON.stringify({ paths: [path] }));
  idler.socket.pause();

  // Well beyond the 1 MiB and the kernel's buffers.
  await inTurn(24, async (n) => {
    served.update({ AssetTag: n + long(MIB / 2) });
    await once(reader.socket, 'message');
  });
  idler.socket.resume();
  expect(await idler.closed).toBe(1006);
  expect(idler.received.length).toBeLessThan(24);
});

test("a virtual board's socket hangs up on a 17th client", async () => {
  const clients = many(17, () => connectSocket(join(bmc.site.root, 'dev/gpio-lines')));
  for (const client of clients) {
    client.on('error', () => undefined).resume();
    defer(() => client.destroy());
  }
  await expect.poll(() => clients.at(-1).destroyed).toBe(true);
  expect(clients[0].destroyed).toBe(false);
});

test('256 readers wait for the console', async () => {
  const { stream, end } = await serial().call('Locate');
  const reads = many(257, () => serial().call('Read', { stream, position: end }));
  await expect(reads.pop()).rejects.toThrow('256 readers');

  await serial().call('Wake');
  await Promise.all(reads);
});

test("the host's prompt takes a line of 1,024, and the scroll-back drops the oldest", async () => {
  await host(bmc).set('RequestedHostTransition', 'On');
  await untilBooted(bmc, 1);
  await expect.poll(() => serial().get('Connected')).toBe(true);
  await serial().call('Write', { data: Buffer.from(`${long(2000)}\r`) });

  const scrollback = async () =>
    Buffer.from((await serial().call('Read', { stream: '', position: 0n })).data).toString();
  await expect.poll(scrollback).toMatch(/\na{1024}: command not found/);
  expect(await scrollback()).toHaveLength(2048);
});

test('16 power requests wait, and one for off is still taken', async () => {
  await host(bmc).set('RequestedHostTransition', 'On');
  await untilBooted(bmc, 1);
  await ipmi(bmc, 'chassis power cycle');
  await expect.poll(() => truth(bmc).get('Powered')).toBe(false);

  // The same request twice in a row would count as one.
  const request = (n) => host(bmc).set('RequestedHostTransition', n % 2 ? 'On' : 'Reboot');
  await inTurn(15, request);
  await expect(request(15)).rejects.toThrow('16 power requests');
  expect(await ipmi(bmc, 'chassis power off')).toContain('Down/Off');
});
