// PILOTLIGHT_TEST_SOAK_MINUTES=20 runs the long form.

import { setTimeout as delay } from 'node:timers/promises';
import { PASSWORD, TestBmc } from '@pilotlight/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { closeScope, openScope } from '../../packages/testing/src/cleanup.ts';
import { clientsOf } from '../ipmi/clients.ts';
import { quickBoard } from '../power/machine.ts';
import { CHASSIS, SESSIONS } from '../redfish/support.ts';
import { openDoors } from './support/doors.ts';
import { anyWrite, Model } from './support/model.ts';
import { busPidOf, descriptorsOf, memoryOf } from './support/processes.ts';

const MINUTES = Number(process.env.PILOTLIGHT_TEST_SOAK_MINUTES ?? 0);
const SAMPLES = MINUTES ? 20 : 2;
const PAUSE_MS = MINUTES ? 500 : 0;
const WRITES_PER_ROUND = 5;
const PROBE = new URL('support/heap-probe.mjs', import.meta.url);

/** By how many MiB the last quarter's median may be above the third's. */
const SLACK = { data: 0.5, code: 1, resident: 10, busResident: 0.5 };

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Clients that come and go, some of them without a goodbye. */
async function visit(bmc: TestBmc, admin): Promise<void> {
  const { headers } = await admin.post(SESSIONS, { UserName: 'root', Password: PASSWORD });
  await admin.events('/redfish/v1/EventService/SSE');
  await (await admin.websocket('/subscribe')).send('{"paths": ["/xyz/openbmc_project"]}');
  await admin.websocket('/console0');
  await admin.read(`${CHASSIS}/Sensors?$expand=.`);
  await admin.read('/xyz/openbmc_project/sensors/enumerate');
  await admin.read('/metrics');
  expect((await admin.get('/redfish/v1/Nothing')).status).toBe(404);
  expect((await admin.delete(headers.location)).status).toBeLessThan(300);
  expect((await bmc.ipmitool('-N', '30', 'sdr', 'elist')).code).toBe(0);
  expect((await bmc.busctl('tree', 'xyz.openbmc_project.Settings')).code).toBe(0);
}

test('memory and descriptors stay flat', { timeout: (MINUTES + 5) * 60_000 }, async () => {
  const env = { NODE_OPTIONS: `--expose-gc --import=${PROBE}` };
  const bmc = await TestBmc.start({ args: quickBoard(), env });
  const { pid } = bmc.endpoints;
  const busPid = await busPidOf(bmc);
  const { sim } = clientsOf(bmc);
  const doors = openDoors(bmc.endpoints);
  const model = await Model.prepare(doors);
  const writes = fc.sample(anyWrite(doors), { numRuns: 1000, unbiased: true });
  let rounds = 0;

  async function round(): Promise<void> {
    openScope();
    for (let count = 0; count < WRITES_PER_ROUND; count++) {
      await model.write(writes[(rounds * WRITES_PER_ROUND + count) % writes.length]);
    }
    await model.expectAgreement({ isRecovering: true });
    await sim.call('Set', { sensor: 'pcie', value: rounds++ % 2 ? 40 : 75 });
    await visit(bmc, doors.admin());
    await closeScope();
    doors.hangUp();
    await delay(PAUSE_MS);
  }

  async function measure() {
    // A running host holds both ends of its IPMI socket, so all samples are of one that is off.
    await model.write({ door: 'redfish', fact: 'power', value: 'Off' });
    await model.expectAgreement();
    doors.hangUp();

    bmc.up.stdout = '';
    bmc.up.child.kill('SIGUSR2');
    const [, data, code] = await bmc.up.until(() =>
      /data bytes (\d+), code bytes (\d+)\n/.exec(bmc.up.stdout),
    );
    return {
      rounds,
      descriptors: descriptorsOf(pid),
      busDescriptors: descriptorsOf(busPid),
      data: Number(data) / 2 ** 20,
      code: Number(code) / 2 ** 20,
      resident: memoryOf(pid, 'RssAnon'),
      busResident: memoryOf(busPid, 'RssAnon'),
    };
  }

  const samples = [];
  const began = performance.now();
  while (samples.length < SAMPLES) {
    const due = began + ((samples.length + 1) / SAMPLES) * MINUTES * 60_000;
    do await round();
    while (performance.now() < due);
    samples.push(await measure());
  }
  if (MINUTES) console.table(samples);

  // A sensor's file or a closing socket is open for a moment; what has leaked stays.
  const [first] = samples;
  await expect.poll(() => descriptorsOf(pid)).toBeLessThanOrEqual(first.descriptors);
  await expect.poll(() => descriptorsOf(busPid)).toBeLessThanOrEqual(first.busDescriptors);

  // It takes minutes to fill the caches and compile the code, so the quick form ends here.
  if (!MINUTES) return;
  for (const [figure, slack] of Object.entries(SLACK)) {
    const all = samples.map((sample) => sample[figure]);
    const growth =
      median(all.slice(SAMPLES * 0.75)) - median(all.slice(SAMPLES / 2, SAMPLES * 0.75));
    expect(growth, figure).toBeLessThanOrEqual(slack);
  }
});
