// A whole BMC whose flash can be made to stall or fail.

import { ActivationProgress } from '@pilotlight/interfaces/software';
import { HOST_PATH, Host } from '@pilotlight/interfaces/state';
import { output, TestBmc } from '@pilotlight/testing';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { archiveOf, imageOf } from './support/archives.ts';
import { Software } from './support/bench.ts';
import { flashFaults } from './support/faults.ts';
import { acrossReboot, askForReboot } from './support/whole-bmc.ts';

let bmc;
let software;
let faults;

beforeAll(async () => {
  faults = flashFaults();
  bmc = await TestBmc.start({ env: faults.env });
  software = new Software(bmc);
});

beforeEach(() => () => faults.set({}));

/** Activates a version as far as its first write. */
async function stall(version, purpose = 'BMC') {
  faults.set({ hold: true });
  const id = await software.add(archiveOf(version, purpose, imageOf(version, 600_000)));
  await software.outcome(id);
  await software.request(id);
  await expect.poll(() => software.at(id, ActivationProgress).get('Progress')).toBeGreaterThan(0);
  return id;
}

const power = () => output(bmc.ipmitool('chassis', 'power', 'status'));
const hostState = () => bmc.mapper.client(Host, HOST_PATH).get('CurrentHostState');
const logged = (from) => () => bmc.up.stderr.slice(from);

test('nothing else may touch the flash or the image meanwhile', async () => {
  const other = await software.add(archiveOf('v9'));
  await software.outcome(other);
  const id = await stall('v2');

  await expect(software.request(other)).rejects.toThrow(/busy: v2 is being activated/);
  await expect(software.delete(id)).rejects.toThrow(/is being activated/);
  await expect(software.add(archiveOf('v2'))).rejects.toThrow(/already being activated/);

  faults.set({});
  expect(await software.outcome(id)).toBe('Active');
  expect(await software.state(other)).toBe('Ready');
  await expect(software.request(id, 'None')).rejects.toThrow(/is installed; delete it/);
});

test('an abort stops the write, and the running version is the one that boots', async () => {
  const id = await stall('v3');
  const aborted = software.request(id, 'None');
  // A round trip behind the request.
  expect(await software.state(id)).toBe('Activating');
  faults.set({});
  await aborted;

  expect(await software.state(id)).toBe('Failed');
  expect((await software.failure(id)).Cause).toBe('org.pilotlight.Software.Error.Aborted');
  expect(software.slot('bmc-b').length).toBeLessThan(600_000);
  expect(await software.listed('bmc/active')).toEqual(['v1.0']);
  expect(await software.activate(id)).toBe('Active');
});

test.each([
  ['fail', /EIO/],
  ['corrupt', /did not read back/],
])('a flash that is made to %s gives Failed, an event, and a retry', async (fault, reason) => {
  faults.set({ [fault]: true });
  const id = await software.add(archiveOf(fault));

  expect(await software.activate(id)).toBe('Failed');
  expect((await software.failure(id)).Reason).toMatch(reason);
  expect(await software.listed('bmc/active')).toEqual(['v1.0']);
  const events = async () => (await bmc.http('GET', '/xyz/openbmc_project/logging/enumerate')).body;
  await expect.poll(async () => JSON.stringify(await events())).toMatch(reason);

  faults.set({});
  expect(await software.activate(id)).toBe('Active');
  expect(await software.failure(id)).toEqual({ Cause: '', Reason: '' });
});

test("power-on waits for the host's firmware, and then the host has the new version", async () => {
  await stall('v2', 'Host');
  const since = logged(bmc.up.stderr.length);
  await output(bmc.ipmitool('chassis', 'power', 'on'));
  await expect.poll(since).toMatch(/The boot waits for the activation/);
  expect(await power()).toMatch(/is off/);

  faults.set({});
  await expect.poll(hostState).toBe('Running');
  expect(await software.listed('bios/functional')).toEqual(['v2']);

  await output(bmc.ipmitool('chassis', 'power', 'off'));
  await expect.poll(power).toMatch(/is off/);
});

test("power-on does not wait for the BMC's firmware", async () => {
  const id = await stall('v4');
  await output(bmc.ipmitool('chassis', 'power', 'on'));
  await expect.poll(hostState).toBe('Running');
  expect(await software.state(id)).toBe('Activating');

  faults.set({});
  expect(await software.outcome(id)).toBe('Active');
});

test.each([
  ['BMC', 'bmc'],
  ['Host', 'bios'],
])('a BMC reboot waits for a %s activation', async (purpose, collection) => {
  const id = await stall('v5', purpose);
  const since = logged(bmc.up.stderr.length);

  await acrossReboot(bmc, async () => {
    await askForReboot(bmc);
    await expect.poll(since).toMatch(/reboot waits for the activation/);
    expect(await software.state(id)).toBe('Activating');
    expect(since()).not.toMatch(/Rebooting/);
    faults.set({});
  });
  expect(await software.listed(`${collection}/active`)).toContain('v5');
  expect(await software.priority(id)).toBe(0);
});
