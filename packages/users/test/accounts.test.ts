import { Delete } from '@pilotlight/interfaces/common';
import {
  ACCOUNTS_PATH,
  MAX_ACCOUNTS,
  Rakp,
  USERS_PATH,
  UserAttributes,
  UserManager,
} from '@pilotlight/interfaces/users';
import { binary, output, PASSWORD, run } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { outcome, startBench, startUsers } from './bench.ts';

const SECRET = 'alice-Secret';
const REFUSED = 'AuthenticationFailed';

test('an account logs in with its role only while it is enabled and has the door', async () => {
  const { rig, service, create, change, logIn } = await startBench();
  await create('alice', { password: SECRET, role: 'Operator' });
  await create('bare');
  await service.stop();
  await startUsers(rig, undefined);

  expect(await logIn('alice', SECRET)).toBe('Operator');
  expect(await logIn('Alice', SECRET)).toBe(REFUSED);
  expect(await logIn('alice', PASSWORD)).toBe(REFUSED);
  expect(await logIn('bare', '')).toBe(REFUSED);

  for (const closed of [{ enabled: false }, { role: 'NoAccess' }, { groups: ['ipmi'] }]) {
    await change('alice', { enabled: true, role: 'Operator', groups: ['redfish'], ...closed });
    expect(await logIn('alice', SECRET)).toBe(REFUSED);
  }
});

test('each bad request has its own error, and changes nothing', async () => {
  const { accounts, create, change } = await startBench();
  await create('alice', { password: SECRET });
  const before = await accounts.call('List');

  const refusals = [
    [() => create('alice'), 'UserNameExists'],
    [() => create(''), 'InvalidArgument'],
    [() => create('../etc'), 'InvalidArgument'],
    [() => create('a'.repeat(17)), 'InvalidArgument'],
    [() => create('bob', { id: 2 }), 'InvalidArgument'],
    [() => create('bob', { password: 'short' }), 'PasswordRefused'],
    [() => change('bob', { enabled: true }), 'UserNameDoesNotExist'],
    [() => change('alice', { role: 'Operator', name: 'root' }), 'UserNameExists'],
    [() => change('alice', { role: 'Operator', password: 'x'.repeat(129) }), 'PasswordRefused'],
    [() => change('alice', { enabled: false, password: 'two\nlines-long' }), 'PasswordRefused'],
    [() => change('alice', { groups: ['ssh'] }), 'InvalidArgument'],
    [() => change('alice', { locked: true }), 'InvalidArgument'],
    [() => change('alice', { id: 7 }), 'InvalidArgument'],
  ];
  for (const [request, error] of refusals)
    expect(await outcome(request()), `${request}`).toBe(error);
  expect(await accounts.call('List')).toEqual(before);

  for (let id = 3; id <= MAX_ACCOUNTS; id++) await create(`user${id}`);
  expect(await outcome(create('toomany'))).toBe('TooManyResources');
});

test('the last administrator stays, also when two try to remove each other at once', async () => {
  const { accounts, create, change } = await startBench();
  const remove = (name) => outcome(accounts.call('Delete', { name }));

  // One who cannot log in is no replacement.
  await create('alice', { role: 'Administrator' });
  expect(await remove('root')).toBe('NotAllowed');
  for (const changes of [{ enabled: false }, { role: 'Operator' }, { groups: ['ipmi'] }]) {
    expect(await outcome(change('root', changes))).toBe('NotAllowed');
  }

  await change('alice', { password: SECRET });
  expect(await Promise.all([remove('root'), remove('alice')])).toEqual([undefined, 'NotAllowed']);
});

test('Revoked follows each change that takes something away, and no other', async () => {
  const { accounts, create, change } = await startBench();
  const revoked = [];
  await accounts.on('Revoked', ({ name }) => revoked.push(name));

  await create('alice', { groups: ['redfish'] });
  await change('alice', { groups: ['redfish', 'ipmi'], role: 'ReadOnly', locked: false });
  expect(revoked).toEqual([]);

  await change('alice', { password: SECRET });
  await change('alice', { role: 'Operator' });
  await change('alice', { groups: ['ipmi'] });
  await change('alice', { enabled: false });
  await change('alice', { name: 'alicia' });
  await accounts.call('Delete', { name: 'alicia' });
  expect(revoked).toEqual([...Array(5).fill('alice'), 'alicia']);
});

test('the policy sets the length of passwords and forbids recent ones', async () => {
  const { policy, change } = await startBench();
  const set = (password) => outcome(change('root', { password }));
  expect(await outcome(policy.set('MinPasswordLength', 21))).toBe('InvalidArgument');

  await policy.set('MinPasswordLength', 4);
  await policy.set('RememberOldPasswordTimes', 2);
  const results = [];
  for (const password of ['abc', 'aaaa', 'aaaa', 'bbbb', 'aaaa', 'cccc', 'aaaa']) {
    results.push((await set(password)) ? 'refused' : 'set');
  }
  expect(results).toEqual(['refused', 'set', 'refused', 'set', 'refused', 'set', 'set']);
});

