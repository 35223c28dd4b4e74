import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { UPLOADS_FOLDER } from '@pilotlight/interfaces/software';
import { output, PASSWORD, tempDir } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { archiveOf, idOf } from '../firmware/support/archives.ts';
import { acrossReboot } from '../firmware/support/whole-bmc.ts';
import { basic, MANAGER, outcome, ROOT, SYSTEM, serve, startRedfish } from './support.ts';

const SERVICE = `${ROOT}/UpdateService`;
const INVENTORY = `${SERVICE}/FirmwareInventory`;
const SIMPLE_UPDATE = `${SERVICE}/Actions/UpdateService.SimpleUpdate`;

let redfish;
let bmc;
let admin;
beforeAll(async () => {
  redfish = await startRedfish();
  ({ bmc, admin } = redfish);
});

const push = (content) =>
  admin.with({ 'content-type': 'application/octet-stream' }).post(`${SERVICE}/update`, content);

/** With curl's `-F` parts. */
async function multipart(...parts) {
  const request = [
    '-u',
    `root:${PASSWORD}`,
    '-w',
    '\n%{http_code}',
    ...parts.flatMap((part) => ['-F', part]),
  ];
  const reply = await output(bmc.curl(...request, `${admin.origin}${SERVICE}/update-multipart`));
  const [text, status] = reply.split('\n');
  return { status: Number(status), body: JSON.parse(text) };
}

const parameters = (values) => `UpdateParameters=${JSON.stringify(values)};type=application/json`;

/** What the task's monitor says in the end. */
async function finished({ status, body }) {
  expect(status, JSON.stringify(body)).toBe(202);
  await expect.poll(async () => (await admin.get(body.TaskMonitor)).status).not.toBe(202);
  return admin.get(body.TaskMonitor);
}

const running = async () => (await admin.read(MANAGER)).FirmwareVersion;
const restart = () =>
  acrossReboot(bmc, async () => {
    const reply = await admin.post(`${MANAGER}/Actions/Manager.Reset`, {
      ResetType: 'GracefulRestart',
    });
    expect(reply.status).toBe(204);
  });

test('a pushed image runs after a reset, and the other slot after a switch', async () => {
  const before = await admin.read(MANAGER);
  const reply = await push(readFileSync(archiveOf('v2')));
  expect(reply.headers.location).toBe(`${ROOT}/TaskService/Tasks/${reply.body.Id}/Monitor`);

  const { body: task } = await finished(reply);
  expect(task).toMatchObject({ TaskState: 'Completed', TaskStatus: 'OK', PercentComplete: 100 });
  expect(task.Messages.map(({ MessageId }) => MessageId)).toContain('Base.1.19.ResetRequired');
  expect(await running()).toBe(before.FirmwareVersion);
  await restart();
  expect(await running()).toBe('v2');
  expect(outcome(await admin.delete(`${INVENTORY}/${idOf('v2')}`))).toBe('409 ResourceInUse');

  const Links = { ActiveSoftwareImage: before.Links.ActiveSoftwareImage };
  expect((await admin.patch(MANAGER, { Links })).body.Links).toMatchObject(Links);
  await restart();
  expect(await running()).toBe(before.FirmwareVersion);
  expect((await admin.delete(`${INVENTORY}/${idOf('v2')}`)).status).toBe(204);
  expect((await admin.get(`${INVENTORY}/${idOf('v2')}`)).status).toBe(404);
});

test("bmclib's multipart push updates the host", async () => {
  const options = { Targets: [], '@Redfish.OperationApplyTime': 'OnReset', Oem: {} };
  const reply = await multipart(parameters(options), `UpdateFile=@${archiveOf('h2', 'Host')}`);
  expect((await finished(reply)).status).toBe(200);
  expect((await admin.read(SYSTEM)).BiosVersion).toBe('h2');
});

