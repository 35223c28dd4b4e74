// The curl lines of OpenBMC's host management manual of 2016, in a shell, with only the host changed.

import { output, PASSWORD, run, tempDir } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { OLD, startBoth } from './support.ts';

const POST = `curl -b cjar -k -H "Content-Type: application/json" -X POST -d '{"data" : []}'`;
const EVENTS = `${OLD}/records/events`;

let bmc;
let old;
let cwd;

async function shell(line) {
  const aimed = line.replace('https://bmc', bmc.endpoints.https);
  return JSON.parse(await output(run('sh', ['-c', aimed], { cwd, env: { no_proxy: '*' } })));
}

async function data(line) {
  const reply = await shell(line);
  expect(reply).toEqual({ data: reply.data, message: '200 OK', status: 'ok' });
  return reply.data;
}

const fillJar = () =>
  shell(`curl -c cjar -k -X POST -H "Content-Type: application/json" \
    -d '{"data": ["root", "${PASSWORD}"]}' https://bmc/login`);

beforeAll(async () => {
  ({ bmc, old } = await startBoth());
  cwd = tempDir();
  await fillJar();
});

test('the inventory', async () => {
  const all = await data('curl -b cjar -k https://bmc/org/openbmc/inventory/enumerate');
  const one = await data(
    'curl -b cjar -k https://bmc/org/openbmc/inventory/system/chassis/motherboard',
  );

  expect(one).toMatchObject({ version: 'B2', fault: 'False', present: 'True' });
  expect(all[`${OLD}/inventory/system/chassis/motherboard`]).toEqual(one);
  expect(Object.keys(all)).toContain(`${OLD}/inventory/system/chassis/motherboard/cpu0`);
  for (const item of Object.values(all)) {
    expect(item).toMatchObject({ version: expect.any(String), fault: 'False', present: 'True' });
  }
});

test('the sensors', async () => {
  const all = await data('curl -c cjar -b cjar -k https://bmc/org/openbmc/sensors/enumerate');
  const one = await data(
    'curl -c cjar -b cjar -k https://bmc/org/openbmc/sensors/temperature/ambient',
  );
  const common = {
    value: 22.5,
    units: 'C',
    warning_upper: 40,
    warning_lower: 5,
    critical_upper: 45,
    critical_lower: 0,
    threshold_state: 'NORMAL',
    worst_threshold_state: 'NORMAL',
  };
  expect(one).toMatchObject(common);

  const sensors = Object.entries(all).filter(([path]) => path !== `${OLD}/sensors`);
  expect(sensors).toHaveLength(32);
  for (const [path, sensor] of sensors) {
    expect(Object.keys(sensor), path).toEqual(expect.arrayContaining(Object.keys(common)));
  }
});

test("the manual's sensor lines, whose -c sends no cookie, get nothing without a login", async () => {
  for (const path of ['enumerate', 'temperature/ambient']) {
    const reply = await shell(`curl -c cjar -k https://bmc/org/openbmc/sensors/${path}`);
    expect(reply).toMatchObject({ message: '401 Unauthorized', status: 'error' });
  }
  await fillJar();
});

test('the event records', async () => {
  const list = () => data('curl -b cjar -k https://bmc/org/openbmc/records/events/');
  const message = 'A systemevent has experienced a unrecoverable error';
  const association = `${OLD}/inventory/system/systemevent`;
  expect(await list()).toEqual([]);

  for (const id of [1, 2, 3]) {
    const sent = [message, 'unrecoverable error', association, [0, id, 255]];
    expect(await old.call('records/events', 'acceptHostMessage', ...sent)).toBe(id);
  }
  expect(await list()).toEqual([`${EVENTS}/1`, `${EVENTS}/2`, `${EVENTS}/3`]);
  expect(await data('curl -b cjar -k https://bmc/org/openbmc/records/events/1')).toEqual({
    association,
    debug_data: [0, 1, 255],
    message,
    reported_by: 'Host',
    severity: 'unrecoverable error',
    time: expect.stringMatching(/^\d{4}:\d\d:\d\d \d\d:\d\d:\d\d$/),
  });

  await data(`${POST} https://bmc/org/openbmc/records/events/1/action/delete`);
  expect(await list()).toEqual([`${EVENTS}/2`, `${EVENTS}/3`]);

  await data(`${POST} https://bmc/org/openbmc/records/events/action/clear`);
  expect(await list()).toEqual([]);
});
