import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { output, PASSWORD, run, tempDir } from '@pilotlight/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { untilBooted } from '../power/machine.ts';
import {
  ACCOUNTS,
  basic,
  Client,
  linksOf,
  MANAGER,
  outcome,
  RESET,
  ROOT,
  SESSIONS,
  SYSTEM,
  startRedfish,
} from './support.ts';

let redfish;
let admin;
let nobody;
beforeAll(async () => {
  redfish = await startRedfish();
  ({ admin, nobody } = redfish);
});

const canLogIn = async (name, password) =>
  (await nobody.with(basic(name, password)).get(SYSTEM)).status === 200;

describe('accounts', () => {
  test('one that is made here works over IPMI, and is gone there when it is deleted', async () => {
    await redfish.user('ada', 'Operator');
    const status = () => redfish.bmc.ipmitool('-U', 'ada', '-L', 'OPERATOR', 'power', 'status');
    expect((await status()).code).toBe(0);

    expect((await admin.delete(`${ACCOUNTS}/ada`)).status).toBe(204);
    expect([(await status()).code, await canLogIn('ada', PASSWORD)]).toEqual([1, false]);
  });

  test.each([
    [{ UserName: 'root' }, '409 ResourceAlreadyExists'],
    [{ UserName: 'no spaces' }, '400 PropertyValueError'],
    [{ Password: 'secret1' }, '400 PropertyValueError'],
    [{ Password: 'secret1\0' }, '400 PropertyValueFormatError'],
    [{ RoleId: undefined }, '400 PropertyMissing'],
  ])('a new one with %j is refused, and the password is not repeated', async (bad, expected) => {
    const reply = await admin.post(ACCOUNTS, {
      UserName: 'new',
      Password: PASSWORD,
      RoleId: 'Operator',
      ...bad,
    });
    expect(outcome(reply)).toBe(expected);
    expect(reply.text).not.toContain('secret1');
    expect(linksOf((await admin.read(ACCOUNTS)).Members)).toEqual([`${ACCOUNTS}/root`]);
  });

  test('the last administrator stays one', async () => {
    const root = `${ACCOUNTS}/root`;
    const replies = [
      await admin.delete(root),
      await admin.patch(root, { RoleId: 'Operator' }),
      await admin.patch(root, { Enabled: false }),
    ];
    expect(replies.map(outcome)).toEqual(Array(3).fill('409 ResourceInUse'));
  });

  test('a user sees only their own, and may change only its password', async () => {
    const bob = await redfish.user('bob', 'Operator');
    const [own, root] = [`${ACCOUNTS}/bob`, `${ACCOUNTS}/root`];
    const changeRoots = { NewPassword: 'mine-n0w-1', SessionAccountPassword: PASSWORD };

    expect(linksOf((await bob.read(ACCOUNTS)).Members)).toEqual([own]);
    const replies = [
      await bob.get(root),
      await bob.patch(root, { Password: 'mine-n0w-1' }),
      await bob.post(`${root}/Actions/ManagerAccount.ChangePassword`, changeRoots),
      await bob.patch(own, { RoleId: 'Administrator', Password: 'mine-n0w-1' }),
    ];
    expect(replies.map(outcome)).toEqual(Array(4).fill('403 InsufficientPrivilege'));

    expect((await bob.patch(own, { Password: 'another-0ne' })).status).toBe(200);
    expect([await canLogIn('bob', PASSWORD), await canLogIn('bob', 'another-0ne')]).toEqual([
      false,
      true,
    ]);
  });

  test("ChangePassword needs the caller's own password", async () => {
    const change = (SessionAccountPassword) =>
      admin.post(`${ACCOUNTS}/bob/Actions/ManagerAccount.ChangePassword`, {
        NewPassword: 'a-third-0ne',
        SessionAccountPassword,
      });
    expect(outcome(await change('wrong'))).toBe('400 ActionParameterValueError');
    expect(outcome(await change(PASSWORD))).toBe('204');
    expect(await canLogIn('bob', 'a-third-0ne')).toBe(true);
  });

  test('a new role holds from the very next request', async () => {
    const eve = await redfish.user('eve', 'Operator');
    expect((await eve.patch(SYSTEM, { AssetTag: 'eve' })).status).toBe(200);
    await admin.patch(`${ACCOUNTS}/eve`, { RoleId: 'ReadOnly' });
    expect((await eve.patch(SYSTEM, { AssetTag: 'eve' })).status).toBe(403);
  });

  test('failed logins lock one until it is unlocked', async () => {
    await redfish.user('tim', 'ReadOnly');
    const service = `${ROOT}/AccountService`;
    await admin.patch(service, { AccountLockoutThreshold: 2, AccountLockoutDuration: 0 });

    for (const password of ['wrong', 'wrong', PASSWORD])
      expect(await canLogIn('tim', password)).toBe(false);
    expect((await admin.read(`${ACCOUNTS}/tim`)).Locked).toBe(true);
    await admin.patch(`${ACCOUNTS}/tim`, { Locked: false });
    expect(await canLogIn('tim', PASSWORD)).toBe(true);
    await admin.patch(service, { AccountLockoutThreshold: 0 });
  });

  test('the audit log has the changes and refusals, and no log has a password', async () => {
    const { text, body } = await admin.get(`${MANAGER}/LogServices/Audit/Entries`);
    expect(body.Members.map(({ Message }) => Message)).toEqual(
      expect.arrayContaining([
        `root from Redfish 127.0.0.1: POST ${ACCOUNTS} bob Operator`,
        `bob from Redfish 127.0.0.1: PATCH ${ACCOUNTS}/root (failed)`,
        '(nobody) from D-Bus org.pilotlight.Web: create account bob: password role=Operator',
      ]),
    );
    expect(text + redfish.bmc.up.stderr).not.toMatch(/Passw0rd|-0ne/);
  });
});