test('a refused upload says why, and leaves nothing behind', async () => {
  const before = await admin.read(INVENTORY);
  const file = `UpdateFile=@${archiveOf('v3')}`;
  const broken = admin.with({ 'content-type': 'multipart/form-data; boundary=x' });
  const cutOff = '--x\r\nContent-Disposition: form-data; name="UpdateFile"\r\n\r\nabc';

  const replies = [
    await push('not an archive'),
    await push(readFileSync(archiveOf('h2', 'Host'))),
    await multipart(parameters({})),
    await multipart(file, file),
    await multipart(file, parameters({ Targets: ['/elsewhere'] })),
    await multipart(parameters({ Targets: [SYSTEM] }), file),
    await multipart(`UpdateParameters=@${tempDir({ bad: '{' })}/bad`, file),
    await broken.post(`${SERVICE}/update-multipart`, cutOff),
    await admin.post(`${SERVICE}/update-multipart`, {}),
  ];
  expect(replies.map(outcome)).toEqual([
    '400 GeneralError',
    '409 GeneralError',
    '400 MissingOrMalformedPart',
    '400 MissingOrMalformedPart',
    '400 PropertyValueError',
    '400 GeneralError',
    '400 MalformedJSON',
    '400 MissingOrMalformedPart',
    '415 HeaderInvalid',
  ]);
  expect(replies[1].body.error.message).toContain('already');
  expect(await admin.read(INVENTORY)).toEqual(before);
  expect(readdirSync(join(bmc.site.root, UPLOADS_FOLDER))).toEqual([]);
});

test('SimpleUpdate logs in and follows a redirect, but does not take the password elsewhere', async () => {
  const archive = readFileSync(archiveOf('h3', 'Host'));
  const mirror = await serve((request, response) =>
    request.headers.authorization ? response.writeHead(500).end() : response.end(archive),
  );
  const origin = await serve(({ url, headers }, response) => {
    const isKnown = headers.authorization === basic('me', 'word').authorization;
    response.writeHead(url === '/image' ? (isKnown ? 302 : 401) : 404, { location: mirror }).end();
  });
  const update = async (body) => outcome(await finished(await admin.post(SIMPLE_UPDATE, body)));

  expect(await update({ ImageURI: `${origin}/other` })).toBe('400 ResourceMissingAtURI');
  expect(await update({ ImageURI: `${origin}/image` })).toBe('400 ResourceAtUriUnauthorized');
  const ImageURI = `${new URL(origin).host}/image`;
  expect(
    await update({ ImageURI, TransferProtocol: 'HTTP', Username: 'me', Password: 'word' }),
  ).toBe('200');
  expect((await admin.read(SYSTEM)).BiosVersion).toBe('h3');

  const { Members } = await admin.read(`${ROOT}/TaskService/Tasks?$expand=.`);
  expect(Members.slice(-3).map(({ TaskState }) => TaskState)).toEqual([
    'Exception',
    'Exception',
    'Completed',
  ]);
});

test('SimpleUpdate refuses a parameter that it could not honour', async () => {
  const origin = await serve((_, response) => response.end());

  for (const [parameter, request] of [
    ['ImageURI', { ImageURI: 'file:///image.tar' }],
    ['TransferProtocol', { ImageURI: origin, TransferProtocol: 'HTTPS' }],
    ['Password', { ImageURI: origin, Password: 'word' }],
    ['Username', { ImageURI: `${origin.replace('http', 'tftp')}/image`, Username: 'me' }],
  ]) {
    const reply = await admin.post(SIMPLE_UPDATE, request);
    expect(outcome(reply)).toBe('400 ActionParameterValueError');
    expect(reply.body.error.message).toContain(`Parameter ${parameter} of`);
  }
});

test('an immediate update restarts the BMC, and does not become the rule', async () => {
  const options = parameters({ '@Redfish.OperationApplyTime': 'Immediate', Targets: [MANAGER] });
  await acrossReboot(bmc, () => multipart(options, `UpdateFile=@${archiveOf('v4')}`));
  expect(await running()).toBe('v4');
  expect((await admin.read(SERVICE)).HttpPushUriOptions.HttpPushUriApplyTime.ApplyTime).toBe(
    'OnReset',
  );
});

test('a reset to defaults forgets accounts and settings', async () => {
  const user = await redfish.user('ada', 'Operator');
  await user.patch(SYSTEM, { PowerRestorePolicy: 'LastState' });

  await acrossReboot(bmc, () =>
    admin.post(`${MANAGER}/Actions/Manager.ResetToDefaults`, { ResetType: 'ResetAll' }),
  );
  expect((await user.get(SYSTEM)).status).toBe(401);
  expect((await admin.read(SYSTEM)).PowerRestorePolicy).toBe('AlwaysOff');
});
