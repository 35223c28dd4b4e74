import { output, TestBmc } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { ipmi, ipmiShell, ipmitool } from './clients.ts';

const HOST = '/xyz/openbmc_project/state/host0';
const USERS = '/xyz/openbmc_project/user';

/** Twenty bytes, the most that IPMI carries. */
const SECRET = 'twenty-bytes-exactly';

let bmc: TestBmc;
beforeAll(async () => {
  bmc = await TestBmc.start();
});

const curlStatus = async (name: string, path = HOST, password = SECRET) => {
  const options = ['-o', '/dev/null', '-w', '%{http_code}', '-u', `${name}:${password}`];
  return Number(await output(bmc.curl(...options, bmc.endpoints.https + path)));
};

const as = (name: string, level: string, line: string) =>
  ipmitool(bmc, `-U ${name} -P ${SECRET} -L ${level} ${line}`);

async function addUser(id: number, name: string, level: number) {
  const lines = [`set name ${id} ${name}`, `set password ${id} ${SECRET}`, `priv ${id} ${level} 1`];
  for (const line of [...lines, `enable ${id}`]) await ipmi(bmc, `user ${line}`);
}

test('an account made with ipmitool has the same role over HTTPS', async () => {
  await addUser(2, 'alice', 3);
  expect(await ipmi(bmc, 'user list 1')).toMatch(/^2 +alice +true +true +true +OPERATOR$/m);
  expect(await ipmi(bmc, `user test 2 20 ${SECRET}`)).toBe('Success\n');
  expect((await ipmitool(bmc, 'user test 2 16 wrong')).stdout).toContain('password incorrect');

  expect((await as('alice', 'OPERATOR', 'chassis identify 0')).code).toBe(0);
  expect((await as('alice', 'OPERATOR', 'raw 6 0x46 1')).stderr).toContain('rsp=0xd4');
  expect((await as('alice', 'ADMINISTRATOR', 'mc info')).code).toBe(1);
  expect([await curlStatus('alice'), await curlStatus('alice', `${USERS}/root`)]).toEqual([
    200, 403,
  ]);

  await ipmi(bmc, 'channel setaccess 1 2 privilege=4');
  expect(await ipmi(bmc, 'channel getaccess 1 2')).toMatch(/Privilege Level +: ADMINISTRATOR/);
  expect(await curlStatus('alice', `${USERS}/root`)).toBe(200);

  await ipmi(bmc, `raw 6 0x45 2${' 0'.repeat(16)}`);
  expect([await curlStatus('alice'), (await as('alice', 'USER', 'mc info')).code]).toEqual([
    401, 1,
  ]);
});

test('what cannot be done is refused', async () => {
  const refusals = [
    ['user disable 1', 'not supported in present state'],
    ['user priv 1 3 1', 'not supported in present state'],
    ['user set password 1 short', 'Invalid data field'],
    ['user set name 9 root', 'Invalid data field'],
    ['user set name 9 no/slash', 'Invalid data field'],
    ['user set name 16 bob', 'out of range'],
    ['user enable 9', 'Invalid data field'],
    ['user priv 1 1 1', 'Invalid data field'],
  ];
  for (const [line, reason] of refusals) {
    expect((await ipmitool(bmc, line)).stderr, line).toContain(reason);
  }
  expect(await ipmi(bmc, 'user list 1')).toMatch(/^1 +root .* ADMINISTRATOR$/m);
});

test("FreeIPMI's ipmi-config makes an account, and closes its doors one by one", async () => {
  const commit = (...pairs: string[]) =>
    output(
      bmc.freeipmi('ipmi-config', '--commit', ...pairs.flatMap((pair) => ['-e', `User3:${pair}`])),
    );

  await commit(
    'Username=maas',
    `Password20=${SECRET}`,
    'Enable_User=Yes',
    'Lan_Privilege_Limit=Operator',
  );
  await commit('SOL_Payload_Access=No');
  expect((await as('maas', 'OPERATOR', 'raw 6 0x48 1 1 0xc0 0 0 0')).stderr).toContain('rsp=0x81');

  await commit('Lan_Enable_IPMI_Msgs=No');
  expect([(await as('maas', 'USER', 'mc info')).code, await curlStatus('maas')]).toEqual([1, 200]);
});

test('disabling an account over REST ends its open IPMI session', async () => {
  await addUser(4, 'carol', 4);
  const shell = await ipmiShell(bmc, 'carol', SECRET);

  expect((await bmc.http('PUT', `${USERS}/carol/attr/UserEnabled`, { data: false })).status).toBe(
    200,
  );

  expect((await shell.finish('chassis power on')).stderr).toContain('Insufficient privilege');
  expect(await ipmi(bmc, 'chassis power status')).toContain('off');
});

test('a user who changes their own password gets the answer', async () => {
  await addUser(5, 'dave', 4);
  const changed = await as('dave', 'ADMINISTRATOR', 'user set password 5 new-Secret');
  expect(changed).toMatchObject({ code: 0, stderr: '' });
  expect([await curlStatus('dave'), await curlStatus('dave', HOST, 'new-Secret')]).toEqual([
    401, 200,
  ]);
});

test('wrong passwords at both doors add up to one lock', async () => {
  await addUser(6, 'erin', 2);
  await output(bmc.cli('users', 'policy', '--lock-after', '2'));

  await curlStatus('erin', HOST, 'wrong');
  await ipmitool(bmc, '-U erin -P wrong mc info');
  expect([await curlStatus('erin'), (await as('erin', 'USER', 'mc info')).code]).toEqual([401, 1]);

  await ipmi(bmc, 'user enable 6');
  expect(await curlStatus('erin')).toBe(200);
});