describe('sessions', () => {
  test('a token works at both doors until its session is deleted', async () => {
    const session = await redfish.session();
    expect(await session.read(session.uri)).toMatchObject({ UserName: 'root', Password: null });
    expect((await session.get('/xyz/openbmc_project/state/host0')).status).toBe(200);

    expect((await session.delete(session.uri)).status).toBe(204);
    expect(outcome(await session.get(SYSTEM))).toBe('401 NoValidSession');
  });

  test("only an administrator sees or ends another user's", async () => {
    const [roots, tims] = [await redfish.session(), await redfish.session('tim')];
    expect(linksOf((await tims.read(SESSIONS)).Members)).toEqual([tims.uri]);
    expect((await tims.delete(roots.uri)).status).toBe(403);
    expect((await roots.delete(tims.uri)).status).toBe(204);
    expect((await tims.get(SYSTEM)).status).toBe(401);
  });

  test("a page's login gives cookies too, and a program's does not", async () => {
    const credentials = { UserName: 'root', Password: PASSWORD };
    expect((await nobody.post(SESSIONS, credentials)).headers['set-cookie']).toBeUndefined();

    const { headers } = await nobody
      .with({ 'x-requested-with': 'fetch' })
      .post(SESSIONS, credentials);
    const cookie = headers['set-cookie'][0].split(';')[0];
    expect((await nobody.with({ cookie }).read(headers.location)).SessionType).toBe('WebUI');
  });

  test('the idle limit is set within its range', async () => {
    const set = (SessionTimeout) => admin.patch(`${ROOT}/SessionService`, { SessionTimeout });
    expect((await set(600)).body.SessionTimeout).toBe(600);
    expect(outcome(await set(29))).toBe('400 PropertyValueOutOfRange');
  });
});

describe('the console', () => {
  test('shows what has been printed, takes keys, and closes with its account', async () => {
    await admin.post(RESET, { ResetType: 'On' });
    await untilBooted(redfish.bmc, 1);

    const { received, socket, closed } = await (await redfish.user('kim', 'Operator')).websocket(
      '/console0',
    );
    await expect.poll(() => received.join('')).toContain('host# ');
    socket.send('echo one ');
    socket.send(Buffer.from('two\r'));
    await expect.poll(() => received.join('')).toMatch(/^one two/m);

    await admin.patch(`${ACCOUNTS}/kim`, { AccountTypes: ['Redfish'] });
    expect(await closed).toBe(1008);
  });

  test('is refused without the account type, or the role', async () => {
    for (const name of ['kim', 'tim']) {
      await expect(nobody.with(basic(name, PASSWORD)).websocket('/console0')).rejects.toThrow(
        '403',
      );
    }
  });
});

test('the certificate is replaced only by a usable pair, at once and for good', async () => {
  const cwd = tempDir();
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=rack7/O=Lab';
  await output(run('openssl', request.split(' '), { cwd }));
  const [cert, key] = ['cert', 'key'].map((name) => readFileSync(join(cwd, name), 'utf8'));

  const uri = `${MANAGER}/NetworkProtocol/HTTPS/Certificates/1`;
  const replace = (CertificateString) =>
    admin.post(`${ROOT}/CertificateService/Actions/CertificateService.ReplaceCertificate`, {
      CertificateString,
      CertificateType: 'PEM',
      CertificateUri: { '@odata.id': uri },
    });
  const served = async (client) =>
    (await new Client(client.origin).open('GET', ROOT)).socket.getPeerCertificate().fingerprint256;

  const old = (await admin.read(uri)).CertificateString;
  for (const unusable of [cert, key, old + key]) {
    expect(outcome(await replace(unusable))).toBe('400 ActionParameterValueError');
  }
  expect(outcome(await replace((key + cert).replaceAll('\n', '\r\n')))).toBe('204');

  const { text, body } = await admin.get(uri);
  expect(body.Subject).toEqual({ CommonName: 'rack7', Organization: 'Lab' });
  expect(text).not.toContain('PRIVATE');
  expect(await served(nobody)).toBe(new X509Certificate(cert).fingerprint256);

  await redfish.bmc.up.stop('SIGKILL');
  const again = await startRedfish({ stateDir: redfish.bmc.stateDir });
  expect(await served(again.nobody)).toBe(body.Fingerprint);
});