test('failed logins lock an account over a restart, until it is unlocked', async () => {
  const { rig, service, policy, logIn } = await startBench();
  const root = rig.mapper.client(UserAttributes, `${USERS_PATH}/root`);
  await policy.set('MaxLoginAttemptBeforeLockout', 2);
  await policy.set('AccountUnlockTimeout', 0);

  const attempts = [];
  for (const password of ['wrong', PASSWORD, 'wrong', PASSWORD, 'wrong', 'wrong', PASSWORD]) {
    attempts.push((await logIn('root', password)) !== REFUSED);
  }
  expect(attempts).toEqual([false, true, false, true, false, false, false]);
  expect(await root.get('UserLockedForFailedAttempt')).toBe(true);

  await service.stop();
  await startUsers(rig, undefined);
  expect(await logIn('root', PASSWORD)).toBe(REFUSED);

  await root.set('UserLockedForFailedAttempt', false);
  expect(await logIn('root', PASSWORD)).toBe('Administrator');
});

test("OpenBMC's interfaces make, change, rename and delete the same accounts", async () => {
  const { rig, find } = await startBench();
  const manager = rig.mapper.client(UserManager, USERS_PATH);
  const paths = () => rig.mapper.subtreePaths(USERS_PATH, [UserAttributes]);

  const bob = { UserName: 'bob', GroupNames: ['ipmi'], Privilege: 'priv-operator', Enabled: true };
  expect(await outcome(manager.call('CreateUser', { ...bob, Privilege: 'priv-god' }))).toBe(
    'InvalidArgument',
  );
  await manager.call('CreateUser', bob);
  await rig.mapper.client(UserAttributes, `${USERS_PATH}/bob`).set('UserPrivilege', 'priv-user');
  expect(await find('bob')).toMatchObject({ id: 2, role: 'ReadOnly', groups: ['ipmi'] });
  expect((await manager.call('GetUserInfo', { UserName: 'bob' })).UserEnabled.value).toBe(true);

  await manager.call('RenameUser', { UserName: 'bob', NewUserName: 'b.o_b' });
  const escaped = `${USERS_PATH}/_62_2eo_5fb`;
  await expect.poll(paths).toEqual([escaped, `${USERS_PATH}/root`]);

  await rig.mapper.client(Delete, escaped).call('Delete');
  await expect.poll(paths).toEqual([`${USERS_PATH}/root`]);
});

test('only the LAN transport gets RAKP codes, and a wrong proof gets no key', async () => {
  const { rig } = await startBench();
  const rakp = rig.mapper.client(Rakp, ACCOUNTS_PATH);
  const exchange = {
    name: 'root',
    digest: 'sha1',
    requestedRole: 0x14,
    consoleId: 0xa0a2a3a4,
    bmcId: 1,
    consoleRandom: Buffer.alloc(16, 0x11),
    bmcRandom: Buffer.alloc(16, 0x22),
    guid: Buffer.alloc(16, 0x33),
  };
  const begin = (changes = {}) =>
    outcome(rakp.call('Begin', { exchange: { ...exchange, ...changes }, source: 'test' }));
  const finish = (proof) => outcome(rakp.call('Finish', { exchange, proof, source: 'test' }));

  expect(await begin()).toBe('InsufficientPermission');
  expect(await finish(Buffer.alloc(20))).toBe('InsufficientPermission');

  await rig.bus.requestName('xyz.openbmc_project.Ipmi.Channel.eth0');
  const code = await begin();
  expect(code).toHaveLength(20);
  expect(await begin({ guid: Buffer.alloc(0) })).toBe('InvalidArgument');
  expect(await begin({ name: 'nobody' })).toBe(REFUSED);
  for (const proof of [code, Buffer.alloc(0)]) expect(await finish(proof)).toBe(REFUSED);
});

test('the command line manages accounts, and the audit log shows it', async () => {
  const { rig, logIn } = await startBench();
  const users = (line: string, input: string | Buffer = '') =>
    run(binary('pilotlight'), ['users', ...line.split(' ')], {
      env: { DBUS_SYSTEM_BUS_ADDRESS: rig.site.busAddress },
      input,
    });

  const savedByNotepad = Buffer.from(`\uFEFF${SECRET}\r\n`, 'utf16le');
  expect(await output(users('add alice --role operator', savedByNotepad))).toMatch(
    /^2 +alice +Operator +redfish,ipmi,hostconsole +enabled$/m,
  );
  expect(await logIn('alice', SECRET)).toBe('Operator');

  const { password } = JSON.parse(await output(users('passwd root --generate --json')));
  expect(await logIn('root', password)).toBe('Administrator');

  expect(await users('disable root')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('last administrator'),
  });
  expect(await output(users('policy --lock-after 5'))).toMatch(/^lock-after +5$/m);

  const audit = await output(users('audit'));
  expect(audit).toMatch(/D-Bus uid \d+ +ok +create account alice: role=Operator password$/m);
  expect(audit).toMatch(/alice +test +ok +log in$/m);
  expect(audit).toMatch(/failed +change account root: enabled=false$/m);
});
