import { join } from 'node:path';
import { output, PASSWORD, TestBmc, tempDir } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { archiveOf, idOf, PURPOSE, sh } from './support/archives.ts';
import { Software } from './support/bench.ts';
import { erased, GUARD, usedPnor } from './support/pnor.ts';
import { acrossReboot, askForReboot, put } from './support/whole-bmc.ts';

const SOFTWARE = '/xyz/openbmc_project/software';
const ACTIVATION = 'xyz.openbmc_project.Software.Activation';
const pathOf = (...release) => `${SOFTWARE}/${idOf(...release)}`;

let bmc;
let software;

beforeAll(async () => {
  bmc = await TestBmc.start();
  software = new Software(bmc);
});

const get = async (path) => (await bmc.http('GET', path)).body.data;
const set = async (path, data) => (await bmc.http('PUT', path, { data })).status;
const endpoints = async (path) => (await get(path)).endpoints.toSorted();
const revision = async () =>
  /Firmware Revision *: (.*)/.exec(await output(bmc.ipmitool('mc', 'info')))[1];

test('a version is uploaded, found, activated, booted, and switched away from', async () => {
  const [old, fresh, host] = [pathOf('v1.0'), pathOf('v2.7'), pathOf('v1.0', 'Host')];
  expect(await revision()).toBe('1.00');

  // Upload a new version.
  expect(await put(bmc, archiveOf('v2.7'), `${SOFTWARE}/`)).toMatchObject({
    status: 'ok',
    data: idOf('v2.7'),
  });
  await expect
    .poll(() => get(fresh))
    .toMatchObject({
      Version: 'v2.7',
      Purpose: `${PURPOSE}.BMC`,
      Activation: `${ACTIVATION}.Activations.Ready`,
      Path: expect.stringContaining(`/tmp/images/${idOf('v2.7')}`),
    });

  // Find all versions, then the active ones, and follow one to its version.
  expect(await get(`${SOFTWARE}/`)).toEqual(expect.arrayContaining([old, fresh, host]));
  expect(await endpoints(`${SOFTWARE}/active`)).toEqual([old, host].sort());
  expect(await endpoints(`${old}/software_version`)).toContain(old);

  // Activate it.
  expect(
    await set(`${fresh}/attr/RequestedActivation`, `${ACTIVATION}.RequestedActivations.Active`),
  ).toBe(200);
  await expect
    .poll(() => get(fresh))
    .toMatchObject({ Activation: `${ACTIVATION}.Activations.Active`, Priority: 0 });
  expect(await get(`${old}/attr/Priority`)).toBe(1);

  // Find all versions on a managed element.
  const [item] = await endpoints(`${fresh}/item`);
  expect(item).toMatch(/^\/xyz\/openbmc_project\/inventory\/.*bmc$/);
  expect(await endpoints(`${item}/active_image`)).toEqual([old, fresh].sort());
  expect(await endpoints(`${item}/activation`)).toEqual([old, fresh].sort());
  expect(await endpoints(`${fresh}/inventory`)).toEqual([item]);

  expect(await revision()).toBe('1.00');
  await acrossReboot(bmc, () => askForReboot(bmc));
  expect(await revision()).toBe('2.07');
  expect(await endpoints(`${SOFTWARE}/bmc/functional`)).toEqual([fresh]);

  // Switch the primary image.
  expect(await set(`${old}/attr/Priority`, 0)).toBe(200);
  expect(await get(`${fresh}/attr/Priority`)).toBe(1);
  await acrossReboot(bmc, () => askForReboot(bmc));
  expect(await revision()).toBe('1.00');

  expect((await bmc.http('DELETE', old)).status).toBe(403);
  expect((await bmc.http('DELETE', fresh)).status).toBe(200);
  expect((await get(`${SOFTWARE}/list`)).filter((path) => path.startsWith(fresh))).toEqual([]);
});

test('an upload that is refused is told why, and leaves no file', async () => {
  const cut = archiveOf('v3');
  sh(`truncate -s 3000 ${cut}`);

  expect(await put(bmc, cut)).toMatchObject({
    message: '400 Bad Request',
    data: { description: 'The archive is cut off' },
  });
  expect(await put(bmc, archiveOf('v1.0'))).toMatchObject({
    message: '409 Conflict',
    data: { description: expect.stringMatching(/v1.0 .* is already installed/) },
  });
  expect(software.staged()).toEqual([]);
});

test('GARD records are cleared with busctl, and with curl', async () => {
  const gard = '/org/open_power/control/gard';
  const { https } = bmc.endpoints;
  const jar = join(tempDir(), 'cjar');
  const json = ['-H', 'Content-Type: application/json', '-X', 'POST', '-d'];
  await output(bmc.curl('-c', jar, ...json, `{"data":["root","${PASSWORD}"]}`, `${https}/login`));

  await software.install(archiveOf('v2', 'Host', usedPnor()));
  const reset = ['xyz.openbmc_project.Common.FactoryReset', 'Reset'];
  await output(bmc.busctl('call', 'org.open_power.Software.Host.Updater', gard, ...reset));
  expect(software.slot('host-b').equals(erased(GUARD))).toBe(true);

  await software.install(archiveOf('v3', 'Host', usedPnor()));
  expect(software.slot('host-a').equals(usedPnor())).toBe(true);
  const reply = await output(
    bmc.curl('-b', jar, ...json, '{"data":[]}', `${https}${gard}/action/Reset`),
  );
  expect(JSON.parse(reply).status).toBe('ok');
  expect(software.slot('host-a').equals(erased(GUARD))).toBe(true);
});

test('a factory reset takes effect at the next boot, once, and keeps the firmware', async () => {
  const applyTime = `${SOFTWARE}/apply_time/attr/RequestedApplyTime`;
  const immediate = 'xyz.openbmc_project.Software.ApplyTime.RequestedApplyTimes.Immediate';
  const installed = await endpoints(`${SOFTWARE}/active`);
  await set(applyTime, immediate);

  expect((await bmc.http('POST', `${SOFTWARE}/action/Reset`, { data: [] })).status).toBe(200);
  expect(await get(applyTime)).toBe(immediate);
  await acrossReboot(bmc, () => askForReboot(bmc));
  expect(await get(applyTime)).toMatch(/OnReset$/);
  expect(await endpoints(`${SOFTWARE}/active`)).toEqual(installed);

  await set(applyTime, immediate);
  await acrossReboot(bmc, () => askForReboot(bmc));
  expect(await get(applyTime)).toBe(immediate);
});
