import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { binary, output, run, TestBmc, tempDir } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { archiveOf, idOf, imageOf, manifestOf, tarOf } from './support/archives.ts';

let bmc;

beforeAll(async () => {
  bmc = await TestBmc.start();
});

const firmware = (...args) => bmc.cli('firmware', ...args);
const updater = (...args) => bmc.cli('item-updater', ...args);
const pack = (cwd, ...args) => run(binary('pilotlight'), ['firmware', 'pack', ...args], { cwd });
const refusal = (reason) => ({ code: 1, stdout: '', stderr: expect.stringMatching(reason) });

test('pack, then one update that does it all', async () => {
  const folder = tempDir({ 'build.bin': imageOf('v2.0') });
  await output(pack(folder, 'build.bin', '--version', 'v2.0', '-o', 'bmc.tar'));

  const { code, stdout, stderr } = await firmware('update', join(folder, 'bmc.tar'), '--reboot');
  expect([code, stdout]).toEqual([0, `BMC version v2.0 (${idOf('v2.0')}) is Active and running\n`]);
  expect(stderr).toMatch(/accepts unsigned images.*\[#{30}\] 100%/s);
  expect(await output(bmc.ipmitool('mc', 'info'))).toMatch(/Firmware Revision *: 2.00/);
});

test('upload, activate, priority, list and delete, a step at a time', async () => {
  expect(await output(firmware('upload', archiveOf('v7', 'Host')))).toMatch(/v7 .* is Ready/);
  expect(await firmware('abort', 'v7')).toEqual(refusal(/not being activated/));
  expect(JSON.parse(await output(firmware('activate', 'v7', '--json')))).toMatchObject({
    id: idOf('v7', 'Host'),
    state: 'Active',
    priority: 0,
  });
  expect(await firmware('delete', 'v7')).toEqual(refusal(/is running/));

  expect(await output(firmware('priority', idOf('v1.0', 'Host'), '0'))).toMatch(
    /Host +v1.0 +Active +0 +running\n.*Host +v7 +Active +1\n/,
  );
  await output(firmware('delete', 'v7'));
  expect(await output(firmware('list'))).not.toContain('v7');
});

test('what goes wrong is said in a line, with exit code 1', async () => {
  const folder = tempDir({ image: 'x', key: '-----BEGIN PRIVATE KEY-----' });
  const empty = tarOf(tempDir({ MANIFEST: manifestOf('v8') }));

  expect(await firmware('update', empty)).toEqual(
    refusal(/^.*v8 .* is Invalid: .*no image-bmc.*\n$/),
  );
  expect(await firmware('update', join(folder, 'missing'))).toEqual(refusal(/^.*missing.*\n$/));
  expect(await pack(folder, 'image', '--version=1', '--key=key', '-o', 'out')).toEqual(
    refusal(/key: not an RSA/),
  );
  expect(await pack(folder, 'image', 'key', '--version=1', '-o', 'out')).toEqual(
    refusal(/key is a private key/),
  );
  expect(existsSync(join(folder, 'out'))).toBe(false);
});

test("the updater's own commands ask before what cannot be undone", async () => {
  await output(updater('apply-time', 'immediate'));
  expect(await updater('field-mode')).toEqual(refusal(/add --yes/));
  expect(JSON.parse(await output(updater('status', '--json')))).toEqual({
    applyTime: 'Immediate',
    fieldMode: false,
    signatureRequired: false,
  });
  expect(await output(updater('field-mode', '--yes'))).toMatch(
    /Field mode +on\nSignatures +required/,
  );
});
