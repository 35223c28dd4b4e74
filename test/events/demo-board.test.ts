import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { leafOf } from '@pilotlight/bus';
import { INVENTORY_PATH, InventoryItem } from '@pilotlight/interfaces/inventory';
import { LED_GROUPS_PATH, LedGroup } from '@pilotlight/interfaces/led';
import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import { CD_DRIVE_PATH, DEFAULT_LUN, VirtualMedia } from '@pilotlight/interfaces/virtual-media';
import { defer, output, PASSWORD, TestBmc, tempDir } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';

const LOG = '/xyz/openbmc_project/logging';
const SUPPLY = `${INVENTORY_PATH}/system/chassis/powersupply0`;
const NOT_PRESENT = 'xyz.openbmc_project.Inventory.Error.NotPresent';
const OK = { message: '200 OK', status: 'ok' };

let bmc: TestBmc;
let jar: string;

/** curl with a cookie jar, as OpenBMC's own examples use it. */
async function rest(path: string, method?: string, data?: unknown) {
  const body = ['-H', 'Content-Type: application/json', '-d', JSON.stringify({ data })];
  const request = method ? ['-X', method, ...body] : [];
  return JSON.parse(
    await output(bmc.curl('-c', jar, '-b', jar, ...request, bmc.endpoints.https + path)),
  );
}

function ledShows(name: string) {
  const read = (file: string) =>
    readFileSync(join(bmc.site.root, 'sys/class/leds', name, file), 'utf8').trim();
  if (read('trigger') === 'timer') return `blink ${read('delay_on')}/${read('delay_off')}`;
  return read('brightness') === '0' ? 'off' : 'on';
}

beforeAll(async () => {
  bmc = await TestBmc.start();
  jar = join(tempDir(), 'cjar');
  expect(await rest('/login', 'POST', ['root', PASSWORD])).toMatchObject(OK);
});

test('the event log is listed, read, deleted from and cleared over REST', async () => {
  await rest(`${LOG}/action/DeleteAll`, 'POST', []);
  await output(bmc.cli('logging', 'create', NOT_PRESENT, '--callout', SUPPLY, '_PID=1136'));
  await output(bmc.cli('logging', 'create', 'org.example.Second'));

  expect(await rest(`${LOG}/entry/`)).toEqual({
    data: [`${LOG}/entry/1`, `${LOG}/entry/2`],
    ...OK,
  });
  expect(await rest(`${LOG}/entry/1`)).toMatchObject({
    data: {
      AdditionalData: [`CALLOUT_INVENTORY_PATH=${SUPPLY}`, '_PID=1136'],
      Id: 1,
      Message: NOT_PRESENT,
      Resolved: 0,
      Severity: 'xyz.openbmc_project.Logging.Entry.Level.Error',
      Timestamp: expect.any(Number),
      associations: [['callout', 'fault', SUPPLY]],
    },
    ...OK,
  });
  await expect
    .poll(() => ['fault_powersupply0', 'fault_front'].map(ledShows))
    .toEqual(['on', 'on']);

  expect(await rest(`${LOG}/entry/1/action/Delete`, 'POST', [])).toMatchObject(OK);
  expect((await rest(`${LOG}/entry/`)).data).toEqual([`${LOG}/entry/2`]);
  await expect
    .poll(() => ['fault_powersupply0', 'fault_front'].map(ledShows))
    .toEqual(['off', 'off']);

  expect(await rest(`${LOG}/action/DeleteAll`, 'POST', [])).toMatchObject(OK);
  expect((await rest(`${LOG}/list`)).data.join()).not.toContain('/entry/');
});

test('asserting enclosure_identify blinks the front and rear LEDs', async () => {
  const asserted = `${LED_GROUPS_PATH}/enclosure_identify/attr/asserted`;

  expect(await rest(asserted, 'PUT', true)).toMatchObject(OK);
  for (const led of ['id_front', 'id_rear']) {
    expect(ledShows(led)).toBe('blink 500/500');
    expect((await rest(`/xyz/openbmc_project/led/physical/${led}`)).data).toMatchObject({
      DutyOn: 50,
      State: 'xyz.openbmc_project.Led.Physical.Action.Blink',
    });
  }

  await rest(asserted, 'PUT', false);
  expect(['id_front', 'id_rear'].map(ledShows)).toEqual(['off', 'off']);
});

test('the state LEDs follow the BMC and the power', async () => {
  await expect.poll(() => ['heartbeat', 'power'].map(ledShows)).toEqual(['blink 200/1800', 'off']);
  await output(bmc.ipmitool('power', 'on'));
  await expect.poll(() => ledShows('power')).toBe('on');
});

test('every part has a fault group', async () => {
  const parts = await bmc.mapper.subtreePaths(`${INVENTORY_PATH}/system/chassis`, [InventoryItem]);
  const groups = (await bmc.mapper.subtreePaths(LED_GROUPS_PATH, [LedGroup])).map(leafOf);

  expect(parts).toContain(SUPPLY);
  expect(parts.map(leafOf).filter((part) => !groups.includes(`${part}_fault`))).toEqual([]);
});

test("a medium outlasts a reboot of the BMC, and the drive is out of REST's reach", async () => {
  const server = createServer((_, response) => response.end('an image'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/os.iso`;

  const refusal = await rest(`${CD_DRIVE_PATH}/action/InsertFile`, 'POST', ['/os.iso', url]);
  expect(refusal.status).toBe('error');
  await output(bmc.cli('virtual-media', 'insert', url));

  await bmc.mapper.client(Bmc, BMC_PATH).set('RequestedBMCTransition', 'Reboot');
  await bmc.up.until(() => bmc.up.stderr.includes('The BMC is back'));

  const drive = bmc.mapper.client(VirtualMedia, CD_DRIVE_PATH);
  await expect.poll(() => drive.getAll()).toMatchObject({ State: 'Inserted', Image: url });
  const medium = readFileSync(join(bmc.site.root, DEFAULT_LUN, 'file'), 'utf8').trim();
  expect(readFileSync(medium, 'utf8')).toBe('an image');
});
