import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, Rig, tempDir } from '@pilotlight/testing';
import { expect, test } from 'vitest';
import { clientsOf, startBench, startUsers } from './bench.ts';

const fileOf = (rig: Rig, name: string) => join(rig.site.stateDir, 'users', name);

test('the given password is taken at the first start only', async () => {
  const { rig, service, logIn } = await startBench();
  expect(service.generatedPassword).toBeUndefined();
  await service.stop();

  await startUsers(rig, 'another-Passw0rd');
  expect(await logIn('root', PASSWORD)).toBe('Administrator');
  expect(await logIn('root', 'another-Passw0rd')).toBe('AuthenticationFailed');
  expect(rig.logged.join('')).toContain('PILOTLIGHT_PASSWORD is ignored');
});

test('a made-up password can be found at every start until it has been used', async () => {
  const rig = await Rig.start();
  const { accounts, logIn } = clientsOf(rig);
  const first = await startUsers(rig, '');
  const password = first.generatedPassword;
  expect(password).toMatch(/^\w{16}$/);
  await first.stop();

  const second = await startUsers(rig, undefined);
  expect(second.generatedPassword).toBe(password);
  expect((await rig.cli('users', 'initial-password')).stdout).toBe(`${password}\n`);

  expect(await logIn('root', password)).toBe('Administrator');
  expect(await accounts.call('GetInitialPassword')).toBe('');
  await second.stop();

  expect((await startUsers(rig, undefined)).generatedPassword).toBeUndefined();
  expect(await logIn('root', password)).toBe('Administrator');
  expect(rig.logged.join('')).not.toContain(password);
});

test('a made-up password that was never used gives way to a given one', async () => {
  const rig = await Rig.start();
  const first = await startUsers(rig, undefined);
  await first.stop();
  await startUsers(rig, 'short');

  const { logIn } = clientsOf(rig);
  expect(await logIn('root', first.generatedPassword)).toBe('AuthenticationFailed');
  expect(await logIn('root', 'short')).toBe('Administrator');
});

test('a given password that cannot work stops the start, and one too long for IPMI warns', async () => {
  const rig = await Rig.start();
  await expect(startUsers(rig, 'secret\r')).rejects.toThrow(
    'PILOTLIGHT_PASSWORD must have no control characters',
  );

  await startUsers(rig, 'x'.repeat(21));
  expect(rig.logged.join('')).toContain('everywhere but over IPMI');
  expect(await clientsOf(rig).find('root')).toMatchObject({ hasIpmiPassword: false });
});

test('no file holds a password, and only their owner can read the files', async () => {
  const { rig, service, create, logIn } = await startBench();
  await create('alice', { password: 'alice-Secret' });
  await logIn(PASSWORD, 'typed into the wrong field');
  await service.stop();

  const files = readdirSync(fileOf(rig, ''), { recursive: true })
    .map((name) => fileOf(rig, name))
    .filter((file) => statSync(file).isFile());
  const text = files.map((file) => readFileSync(file, 'utf8')).join('');

  expect(files.map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600, 0o600, 0o600]);
  for (const secret of [PASSWORD, 'alice-Secret']) {
    for (const form of ['utf8', 'hex', 'base64url']) {
      expect(text).not.toContain(Buffer.from(secret).toString(form));
    }
  }
});

test("with its key lost, IPMI's copy of a password is made anew at the next login", async () => {
  const { rig, service, find, logIn } = await startBench();
  await service.stop();
  rmSync(fileOf(rig, 'key.json'));

  const second = await startUsers(rig, undefined);
  expect(await find('root')).toMatchObject({ hasPassword: true, hasIpmiPassword: false });
  expect(await logIn('root', PASSWORD)).toBe('Administrator');
  await second.stop();

  await startUsers(rig, undefined);
  expect(await find('root')).toMatchObject({ hasIpmiPassword: true });
});

test('--key-file keeps the key out of the state folder', async () => {
  const rig = await Rig.start();
  const keys = tempDir({ good: 'k'.repeat(32), short: 'k' });
  await expect(startUsers(rig, PASSWORD, `--key-file=${keys}/short`)).rejects.toThrow('32 bytes');

  await (await startUsers(rig, PASSWORD, `--key-file=${keys}/good`)).stop();
  await startUsers(rig, undefined, `--key-file=${keys}/good`);

  expect(readdirSync(fileOf(rig, ''))).toEqual(['accounts.json']);
  expect(await clientsOf(rig).find('root')).toMatchObject({ hasIpmiPassword: true });
});

test('a damaged store is set aside, and root gets a new password rather than none', async () => {
  const { rig, service, logIn } = await startBench();
  await service.stop();
  writeFileSync(fileOf(rig, 'accounts.json'), '{"version": 1, "da');

  const { generatedPassword } = await startUsers(rig, undefined);
  expect(await logIn('root', '')).toBe('AuthenticationFailed');
  expect(await logIn('root', generatedPassword)).toBe('Administrator');
  expect(readdirSync(fileOf(rig, '')).join()).toContain('accounts.json.damaged-');
});

test('on a disk that takes no writes, root logs in and changes are refused', async () => {
  const rig = await Rig.start();
  writeFileSync(join(rig.site.stateDir, 'users'), 'a file where the folder should be');
  await startUsers(rig, PASSWORD);

  const { logIn, create, find } = clientsOf(rig);
  expect(await logIn('root', PASSWORD)).toBe('Administrator');
  await expect(create('alice')).rejects.toThrow('Cannot save');
  expect(await find('alice')).toBeUndefined();
});
