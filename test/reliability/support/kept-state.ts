// State folders that hold something in every file that a service can store.

import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { output, PASSWORD, run, type TestBmc, tempDir } from '@pilotlight/testing';
import { expect } from 'vitest';
import { clientsOf, fieldsOf, ROOT as REST } from '../../ipmi/clients.ts';
import { ipmi } from '../../power/machine.ts';
import { ACCOUNTS, basic, MANAGER, ROOT, SYSTEM, serve } from '../../redfish/support.ts';
import { GUEST, openDoors } from './doors.ts';
import { Model } from './model.ts';

export const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url));

/** Oldest first. */
export const RELEASES = readdirSync(FIXTURES)
  .filter((name) => statSync(join(FIXTURES, name)).isDirectory())
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));

const CERTIFICATE = `${MANAGER}/NetworkProtocol/HTTPS/Certificates/1`;
const NIC = `${MANAGER}/EthernetInterfaces/eth0`;
const DRIVE = `${SYSTEM}/VirtualMedia/CD`;
const SUBSCRIPTIONS = `${ROOT}/EventService/Subscriptions`;
const THRESHOLD = `${REST}/sensors/temperature/ambient/attr/WarningHigh`;
const WORST_STATE = '/org/openbmc/sensors/temperature/pcie/attr/worst_threshold_state';
const LOOPBACK_ORIGIN = /http:\/\/127\.0\.0\.1:\d+/g;

/** Takes events, and serves a small image. */
const startServer = () => serve((_, response) => response.end('Not a real disc.\n'));

/** The paths of the files in a folder, from that folder. */
export const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1))
    .sort();

/** A copy of a release's state folder, whose events go to a server of this test. */
export async function copyOfState(release: string): Promise<string> {
  const folder = tempDir();
  cpSync(join(FIXTURES, release, 'state'), folder, { recursive: true });

  const file = join(folder, 'web', 'events.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace(LOOPBACK_ORIGIN, await startServer()));
  return folder;
}

/** Changes, through the front doors, something in each stored file. */
export async function furnish(bmc: TestBmc): Promise<void> {
  const doors = openDoors(bmc.endpoints);
  const { sim } = clientsOf(bmc);
  const origin = await startServer();
  async function send(method, path, body) {
    const { status, text } = await doors.admin().send(method, path, body);
    expect(status, `${path}: ${text}`).toBeLessThan(300);
  }

  await ipmi(bmc, 'mc reset cold');
  await bmc.up.until(() => bmc.up.stderr.includes('The BMC is back'));

  const model = await Model.prepare(doors);
  const writes = { boot: 'Network', policy: 'Restore', identify: true, role: 'priv-operator' };
  for (const [fact, value] of Object.entries(writes)) {
    await model.write({ door: 'ipmi', fact, value });
  }
  for (const door of ['ipmi', 'rest', 'legacy']) await doors.doors[door].write.addEvent(undefined);
  await doors.doors.rest.write.deleteEvent(3);

  await sim.call('Set', { sensor: 'pcie', value: 65 });
  await expect.poll(async () => (await doors.admin().read(WORST_STATE)).data).toBe('WARNING');
  await send('PUT', THRESHOLD, { data: 38_000 });

  await ipmi(bmc, 'mc setsysinfo system_name node-17');
  await ipmi(bmc, 'sol set retry-count 3 1');
  // Set Channel Access, there and back: any other limit would keep `survey` out.
  for (const limit of ['0x43', '0x44']) await ipmi(bmc, `raw 0x06 0x40 1 0 ${limit}`);
  await ipmi(bmc, 'raw 0x0a 0x49 0 0 0 0x40'); // Set SEL Time
  await ipmi(bmc, 'sdr elist');

  await send('PUT', `${REST}/logging/settings/attr/QuiesceOnHwError`, { data: true });
  await send('PUT', `${REST}/software/apply_time/attr/RequestedApplyTime`, {
    data: 'xyz.openbmc_project.Software.ApplyTime.RequestedApplyTimes.Immediate',
  });
  await send('PATCH', `${ROOT}/SessionService`, { SessionTimeout: 600 });
  await send('PATCH', NIC, { HostName: 'rack7', MTUSize: 9000 });
  await send('POST', `${DRIVE}/Actions/VirtualMedia.InsertMedia`, { Image: `${origin}/os.iso` });
  await send('POST', SUBSCRIPTIONS, { Destination: origin, Protocol: 'Redfish', Context: 'kept' });
  await doors.admin().with(basic(GUEST, 'wrong')).get(SYSTEM);

  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout -';
  const pair = await output(
    run('openssl', [...request.split(' '), '-days', '36500', '-subj', '/CN=throw-away']),
  );
  await send('POST', `${ROOT}/CertificateService/Actions/CertificateService.ReplaceCertificate`, {
    CertificateString: pair,
    CertificateType: 'PEM',
    CertificateUri: { '@odata.id': CERTIFICATE },
  });

  await model.write({ door: 'rest', fact: 'power', value: 'On' });
  await expect.poll(async () => (await doors.doors.rest.read()).power).toBe('On');
}

/** All that `furnish` has changed, as the front doors tell it. */
export async function survey(bmc: TestBmc) {
  const { doors, admin } = openDoors(bmc.endpoints);
  const read = (path) => admin().read(path);
  const data = async (path) => (await read(path)).data;

  const { HostName, MTUSize } = await read(NIC);
  const { Inserted, ImageName } = await read(DRIVE);
  const [subscription] = (await read(`${SUBSCRIPTIONS}?$expand=.`)).Members;
  const audit = await read(`${MANAGER}/LogServices/Audit/Entries`);
  const selTime = await ipmi(bmc, 'raw 0x0a 0x48');

  return {
    ...(await doors.ipmi.read()),
    guestLogin: (await admin().with(basic(GUEST, PASSWORD)).get(`${ACCOUNTS}/${GUEST}`)).status,
    guid: (await read(SYSTEM)).UUID,
    firmware: (await read(MANAGER)).FirmwareVersion,
    certificate: (await read(CERTIFICATE)).CertificateString,
    sessionTimeout: (await read(`${ROOT}/SessionService`)).SessionTimeout,
    subscription: subscription?.Context,
    isInsertAudited: JSON.stringify(audit).includes('InsertMedia'),
    firstEvent: await data(`${REST}/logging/entry/1/attr/Timestamp`),
    quiesces: await data(`${REST}/logging/settings/attr/QuiesceOnHwError`),
    applyTime: await data(`${REST}/software/apply_time/attr/RequestedApplyTime`),
    threshold: await data(THRESHOLD),
    worstState: await data(WORST_STATE),
    systemName: (await ipmi(bmc, 'mc getsysinfo system_name')).trim(),
    solRetries: fieldsOf(await ipmi(bmc, 'sol info 1'))['Retry Count'],
    selClockIsBehind:
      Buffer.from(selTime.replace(/\s/g, ''), 'hex').readUInt32LE() < Date.now() / 1000 - 3600,
    sensorNumber: /^pcie +\| (\w+)/m.exec(await ipmi(bmc, 'sdr elist'))?.[1],
    ...{ HostName, MTUSize, Inserted, ImageName },
  };
}
